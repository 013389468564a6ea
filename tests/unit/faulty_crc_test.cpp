#include "catch.hpp"
#include "families/families.hpp"
#include "toy_core.hpp"

extern "C" const eccsim::dut::Blueprint eccsim_model_faulty_crc;

namespace eccsim {

TEST_CASE("a CRC encoder that ignores a bit of its divisor is caught", "[faulty_crc]") {
  PlanOptions options;
  options.modules = [](std::string_view name) {
    return name == "crc_parallel_encoder" ? dut::module_from("faulty", eccsim_model_faulty_crc)
                                          : dut::builtin_module(name);
  };
  const RunResult run = run_quietly(family_named("crc").plan(options)->suites);
  CHECK(run.suites.front().status() == Status::pass);
  const SuiteResult& exhaustive = run.suites.back();
  CHECK(exhaustive.parts.front().first_failure.value().message == "wrong codeword");
  // The sound serial encoder now differs from the parallel RTL, though not from the reference.
  CHECK(exhaustive.parts.at(2).tally.failures == 0);
  CHECK(exhaustive.parts.at(3).tally.failures == exhaustive.parts.front().tally.failures);
}

}  // namespace eccsim
