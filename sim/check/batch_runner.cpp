#include "check/batch_runner.hpp"

#include <algorithm>

#include "check/counting.hpp"
#include "check/explain.hpp"

namespace eccsim {
namespace {

// All zeros and all ones set every bit without a reset both ways; random states cover the rest.
dut::PowerUp power_up_of(std::uint64_t batch) {
  if (batch % 4 == 1) return dut::PowerUp::ones;
  return batch % 4 == 2 ? dut::PowerUp::zeros : dut::PowerUp::random;
}

void pass_on(std::span<Frame> frames, const Core& from, const Core& to) {
  for (Frame& frame : frames) {
    frame.input = (from.received(frame.input, frame.got).word ^ frame.flips) | to.operand;
    frame.ignored = 0;
    frame.causes = 0;
    frame.latency = Frame::kNoDone;
  }
}

}  // namespace

PartResult BatchRunner::run(Batch batch) {
  batch_ = std::move(batch);
  if (job_.slice.focus) focus_ = batch_.position_of(*job_.slice.focus);
  batch_.fill(part_, frames_);
  failed_.assign(frames_.size(), false);
  PartResult result;
  std::span<Frame> live = frames_;
  for (std::size_t stage = 0; stage < part_.chain.size() && !live.empty(); ++stage) {
    if (stage > 0) pass_on(live, *part_.chain[stage - 1], *part_.chain[stage]);
    live = live.first(run_stage(stage, live, result));
  }
  if (focus_) {
    // A batch that ended early ended on a failure, or on an interrupt.
    const std::size_t focus = *focus_;
    live =
        focus < live.size() ? live.subspan(focus, 1) : live.last(result.tally.failures > 0 ? 1 : 0);
  }
  result.tally.frames = std::max<std::uint64_t>(live.size(), result.tally.failures);
  count_coverage(*part_.chain.back(), live, result.tally);
  for (const Frame& frame : part_.keep_outputs ? live : std::span<Frame>()) {
    result.outputs.push_back({frame.got, frame.latency != Frame::kNoDone});
  }
  for (const Frame& frame : part_.case_names.empty() ? std::span<Frame>() : live) {
    const std::uint64_t index = batch_.index_at(&frame - frames_.data());
    result.cases.push_back(case_result(*part_.chain.back(), frame, part_.case_names.at(index),
                                       part_.number_of(index)));
  }
  return result;
}

std::size_t BatchRunner::run_stage(std::size_t stage, std::span<Frame> frames, PartResult& result) {
  const Core& core = *part_.chain[stage];
  const bool last = stage + 1 == part_.chain.size();
  // An advisory part ends each batch at its first failure, but runs every batch, as shards would.
  const bool fail_fast = job_.fail_fast || part_.advisory;
  const auto number_at = [this](std::size_t position) {
    return part_.number_of(batch_.index_at(position));
  };
  Drive drive{.power_up = power_up_of(batch_.number),
              .seed = Rng(~part_.key, batch_.number).next(),
              .heartbeat = &heartbeat_,
              .stop = &vitals_.stop,
              .fail_fast = fail_fast,
              .number_at = number_at};
  if (job_.recorded_design.empty() || job_.recorded_design == core.name) {
    drive.recording = job_.recording;
  }
  // A stray `done` is blamed on the frame before it, so go on until the next one has finished.
  if (focus_ && last && job_.recorded_design.empty()) drive.enough = *focus_ + 2;

  core.reference(frames);
  Scoreboard board(frames, part_.check_data, focus_);
  heartbeat_.stage = static_cast<std::uint32_t>(stage);
  heartbeat_.busy = true;
  result.seconds += drive_batch(core.instance(), frames, board, drive).count();
  heartbeat_.busy = false;

  std::size_t count = board.started();
  if (const auto& abandoned = board.abandoned()) count = *abandoned + 1;
  if (const auto& violation = board.first_violation()) {
    count = fail_fast ? violation->frame + 1 : std::max(count, violation->frame + 1);
    count_failures(core, frames.first(count), failed_, result.tally);
    Failure failure = explain(core, frames[violation->frame], *violation);
    failure.frame = number_at(violation->frame);
    if (!result.first_failure || failure.frame < result.first_failure->frame) {
      result.first_failure = std::move(failure);
    }
  }
  return count;
}

}  // namespace eccsim
