// Linked once beside each copy of Verilator's run-time library. Verilator's own handlers abort, or
// exit with 0 at a second $finish; these throw, so that the harness gives the verdict.
#include "runtime.hpp"

#include <unistd.h>
#include <verilated_syms.h>
#if VM_COVERAGE
#include <verilated_cov.h>
#endif

#include <cstdlib>
#include <mutex>
#include <stdexcept>
#include <string>

namespace {

[[noreturn]] void halt(const std::string& what, const char* file, int line) {
  if (file == nullptr || *file == '\0') throw std::runtime_error(what);
  throw std::runtime_error(what + " at " + file + ":" + std::to_string(line));
}

std::mutex& seed_mutex() {
  static std::mutex mutex;
  return mutex;
}

}  // namespace

void vl_finish(const char* filename, int linenum, const char* /*hier*/) {
  halt("the design called $finish", filename, linenum);
}

void vl_stop(const char* filename, int linenum, const char* /*hier*/) {
  halt("the design called $stop, $error or $fatal", filename, linenum);
}

void vl_fatal(const char* filename, int linenum, const char* /*hier*/, const char* msg) {
  halt(std::string("the simulation could not go on (") + msg + ")", filename, linenum);
}

namespace eccsim::dut {

struct Instance::State final : VerilatedVcdFile {
  bool open(const std::string& /*name*/) override { return true; }
  void close() override {}
  ssize_t write(const char* text, ssize_t size) override {
    sink({text, static_cast<std::size_t>(size)});
    return size;
  }

  // A file each time, since instances come and go on several threads and in several processes.
  void save_coverage([[maybe_unused]] const std::string& extension) {
#if VM_COVERAGE
    const char* folder = std::getenv("ECCSIM_COVERAGE_DIR");
    if (folder == nullptr) return;
    std::string path = std::string(folder) + "/XXXXXX" + extension;
    ::close(mkstemps(path.data(), static_cast<int>(extension.size())));
    context.coveragep()->write(path.c_str());
    context.coveragep()->zero();
#endif
  }

  // Verilator's random seed is shared by the whole process.
  std::unique_lock<std::mutex> powering_up{seed_mutex()};
  VerilatedContext context;
  std::function<void(std::string_view)> sink;
  std::unique_ptr<VerilatedVcdC> tracer;
};

Instance::Instance(const Setup& setup) : state_(std::make_unique<State>()) {
  constexpr std::uint64_t kSeeds = 0x7FFFFFFE;
  VerilatedContext& context = state_->context;
  context.threads(1);
  context.assertOn(false);
  context.randReset(static_cast<int>(setup.power_up));
  context.randSeed(static_cast<int>(setup.seed % kSeeds) + 1);  // 0 would mean "pick one"
  context.traceEverOn(static_cast<bool>(setup.trace));
  context.commandArgs(0, static_cast<const char**>(nullptr));  // or $test$plusargs is fatal
  state_->sink = setup.trace;
  if (setup.trace) state_->tracer = std::make_unique<VerilatedVcdC>(state_.get());
}

Instance::~Instance() = default;

VerilatedContext* Instance::context() { return &state_->context; }

VerilatedVcdC* Instance::tracer() { return state_->tracer.get(); }

void Instance::powered_up() {
  if (tracer() == nullptr) return;
  tracer()->open("trace");
  tracer()->flush();
}

// A scope's name starts with TOP and the top module.
std::vector<Array> Instance::arrays() {
  std::vector<Array> all;
  for (const auto& [path, scope] : *context()->scopeNameMap()) {
    if (scope->varsp() == nullptr) continue;
    for (const auto& [name, variable] : *scope->varsp()) {
      std::string whole = std::string(path) + '.' + name;
      for (int i = 0; i < 2; ++i) whole.erase(0, whole.find('.') + 1);
      if (!variable.isParam())
        all.push_back({whole, static_cast<std::uint8_t*>(variable.datap()), variable.totalSize(),
                       variable.totalSize() / variable.entSize()});
    }
  }
  return all;
}

void Instance::settled() {
  if (state_->powering_up) state_->powering_up.unlock();
}

void Instance::power_down() {
  state_->save_coverage(".dat");
  state_->tracer.reset();
}

void Instance::count_assertions() { state_->context.assertOn(true); }

// Leaving the random power-up state would count as a toggle, even of a constant.
void Instance::count_coverage() { state_->save_coverage(".power-up"); }

void Instance::dump(std::uint64_t time) {
  tracer()->dump(time);
  tracer()->flush();
}

}  // namespace eccsim::dut
