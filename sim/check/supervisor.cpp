#include "check/supervisor.hpp"

#include <algorithm>
#include <cstring>
#include <tuple>

#include "check/explain.hpp"
#include "result/json.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"

namespace eccsim {
namespace {

// Enough for a second look at a hang that is already known.
constexpr Seconds kShortTimeout{2};

// Counts polls, not seconds, so that a suspended run is not taken for a hung one.
class HangWatch {
public:
  HangWatch(const Vitals& vitals, unsigned threads) : vitals_(vitals), seen_(threads) {}

  Seconds longest_stall() {
    long longest = 0;
    for (std::size_t i = 0; i < seen_.size(); ++i) {
      const Heartbeat& heartbeat = vitals_.workers.at(i);
      const Place place{heartbeat.turn, heartbeat.stage, heartbeat.cycle};
      seen_[i].polls = heartbeat.busy && place == seen_[i].place ? seen_[i].polls + 1 : 0;
      seen_[i].place = place;
      longest = std::max(longest, seen_[i].polls);
    }
    return longest * kPollInterval;
  }

private:
  using Place = std::tuple<std::uint64_t, std::uint32_t, std::uint32_t>;
  struct Seen {
    Place place;
    long polls = 0;
  };
  const Vitals& vitals_;
  std::vector<Seen> seen_;
};

Outcome run_watched(const Part& part, const Job& job, const Limits& limits, Vitals& vitals) {
  HangWatch hang_watch(vitals, job.threads);
  const Stopwatch watch;
  return run_isolated([&] { return part_to_json(run_part(part, job, vitals)); },
                      [&] {
                        if (interrupted() || (limits.time && watch.elapsed() > *limits.time))
                          vitals.stop = true;
                        if (limits.on_progress) limits.on_progress(vitals.frames_done);
                        return hang_watch.longest_stall() <
                               (interrupted() ? Seconds{1} : limits.timeout);
                      });
}

// The result of a run on one thread that ended at the place in `vitals`.
PartResult result_of_death(const Part& part, const Job& job, const Vitals& vitals,
                           const Finding& death) {
  const Heartbeat& heartbeat = vitals.workers[0];
  std::vector<Frame> frames;
  const Batch batch = Schedule(part, job.slice).batch(heartbeat.turn);
  batch.fill(part, frames);
  Frame& frame = frames.at(heartbeat.frame);
  for (std::size_t stage = 0; stage < heartbeat.stage; ++stage) {
    part.chain[stage]->reference({&frame, 1});
    frame.input = part.chain[stage]->received(frame.input, frame.expected).word ^ frame.flips;
  }
  Failure failure = failure_at(*part.chain.at(heartbeat.stage), frame);
  failure.frame = part.number_of(batch.index_at(heartbeat.frame));
  failure.cycle = heartbeat.cycle;
  failure.cause = death.cause.value_or(Cause::crashed);
  failure.message = death.message;
  PartResult result;
  result.tally.frames = job.slice.focus ? 1 : vitals.frames_done + heartbeat.frame + 1;
  result.tally.failures = result.tally.causes[failure.cause] = 1;
  if (!part.case_names.empty()) {
    result.cases = {case_result(*part.chain.back(), frame,
                                part.case_names.at(batch.index_at(heartbeat.frame)),
                                failure.frame)};
    result.cases[0].fault = death.message;
  }
  result.first_failure = std::move(failure);
  return result;
}

}  // namespace

Finding death_of(const Outcome& outcome) {
  if (outcome.killed) {
    return {Cause::hung,
            fmt::format("the design loops for ever: one clock cycle did not end in {} s",
                        kHangTime.count())};
  }
  if (outcome.signal != 0) {
    return {Cause::crashed,
            fmt::format("the design crashed the simulation ({})", strsignal(outcome.signal))};
  }
  return {Cause::crashed,
          fmt::format("the design ended the simulation with exit code {}", outcome.exit_code)};
}

Supervised supervise(const Part& part, const Job& job, const Limits& limits) {
  auto vitals = make_process_shared<Vitals>();
  const Outcome outcome = run_watched(part, job, limits, *vitals);
  if (outcome.ok() && !outcome.reply.empty())
    return {part_from_json(outcome.reply), outcome.output};
  if (interrupted()) return {{}, outcome.output};
  if (outcome.gave_error) throw Error("{}", outcome.reply);

  if (job.threads > 1 && !job.slice.focus) {
    // Only one thread tells which frame it was, and finds the first such frame.
    Job alone = job;
    alone.threads = 1;
    Limits again{.timeout = outcome.killed ? kShortTimeout : limits.timeout};
    if (limits.time) again.time = *limits.time * job.threads + kShortTimeout;
    auto second = make_process_shared<Vitals>();
    const Outcome repeat = run_watched(part, alone, again, *second);
    if (repeat.reply.empty() && !interrupted()) vitals = second;
  }
  return {result_of_death(part, job, *vitals, death_of(outcome)), outcome.output, true};
}

void record_failure(const Part& part, const Slice& slice, const fs::path& vcd, Failure& failure) {
  constexpr std::uint32_t kCyclesBefore = 20;
  constexpr std::uint32_t kCyclesAfter = 6;
  if (!failure.cycle) return;
  const auto cycle = static_cast<std::uint32_t>(*failure.cycle);
  // The waveform of a stream or a memory goes back to where the frame went in.
  std::uint32_t before = kCyclesBefore;
  for (const CorePtr& core : part.chain)
    before += core->format || core->memory ? core->protocol.timeout() : 0;
  const dut::Spool spool;
  const Job replay{.slice = {.frames = slice.frames, .focus = part.index_of(failure.frame)},
                   .recording = {&spool, cycle - std::min(cycle, before), cycle + kCyclesAfter},
                   .recorded_design = failure.design};
  supervise(part, replay, {.timeout = failure.cause == Cause::hung ? kShortTimeout : kHangTime});
  failure.timeline = spool.steps();
  if (failure.timeline.empty()) return;
  std::erase_if(failure.timeline, [&](const dut::Step& step) {
    return step.time / dut::kClockPeriod + kCyclesBefore < cycle;
  });
  std::ignore = spool.write_vcd(vcd);
  failure.waveform = vcd.string();
}

}  // namespace eccsim
