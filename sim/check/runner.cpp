#include "check/runner.hpp"

#include <algorithm>
#include <future>
#include <map>
#include <mutex>

#include "check/explain.hpp"

namespace eccsim {
namespace {

// All zeros and all ones set every bit without a reset both ways; random states cover the rest.
dut::PowerUp power_up_of(std::uint64_t block) {
  if (block % 4 == 1) return dut::PowerUp::ones;
  return block % 4 == 2 ? dut::PowerUp::zeros : dut::PowerUp::random;
}

void count_faults(const Core& core, std::span<const Frame> frames, std::vector<bool>& failed,
                  Tally& tally) {
  std::map<std::string_view, std::uint64_t> causes;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    for (unsigned faults = frames[i].faults; faults != 0; faults &= faults - 1) {
      ++causes[cause_of(core, frames[i], static_cast<Fault>(std::countr_zero(faults)))];
      if (!failed[i]) ++tally.failures;
      failed[i] = true;
    }
  }
  for (const auto& [cause, count] : causes) tally.causes[std::string(cause)] += count;
}

// Counts runs of equal keys, which is what most blocks hold, without a store for each frame.
template <class Key>
void count_by(std::span<const Frame> frames, std::map<int, std::uint64_t>& counts, Key key_of) {
  std::array<std::uint32_t, 256> by_key{};
  for (std::size_t begin = 0, end = 0; begin < frames.size(); begin = end) {
    const int key = key_of(frames[end++]);
    while (end < frames.size() && key_of(frames[end]) == key) ++end;
    by_key[key] += static_cast<std::uint32_t>(end - begin);
  }
  for (int key = 0; key < Frame::kNoDone; ++key) {
    if (by_key[key] != 0) counts[key] += by_key[key];
  }
}

void count_coverage(const Core& core, std::span<const Frame> frames, Tally& tally) {
  count_by(frames, tally.latencies, [](const Frame& frame) { return frame.latency; });
  if (core.role == Role::plain) return;
  const bool corrects = core.role == Role::decoder;
  std::uint64_t positions = 0;
  std::uint64_t rejected = 0;
  std::uint64_t wrong = 0;
  for (const Frame& frame : frames) {
    if (frame.latency == Frame::kNoDone) continue;
    positions |= frame.flips;
    rejected += frame.got_valid ? 0 : 1;
    wrong += frame.got_valid && (corrects ? frame.got != frame.sent : frame.flips != 0) ? 1 : 0;
  }
  tally.positions = positions;
  tally.rejected = rejected;
  tally.wrong = wrong;
  count_by(frames, tally.flips, [](const Frame& frame) {
    return frame.latency == Frame::kNoDone ? Frame::kNoDone : frame.flip_count;
  });
}

void pass_on(std::span<Frame> frames) {
  for (Frame& frame : frames) {
    frame.input = frame.got ^ frame.flips;
    frame.faults = 0;
    frame.latency = Frame::kNoDone;
  }
}

class BlockRunner {
public:
  BlockRunner(const Part& part, const Job& job, const Vitals& vitals, Pulse& pulse)
      : part_(part), job_(job), vitals_(vitals), pulse_(pulse) {}

  PartResult run(std::uint64_t block) {
    first_ = block * part_.block;
    pulse_.block_first = first_;
    fill_block(part_, first_, job_.frames, frames_);
    failed_.assign(frames_.size(), false);
    PartResult result;
    std::span<Frame> live = frames_;
    for (std::size_t stage = 0; stage < part_.chain.size() && !live.empty(); ++stage) {
      if (stage > 0) pass_on(live);
      live = live.first(run_stage(stage, live, result));
    }
    if (job_.focus) {
      // A block that ended early ended on a failure, or on an interrupt.
      const std::size_t focus = *job_.focus - first_;
      live = focus < live.size() ? live.subspan(focus, 1)
                                 : live.last(result.tally.failures > 0 ? 1 : 0);
    }
    result.tally.frames = std::max<std::uint64_t>(live.size(), result.tally.failures);
    count_coverage(*part_.chain.back(), live, result.tally);
    for (const Frame& frame : part_.keep_outputs ? live : std::span<Frame>()) {
      result.outputs.push_back({frame.got, frame.latency != Frame::kNoDone, frame.got_valid});
    }
    return result;
  }

private:
  // Returns how many of the frames count as run.
  std::size_t run_stage(std::size_t stage, std::span<Frame> frames, PartResult& result) {
    const Core& core = *part_.chain[stage];
    const bool last = stage + 1 == part_.chain.size();
    const std::uint64_t block = first_ / part_.block;
    std::optional<std::size_t> focus;
    if (job_.focus) focus = *job_.focus - first_;
    Drive drive{.power_up = power_up_of(block),
                .seed = Rng(~part_.key, block).next(),
                .pulse = &pulse_,
                .stop = &vitals_.stop,
                .min_frames = part_.min_frames - std::min(part_.min_frames, first_),
                .fail_fast = job_.fail_fast,
                .first_number = part_.number_of(first_),
                .stride = part_.stride};
    if (job_.recorded_design.empty() || job_.recorded_design == core.name) {
      drive.recording = job_.recording;
    }
    // A stray `done` is blamed on the frame before it, so go on until the next one has finished.
    if (focus && last && job_.recorded_design.empty()) drive.enough = *focus + 2;

    core.reference(frames);
    Scoreboard board(core.timing, frames, part_.check_data, focus);
    pulse_.stage = static_cast<std::uint32_t>(stage);
    pulse_.busy = true;
    drive_block(core, frames, board, drive);
    pulse_.busy = false;

    std::size_t count = board.started();
    if (const auto& abandoned = board.abandoned()) count = *abandoned + 1;
    if (const auto& violation = board.first_violation()) {
      count = job_.fail_fast ? violation->frame + 1 : std::max(count, violation->frame + 1);
      count_faults(core, frames.first(count), failed_, result.tally);
      Failure failure = explain(core, frames[violation->frame], *violation);
      failure.frame = part_.number_of(first_ + violation->frame);
      if (!result.first_failure || failure.frame < result.first_failure->frame) {
        result.first_failure = std::move(failure);
      }
    }
    return count;
  }

  const Part& part_;
  const Job& job_;
  const Vitals& vitals_;
  Pulse& pulse_;
  std::uint64_t first_ = 0;
  std::vector<Frame> frames_;
  std::vector<bool> failed_;
};

// Adds up blocks in their order, whichever finishes first, so that an early end is repeatable.
class Collector {
public:
  explicit Collector(const Job& job) : job_(job) {}

  void add(std::uint64_t turn, PartResult block) {
    const std::scoped_lock lock(mutex_);
    waiting_.emplace(turn, std::move(block));
    while (!satisfied_ && !waiting_.empty() && waiting_.begin()->first == next_turn_) {
      total_.add(waiting_.extract(next_turn_++).mapped());
      satisfied_ = (job_.fail_fast && total_.tally.failures > 0) ||
                   (job_.enough && job_.enough(total_.tally));
    }
  }

  [[nodiscard]] bool satisfied() const { return satisfied_; }
  PartResult take() { return std::move(total_); }

private:
  const Job& job_;
  std::mutex mutex_;
  std::map<std::uint64_t, PartResult> waiting_;
  std::uint64_t next_turn_ = 0;
  std::atomic<bool> satisfied_ = false;
  PartResult total_;
};

std::uint64_t blocks_in(const Part& part, const Job& job) {
  const std::uint64_t blocks = (job.frames + part.block - 1) / part.block;
  return (blocks + job.shard.count - job.shard.index) / job.shard.count;
}

std::uint64_t block_at(const Job& job, std::uint64_t turn) {
  return turn * job.shard.count + job.shard.index - 1;
}

}  // namespace

void fill_block(const Part& part, std::uint64_t first, std::uint64_t total,
                std::vector<Frame>& frames) {
  frames.assign(std::min(part.block, total - first), Frame{});
  part.fill(part.key, first, frames);
}

std::uint64_t frames_in(const Part& part, const Job& job) {
  if (job.focus) return 1;
  const std::uint64_t blocks = blocks_in(part, job);
  if (blocks == 0) return 0;
  return (blocks - 1) * part.block +
         std::min(part.block, job.frames - block_at(job, blocks - 1) * part.block);
}

PartResult run_part(const Part& part, const Job& job, Vitals& vitals) {
  if (job.focus)
    return BlockRunner(part, job, vitals, vitals.workers[0]).run(*job.focus / part.block);

  const std::uint64_t turns = blocks_in(part, job);
  std::atomic<std::uint64_t> next_turn = 0;
  Collector collector(job);
  const auto work = [&](Pulse& pulse) {
    BlockRunner runner(part, job, vitals, pulse);
    while (!collector.satisfied()) {
      const std::uint64_t turn = next_turn++;
      if (turn >= turns) break;
      PartResult block = runner.run(block_at(job, turn));
      vitals.frames_done += block.tally.frames;
      collector.add(turn, std::move(block));
      if (vitals.stop != Stop::no) break;
    }
  };
  std::vector<std::future<void>> helpers;
  for (unsigned i = 1; i < std::min<std::uint64_t>(job.threads, turns); ++i) {
    helpers.push_back(std::async(std::launch::async, work, std::ref(vitals.workers.at(i))));
  }
  work(vitals.workers[0]);
  for (auto& helper : helpers) helper.get();
  return collector.take();
}

}  // namespace eccsim
