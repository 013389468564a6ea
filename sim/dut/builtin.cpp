#include <rtl_fingerprint.hpp>

#include "dut/design.hpp"
#include "support/error.hpp"

#define ECCSIM_MODEL(name)                                      \
  extern "C" void eccsim_make_##name(const eccsim::dut::Setup&, \
                                     std::unique_ptr<eccsim::dut::Model>&);
#include <models.inc>
#undef ECCSIM_MODEL

namespace eccsim::dut {

Factory builtin_factory(std::string_view instance) {
#define ECCSIM_MODEL(name) \
  if (instance == #name) return eccsim_make_##name;
#include <models.inc>
#undef ECCSIM_MODEL
  throw Error("this build has no model named {}", instance);
}

std::string builtin_fingerprint() { return ECCSIM_RTL_FINGERPRINT; }

std::string builtin_verilator_version() { return ECCSIM_VERILATOR_VERSION; }

}  // namespace eccsim::dut
