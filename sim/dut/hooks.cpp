// Linked once beside each copy of Verilator's run-time library. Verilator's own handlers abort, or
// exit with 0 at a second $finish; these throw, so that the harness gives the verdict.
#include <verilated.h>

#include <mutex>
#include <stdexcept>
#include <string>

#include "model.hpp"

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

eccsim::dut::SeedLock::SeedLock() { seed_mutex().lock(); }

eccsim::dut::SeedLock::~SeedLock() { seed_mutex().unlock(); }
