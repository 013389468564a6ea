// Presents one Verilated module as a Model. It is compiled once for each module, the project's
// and users' alike. The generated binding.hpp holds the module's code, names its class, and lists
// its pins as ECCSIM_PINS(X), which calls X(name, is_input, width) for each.
#include <binding.hpp>

#include <array>
#include <utility>

#include "runtime.hpp"

namespace {

using namespace eccsim::dut;

class Adapter final : public Instance {
public:
  explicit Adapter(const Setup& setup) : Instance(setup), top_(context()) {
    constexpr int kAllLevels = 99;
    if (tracer() != nullptr) top_.trace(tracer(), kAllLevels);
    powered_up();
  }

  ~Adapter() override { power_down(); }

  void* pin(std::size_t index) override {
#define ECCSIM_ADDRESS(name, is_input, width) static_cast<void*>(&top_.name),
    return std::array{ECCSIM_PINS(ECCSIM_ADDRESS)}[index];
  }

#ifdef ECCSIM_HOT
  [[gnu::flatten]]  // with Verilator's scheduler
#endif
  void
  eval() override {
#ifdef ECCSIM_STROBED
    pass_on_inputs();
#endif
    top_.eval();
  }

private:
#ifdef ECCSIM_STROBED
  // Before the clock changes, so that the design sees what it would without the strobes. Their
  // copies start as Pins first sets them: at 0, but for the reset.
  void pass_on_inputs() {
    bool any = false;
#define ECCSIM_PASS_ON(name)                                        \
  if (!settled_) top_._strobe_##name = 0;                           \
  if (std::exchange(name##_, top_.name) != top_.name && settled_) { \
    top_._strobe_##name ^= 1;                                       \
    any = true;                                                     \
  }
    ECCSIM_STROBED(ECCSIM_PASS_ON)
    const CData clk = std::exchange(top_.ECCSIM_CLOCK, std::exchange(clk_, top_.ECCSIM_CLOCK));
    if (any) top_.eval();
    top_.ECCSIM_CLOCK = clk;
    settled_ = true;
  }

#define ECCSIM_LAST_VALUE(name) std::uint64_t name##_ = 0;
  ECCSIM_STROBED(ECCSIM_LAST_VALUE)
  CData clk_ = 0;
  bool settled_ = false;
#endif

  ECCSIM_CLASS top_;
};

#define ECCSIM_DESCRIBE(name, is_input, width) Blueprint::Pin{#name, is_input, width},
constexpr std::array kPins = {ECCSIM_PINS(ECCSIM_DESCRIBE)};

std::unique_ptr<Model> make(const Setup& setup) { return std::make_unique<Adapter>(setup); }

}  // namespace

extern "C" __attribute__((visibility("default"))) const Blueprint ECCSIM_BLUEPRINT = {kPins, make};
