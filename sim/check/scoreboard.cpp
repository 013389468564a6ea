#include "check/scoreboard.hpp"

#include <algorithm>
#include <utility>

#include "support/text.hpp"

namespace eccsim {

Scoreboard::Scoreboard(const Core& core, std::span<Frame> frames, bool check_data,
                       std::optional<std::size_t> focus)
    : protocol_(core.protocol),
      interface_(core.interface),
      frames_(frames),
      check_data_(check_data),
      focus_(focus) {}

void Scoreboard::in_reset(std::uint32_t cycle, const dut::Outputs& now) {
  finished_ = started_;
  started_before_reset_ = started_;
  if (now.done && protocol_.clears_at_once) flag(Cause::reset, latest_finished(), cycle, now);
  rest_since_ = cycle;
  holding_ = false;
  last_ = now;
}

void Scoreboard::before_edge(std::uint32_t cycle, const dut::Outputs& now, bool enabled) {
  if (!enabled) {
    ++stalled_;
    return;
  }
  const dut::Controls& controls = interface_.controls;
  const int latency = protocol_.max_latency;
  if (busy() && cycle - stalled_ == frames_[finished_].start_cycle + latency) {
    if (controls.done && !now.done) flag(Cause::no_done, finished_, cycle, now);
    finish(frames_[finished_], latency, cycle, now);
  } else if (now.done && controls.start) {
    // With frames in flight, it belongs to none of them.
    const bool leaked = finished_ == started_before_reset_ && !busy();
    flag(leaked ? Cause::reset_leak : Cause::stray_done, latest_finished(), cycle, now);
  }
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

void Scoreboard::unknown(std::uint32_t cycle, const dut::Step& step, const dut::Outputs& bits) {
  std::string what;
  const auto values = values_of(interface_.outputs, bits.word & step.matters);
  for (std::size_t i = values.size(); i-- > 0;) {
    const auto& [name, width] = interface_.outputs[i];
    if (values[i].any())
      what = values[i].weight() == width ? name : bit_list(values[i]) + " of " + name;
  }
  if (bits.done && (step.expected.done || interface_.controls.start))
    what = interface_.controls.done.name;
  if (what.empty() || frames_.empty()) return;
  flag(Cause::data, latest_finished(), cycle, last_);
  if (!first_ || first_->cycle != cycle) return;
  first_->cause = Cause::undriven;
  first_->message = "there is a U, X or Z on " + what;
}

void Scoreboard::expect(std::uint32_t cycle, dut::Step& step) const {
  step.expected = {};
  step.matters = 0;
  if (protocol_.fixed) return expect_fixed(cycle, step);
  for (std::size_t i = started_; i-- > started_before_reset_;) {
    const Frame& frame = frames_[i];
    // Where the latency may vary, a legal `done` is expected where it came.
    const int latency =
        std::clamp<int>(frame.latency, protocol_.min_latency, protocol_.max_latency);
    const std::uint32_t due = frame.start_cycle + static_cast<std::uint32_t>(latency);
    if (due > cycle) continue;
    step.expected.done = due == cycle;
    if (step.expected.done || protocol_.strict) show(frame, step);
    return;
  }
}

// A register shows its result from the edge before the one at which it is read.
void Scoreboard::expect_fixed(std::uint32_t cycle, dut::Step& step) const {
  const bool registered = step.clk && protocol_.max_latency > 0;
  if (!step.inputs.enable) return;
  for (std::size_t i = started_; i-- > started_before_reset_;) {
    const std::uint32_t due = frames_[i].start_cycle + protocol_.max_latency + stalled_;
    if (due != cycle + (registered ? 1 : 0)) continue;
    step.expected.done = true;
    return show(frames_[i], step);
  }
}

void Scoreboard::show(const Frame& frame, dut::Step& step) const {
  step.expected.word = frame.expected;
  if (check_data_) step.matters = Word::ones(width_of(interface_.outputs)).without(frame.ignored);
}

bool Scoreboard::change_matters(const dut::Outputs& now) const {
  return (now.word ^ last_.word).without(frames_[latest_finished()].ignored).any();
}

void Scoreboard::unasked_done(std::uint32_t cycle, const dut::Outputs& now) {
  Cause cause = started_ == started_before_reset_ ? Cause::reset_leak : Cause::stray_done;
  if (last_.done) cause = Cause::done_width;
  flag(cause, latest_finished(), cycle, now);
}

void Scoreboard::lose_frame(const dut::Outputs& now) {
  abandoned_ = finished_;
  const auto due =
      frames_[finished_].start_cycle + static_cast<std::uint32_t>(protocol_.max_latency);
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
