#include "check/scoreboard.hpp"

#include <algorithm>
#include <utility>

namespace eccsim {

Scoreboard::Scoreboard(const Timing& timing, std::span<Frame> frames, bool check_data,
                       std::optional<std::size_t> focus)
    : timing_(timing), frames_(frames), check_data_(check_data), focus_(focus) {}

void Scoreboard::in_reset(std::uint32_t cycle, const dut::Outputs& now) {
  finished_ = started_;
  started_before_reset_ = started_;
  if (now.done) flag(Cause::reset, latest_finished(), cycle, now);
  rest_since_ = cycle;
  holding_ = false;
  last_ = now;
}

void Scoreboard::stopped(std::uint32_t cycle, std::string message) {
  if (abandoned_) return;
  started_ = std::max<std::size_t>(started_, 1);
  abandoned_ = started_ - 1;
  // The end of the simulation is the first thing to mend, whatever went wrong before it.
  first_.reset();
  flag(Cause::stopped, started_ - 1, cycle, last_);
  if (first_) first_->message = std::move(message);
}

void Scoreboard::expect(std::uint32_t cycle, dut::Step& step) const {
  step.expected = {};
  step.valid_matters = step.word_matters = false;
  for (std::size_t i = started_; i-- > started_before_reset_;) {
    const Frame& frame = frames_[i];
    // Where the latency may vary, a legal `done` is expected where it came.
    const int latency = std::clamp<int>(frame.latency, timing_.min_latency, timing_.max_latency);
    const std::uint32_t due = frame.start_cycle + static_cast<std::uint32_t>(latency);
    if (due > cycle) continue;
    step.expected = {.word = frame.expected, .done = due == cycle, .valid = frame.expected_valid};
    step.valid_matters = check_data_ && (step.expected.done || timing_.strict);
    step.word_matters = step.valid_matters && (frame.expected_valid || timing_.strict);
    return;
  }
}

void Scoreboard::unasked_done(std::uint32_t cycle, const dut::Outputs& now) {
  Cause cause = started_ == started_before_reset_ ? Cause::reset_leak : Cause::stray_done;
  if (last_.done) cause = Cause::done_width;
  flag(cause, latest_finished(), cycle, now);
}

void Scoreboard::lose_frame(const dut::Outputs& now) {
  abandoned_ = finished_;
  const auto due = frames_[finished_].start_cycle + static_cast<std::uint32_t>(timing_.max_latency);
  flag(Cause::no_done, finished_, due, now);
  finished_ = started_;
}

void Scoreboard::flag(Cause cause, std::size_t frame, std::uint32_t cycle,
                      const dut::Outputs& now) {
  if (focus_ && frame != *focus_ && !abandoned_) return;
  frames_[frame].causes |= mask_of(cause);
  if (!first_) first_ = {cause, frame, cycle, last_, now, {}};
}

}  // namespace eccsim
