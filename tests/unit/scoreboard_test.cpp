#include "catch.hpp"
#include "toy_core.hpp"

namespace eccsim {
namespace {

RunResult run_timing_suites(const CorePtr& core) {
  return run_quietly({protocol_suite("toy", {core}), stream_suite("toy", {core})});
}

bool caught_as(const CorePtr& core, Cause cause) {
  const RunResult run = run_timing_suites(core);
  Tally total;
  for (const SuiteResult& suite : run.suites) total.add(suite.tally());
  return run.verdict() == Verdict::fail && total.causes.contains(cause);
}

}  // namespace

TEST_CASE("a correct core passes in full", "[scoreboard]") {
  for (const bool strict : {true, false}) {
    const RunResult run = run_timing_suites(toy_core<Flaw::none>(strict));
    CHECK(run.verdict() == Verdict::pass);
    CHECK(run.caveats().empty());
    CHECK(run.all_notes().empty());
  }
}

TEST_CASE("each rule for any design has a flaw that breaks it", "[scoreboard]") {
  for (const bool strict : {true, false}) {
    CHECK(caught_as(toy_core<Flaw::late>(strict), Cause::latency));
    CHECK(caught_as(toy_core<Flaw::early>(strict), Cause::latency));
    CHECK(caught_as(toy_core<Flaw::wide_done>(strict), Cause::done_width));
    CHECK(caught_as(toy_core<Flaw::stray_done>(strict), Cause::stray_done));
    CHECK(caught_as(toy_core<Flaw::never_done>(strict), Cause::no_done));
    CHECK(caught_as(toy_core<Flaw::synchronous_reset>(strict), Cause::reset));
    CHECK(caught_as(toy_core<Flaw::leaky_reset>(strict), Cause::reset_leak));
    CHECK(caught_as(toy_core<Flaw::half_cycle_done>(strict), Cause::glitch));
    CHECK(caught_as(toy_core<Flaw::wrong_data>(strict), Cause::data));
    CHECK(caught_as(toy_core<Flaw::stops>(strict), Cause::stopped));
  }
}

TEST_CASE("the strict rules bind only strict cores", "[scoreboard]") {
  CHECK(caught_as(toy_core<Flaw::forgets>(), Cause::hold));
  CHECK(caught_as(toy_core<Flaw::reads_late>(), Cause::data));
  CHECK(caught_as(toy_core<Flaw::ignores_when_busy>(), Cause::latency));
  CHECK(run_timing_suites(toy_core<Flaw::forgets>(false)).verdict() == Verdict::pass);

  const RunResult held = run_timing_suites(toy_core<Flaw::reads_late>(false));
  CHECK(held.verdict() == Verdict::pass);
  CHECK_CONTAINS(held.all_notes().at(0), "needs its input held");
  const RunResult busy = run_timing_suites(toy_core<Flaw::ignores_when_busy>(false));
  CHECK(busy.verdict() == Verdict::pass);
  CHECK_CONTAINS(busy.all_notes().at(0), "is not pipelined");
}

TEST_CASE("a failure's timeline has the expected done where it was due", "[scoreboard]") {
  const RunResult run = run_quietly({toy_random_suite(toy_core<Flaw::late>(false), 1)});
  const Failure& failure = run.suites.at(0).parts.at(0).first_failure.value();
  std::vector<std::uint64_t> due;
  std::vector<std::uint64_t> came;
  for (const dut::Step& step : failure.timeline) {
    if (step.clk && step.expected.done) due.push_back(step.time / dut::kClockPeriod);
    if (step.clk && step.got.done) came.push_back(step.time / dut::kClockPeriod);
  }
  CHECK(came == std::vector{*failure.cycle});
  CHECK(due == std::vector{*failure.cycle - 1});
}

}  // namespace eccsim
