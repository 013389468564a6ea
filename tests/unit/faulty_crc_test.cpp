#include "catch.hpp"
#include "cores/family.hpp"
#include "toy_core.hpp"

extern "C" void eccsim_make_faulty_crc(const eccsim::dut::Setup&,
                                       std::unique_ptr<eccsim::dut::Model>&);

namespace eccsim {

TEST_CASE("a CRC encoder that ignores a bit of its divisor is caught", "[faulty_crc]") {
  PlanOptions options;
  options.models = [](std::string_view name) {
    return name == "crc_parallel_encoder" ? eccsim_make_faulty_crc : dut::builtin_factory(name);
  };
  const RunResult run = run_quietly(family_named("crc").plan(options).suites);
  CHECK(run.suites.front().status() == Status::pass);
  const SuiteResult& exhaustive = run.suites.back();
  CHECK(exhaustive.parts.front().first_failure.value().message == "wrong codeword");
  // The sound serial encoder now differs from the parallel RTL, though not from the reference.
  CHECK(exhaustive.parts.at(2).tally.failures == 0);
  CHECK(exhaustive.parts.at(3).tally.failures == exhaustive.parts.front().tally.failures);
}

}  // namespace eccsim
