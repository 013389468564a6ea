// Presents one Verilated module as a Model. It is compiled once for each module, the project's
// and users' alike. The generated binding.hpp holds the module's code and names its class and
// ports.
#include <unistd.h>
#include <verilated.h>
#include <verilated_vcd_c.h>
#include <binding.hpp>

#include <cstdlib>
#include <string>
#include <utility>

#include "model.hpp"

namespace {

using namespace eccsim::dut;

class TraceForwarder final : public VerilatedVcdFile {
public:
  explicit TraceForwarder(std::function<void(std::string_view)> sink) : sink_(std::move(sink)) {}
  bool open(const std::string& /*name*/) override { return true; }
  void close() override {}
  ssize_t write(const char* text, ssize_t size) override {
    sink_({text, static_cast<std::size_t>(size)});
    return size;
  }

private:
  std::function<void(std::string_view)> sink_;
};

template <class Pin>
void drive(Pin& pin, std::uint64_t value) {
  pin = static_cast<Pin>(value);
}

VerilatedContext* configured(VerilatedContext& context, const Setup& setup) {
  constexpr std::uint64_t kSeeds = 0x7FFFFFFE;
  context.threads(1);
  context.assertOn(false);  // until a reset has cleared the random state
  context.randReset(static_cast<int>(setup.power_up));
  context.randSeed(static_cast<int>(setup.seed % kSeeds) + 1);  // 0 would mean "pick one"
  context.traceEverOn(static_cast<bool>(setup.trace));
  context.commandArgs(0, static_cast<const char**>(nullptr));  // or $test$plusargs is fatal
  return &context;
}

class Adapter final : public Model {
public:
  explicit Adapter(const Setup& setup)
      : top_(configured(context_, setup)),
        forwarder_(setup.trace),
        word_mask_(setup.word_mask),
        aux_mask_(setup.aux_mask) {
    if (setup.trace) {
      tracer_ = std::make_unique<VerilatedVcdC>(&forwarder_);
      top_.trace(tracer_.get(), kAllLevels);
      tracer_->open("trace");
      tracer_->flush();
    }
#ifdef ECCSIM_STROBES
    top_.ECCSIM_INPUT = top_.start = top_._strobe0 = top_._strobe1 = top_._strobe2 = 0;
    top_.rst_n = 1;
#endif
    // An asynchronous reset acts on an edge, so the design must first see rst_n high.
    apply({}, false);
  }

#if VM_COVERAGE
  ~Adapter() override { save_coverage(".dat"); }

  // A file each time, since instances come and go on several threads and in several processes.
  void save_coverage(const std::string& extension) {
    const char* folder = std::getenv("ECCSIM_COVERAGE_DIR");
    if (folder == nullptr) return;
    std::string path = std::string(folder) + "/XXXXXX" + extension;
    close(mkstemps(path.data(), static_cast<int>(extension.size())));
    context_.coveragep()->write(path.c_str());
    context_.coveragep()->zero();
  }
#endif

  Outputs settle(const Inputs& inputs, bool clk) override {
    const Outputs outputs = apply(inputs, clk);
    if (clk && !inputs.rst_n) context_.assertOn(true);
    return outputs;
  }

  void clock(const Inputs& inputs, Outputs& low, Outputs& high) override {
    low = apply(inputs, false);
    high = edge(true);
  }

  void dump(std::uint64_t time) override {
    tracer_->dump(time);
    tracer_->flush();
  }

private:
  static constexpr int kAllLevels = 99;

  Outputs apply(const Inputs& inputs, bool clk) {
#if VM_COVERAGE
    // Leaving the random power-up state would count as a toggle, even of a constant.
    if (inputs.start && !std::exchange(counting_, true)) save_coverage(".power-up");
#endif
#ifdef ECCSIM_STROBES
    pass_on(inputs);
#endif
    drive(top_.ECCSIM_INPUT, inputs.word & word_mask_);
#ifdef ECCSIM_AUX
    drive(top_.ECCSIM_AUX, inputs.aux & aux_mask_);
#endif
    drive(top_.start, inputs.start ? 1 : 0);
    drive(top_.rst_n, inputs.rst_n ? 1 : 0);
    return edge(clk);
  }

#ifdef ECCSIM_STROBES
  // Before the clock changes, so that the design sees what it would without the strobes.
  void pass_on(const Inputs& inputs) {
    bool any = false;
    const auto change = [&](auto& pin, std::uint64_t value, auto& strobe) {
      if (pin == value) return;
      drive(pin, value);
      strobe ^= 1;
      any = true;
    };
    change(top_.ECCSIM_INPUT, inputs.word & word_mask_, top_._strobe0);
    change(top_.start, inputs.start ? 1 : 0, top_._strobe1);
    change(top_.rst_n, inputs.rst_n ? 1 : 0, top_._strobe2);
    if (any) top_.eval();
  }
#endif

  Outputs edge(bool clk) {
    drive(top_.clk, clk ? 1 : 0);
    top_.eval();
    Outputs outputs{.word = top_.ECCSIM_OUTPUT, .done = top_.done != 0};
#ifdef ECCSIM_VALID
    outputs.valid = top_.ECCSIM_VALID != 0;
#endif
    return outputs;
  }

  // Verilator needs them made in this order, and destroyed in the reverse.
  VerilatedContext context_;
  ECCSIM_CLASS top_;
  TraceForwarder forwarder_;
  std::unique_ptr<VerilatedVcdC> tracer_;
  std::uint64_t word_mask_;
  [[maybe_unused]] std::uint64_t aux_mask_;
  [[maybe_unused]] bool counting_ = false;
};

}  // namespace

extern "C" __attribute__((visibility("default"))) void ECCSIM_FACTORY(
    const Setup& setup, std::unique_ptr<Model>& model) {
  const SeedLock lock;
  model = std::make_unique<Adapter>(setup);
}
