// Linked into each user's design with --wrap=fopen, so that $readmemh and $fopen find their files
// however the design makes up the names.
#include <cstdio>

#include "model.hpp"

namespace {

// fopen() has no argument through which this could come.
eccsim::dut::Finder& finder() {
  static eccsim::dut::Finder current;
  return current;
}

}  // namespace

extern "C" __attribute__((visibility("default"))) void eccsim_set_finder(eccsim::dut::Finder next) {
  finder() = std::move(next);
}

extern "C" std::FILE* __real_fopen(const char* name, const char* mode);

extern "C" std::FILE* __wrap_fopen(const char* name, const char* mode) {
  const bool reading = mode[0] == 'r' && mode[1] != '+' && finder();
  return __real_fopen(reading ? finder()(name).c_str() : name, mode);
}
