#include "catch.hpp"
#include "check/budget.hpp"
#include "result/json.hpp"
#include "support/text.hpp"
#include "toy_core.hpp"

namespace eccsim {

TEST_CASE("counts and the first failure do not depend on the threads", "[session]") {
  const Suite suite = toy_random_suite(toy_core<Flaw::rare_wrong_data>(), 20'000);
  for (const bool fail_fast : {false, true}) {
    Settings settings;
    settings.fail_fast = fail_fast;
    const PartResult alone = run_quietly({suite}, settings).suites.at(0).parts.at(0);
    REQUIRE(alone.first_failure);
    CHECK(alone.tally.frames == (fail_fast ? alone.first_failure->frame + 1 : 20'000));
    for (const unsigned jobs : {2, 7}) {
      settings.jobs = jobs;
      const PartResult together = run_quietly({suite}, settings).suites.at(0).parts.at(0);
      CHECK(together.tally == alone.tally);
      CHECK(together.first_failure->frame == alone.first_failure->frame);
      CHECK(together.first_failure->cycle == alone.first_failure->cycle);
    }
  }
}

TEST_CASE("one frame is judged alone", "[session]") {
  const Suite suite = toy_random_suite(toy_core<Flaw::rare_wrong_data>(), 5000);
  const Failure first = run_quietly({suite}).suites.at(0).parts.at(0).first_failure.value();
  Settings settings;
  settings.frame = first.frame;
  const PartResult again = run_quietly({suite}, settings).suites.at(0).parts.at(0);
  CHECK(again.tally.frames == 1);
  CHECK(again.first_failure.value().cycle == first.cycle);
  settings.frame = first.frame + 1;
  CHECK(run_quietly({suite}, settings).verdict() == Verdict::pass);
  settings.frame = 5000;
  CHECK_REFUSED(run_quietly({suite}, settings), "has no frame 5000");
}

TEST_CASE("a frame past the planned ones can be replayed if its number is reserved", "[session]") {
  Suite suite = toy_random_suite(toy_core<Flaw::wrong_data>(), 20);
  suite.parts.at(0).reserved = 3000;
  Settings settings;
  settings.frames = 1;
  settings.frame = 2999;
  CHECK(run_quietly({suite}, settings).suites.at(0).parts.at(0).first_failure.value().frame ==
        2999);
  settings.frame = 3000;
  CHECK_REFUSED(run_quietly({suite}, settings), "has no frame 3000");
}

TEST_CASE("a waveform numbers scattered frames as their suite does", "[session]") {
  const Suite suite{"toy", "all", "", {all_inputs_part(toy_core<Flaw::rare_wrong_data>())}};
  const Failure failure = run_quietly({suite}).suites.at(0).parts.at(0).first_failure.value();
  const auto start = std::ranges::find_if(failure.timeline, [](const dut::Step& step) {
    return step.inputs.start && step.inputs.word == 77;
  });
  REQUIRE(start != failure.timeline.end());
  CHECK(start->frame == failure.frame);
}

TEST_CASE("the forecast takes each part at its own pace", "[session]") {
  Forecast forecast;
  forecast.add(1000, {.frames = 10, .seconds = 1});
  forecast.add(40, {.frames = 20, .seconds = 5});
  CHECK(forecast.seconds() == 110);
  forecast.add(50, {});
  CHECK(forecast.seconds() == 120);
}

TEST_CASE("the seed changes the stimulus", "[session]") {
  const Suite suite = toy_random_suite(toy_core<Flaw::rare_wrong_data>(), 5000);
  Settings other;
  other.seed = 2;
  CHECK(run_quietly({suite}).suites.at(0).parts.at(0).first_failure.value().frame !=
        run_quietly({suite}, other).suites.at(0).parts.at(0).first_failure.value().frame);
}

TEST_CASE("a limit on frames is reported as sampling", "[session]") {
  Settings settings;
  settings.frames = 100;
  const RunResult run = run_quietly({protocol_suite("toy", {toy_core<Flaw::none>()})}, settings);
  CHECK(run.suites.at(0).tally().frames == 100);
  CHECK(run.suites.at(0).status() == Status::sampled);
  CHECK_CONTAINS(run.verdict_line(), "PASS (sampled)");
}

TEST_CASE("a run that checked nothing is no pass", "[session]") {
  Suite suite = toy_random_suite(toy_core<Flaw::none>(), 10);
  suite.skip_reason = "none wanted";
  CHECK(run_quietly({suite}).verdict() == Verdict::error);
  CHECK(run_quietly({}).verdict() == Verdict::error);
}

TEST_CASE("a result comes back whole from its JSON", "[session]") {
  const std::string text =
      to_json(run_quietly({stream_suite("toy", {toy_core<Flaw::wide_done>(false)})}));
  CHECK(to_json(std::get<RunResult>(result_from_json(text))) == text);
  CHECK_REFUSED(result_from_json(text.substr(0, text.size() / 2)), "truncated");
  CHECK_REFUSED(result_from_json(R"({"format": 2})"), "newer");
  CHECK_REFUSED(result_from_json(replace_all(text, "done_width", "done_wdith")), "is no cause");
}

TEST_CASE("a waveform that reaches its limit is cut between two moments", "[session]") {
  constexpr std::uint64_t kLimit = 50'000;
  const dut::Spool spool(kLimit);
  const Part part = random_part(toy_core<Flaw::none>(), 5000);
  const Job job{.slice = {.frames = part.frames}, .recording = {&spool}};
  CHECK(supervise(part, job).result.tally.frames == 5000);
  const TempDir folder;
  CHECK_FALSE(spool.write_vcd(folder.path() / "cut.vcd"));
  const std::string vcd = read_bytes(folder.path() / "cut.vcd", kLimit);
  CHECK(vcd.at(vcd.rfind('\n', vcd.size() - 2) + 1) == '#');
}

}  // namespace eccsim
