#include <rtl_fingerprint.hpp>

#include "dut/design.hpp"
#include "support/error.hpp"

#define ECCSIM_MODEL(name) extern "C" const eccsim::dut::Blueprint eccsim_model_##name;
#include <models.inc>
#undef ECCSIM_MODEL

namespace eccsim::dut {

ModulePtr builtin_module(std::string_view instance) {
#define ECCSIM_MODEL(name) \
  if (instance == #name) return module_from(#name, eccsim_model_##name);
#include <models.inc>
#undef ECCSIM_MODEL
  throw Error("this build has no model named {}", instance);
}

std::string builtin_fingerprint() { return ECCSIM_RTL_FINGERPRINT; }

std::string builtin_verilator_version() { return ECCSIM_VERILATOR_VERSION; }

}  // namespace eccsim::dut
