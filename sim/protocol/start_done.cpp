// Start/done. The outputs are read after each rising edge, and must not move between those.
// Long runs spend their time here, so the usual case of each step is inlined.
#include <bit>

#include "protocol/harness.hpp"

namespace eccsim {
namespace {

class StartDoneDriver final : public Harness {
public:
  using Harness::Harness;

  [[gnu::always_inline]] void send(const Frame& frame) {
    if (!frame.overlap || frame.gap > 1 || frame.random_traffic || board_.started() == 0) {
      wait_for(frame);
      if (board_.abandoned()) return;
    }
    begin(frame);
    last_start_ = edge();
    inputs_.start = true;
    clock();
    inputs_.start = false;
  }

  void idle() {
    stall(false);
    if (input_toggles()) inputs_.word = junk();
    clock();
  }

  // The gap of the next frame counts from the reset.
  void recover() override {}

private:
  void wait_for(const Frame& frame) {
    random_traffic_ = frame.random_traffic;
    if (frame.overlap && board_.started() > 0) {
      while (edge() < last_start_ + frame.gap) idle();
    } else {
      while (board_.busy()) idle();
      while (edge() < rest_since_ + frame.gap) idle();
    }
    while (random_traffic_ && !valid_.draw()) idle();
    stall(!board_.busy() && !last_.done);
  }

  // Each change of the input costs a decoder that searches a whole search, so in a long rest it
  // changes ever more rarely.
  [[nodiscard]] bool input_toggles() const {
    constexpr std::uint32_t kRestlessCycles = 4;
    if (toggling_ == Toggling::never) return false;
    if (board_.busy() || last_.done) return toggling_ == Toggling::at_once;
    const std::uint32_t rested = edge() - rest_since_;
    return rested <= kRestlessCycles || std::has_single_bit(rested);
  }

  [[gnu::always_inline]] void clock() {
    if (is_watched_) [[unlikely]]
      return slow_clock();
    pins_.set(inputs_);
    pins_.settle(false, now_);
    between_edges();
    pins_.settle(true, now_);
    rising_edge();
    next_cycle();
  }

  bool judge(std::uint64_t offset, bool /*clk*/) override {
    if (!inputs_.enable) {
      judge_stall();
      return false;
    }
    offset == kRise ? rising_edge() : between_edges();
    return offset == kRise;
  }

  // `done` may last through a stall or end in it, but must not rise.
  void judge_stall() {
    if (now_.done && !last_.done) flag(Cause::hold, board_.latest_finished(), last_);
    last_ = now_;
  }

  void judge_reset() override {
    if (now_.done && protocol_.clears_at_once) flag(Cause::reset, board_.latest_finished(), last_);
    rest_since_ = edge();
    holding_ = false;
    last_ = now_;
  }

  [[gnu::always_inline]] void between_edges() {
    if (now_.done != last_.done || (now_.done && result_changed())) [[unlikely]] {
      flag_glitch();
    } else if (holding_ && result_changed()) [[unlikely]] {
      flag(Cause::hold, board_.latest_finished(), last_);
    }
  }

  // A `done` that is gated with the clock enable comes back when a stall ends.
  void flag_glitch() {
    if (!interface_.controls.enable || now_.done == last_.done)
      flag(Cause::glitch, board_.latest_finished(), last_);
  }

  [[gnu::always_inline]] void rising_edge() {
    now_.done ? on_done() : on_quiet();
    last_.word = now_.word;
    last_.done = now_.done;
  }

  [[gnu::always_inline]] void on_done() {
    if (!board_.busy()) [[unlikely]]
      return flag_unasked_done();
    const auto latency = static_cast<int>(edge() - board_.oldest().start_cycle);
    if (latency < protocol_.min_latency || latency > protocol_.max_latency) [[unlikely]] {
      if (latency < protocol_.min_latency && last_.done) return flag_unasked_done();
      flag(Cause::latency, board_.finished(), last_);
    }
    board_.deliver(cycle_, latency, now_);
    rest_since_ = edge();
    holding_ = protocol_.strict;
  }

  void on_quiet() {
    if (holding_ && result_changed()) [[unlikely]]
      flag(Cause::hold, board_.latest_finished(), last_);
    const int waited = board_.busy() ? static_cast<int>(edge() - board_.oldest().start_cycle) : 0;
    if (waited >= protocol_.timeout()) [[unlikely]] {
      const std::uint32_t due = cycle_ - (waited - protocol_.max_latency);
      board_.lose({Cause::no_done, board_.finished(), due, last_, now_});
    }
  }

  void flag_unasked_done() {
    flag(last_.done ? Cause::done_width : board_.cause_of_stray(), board_.latest_finished(), last_);
  }

  [[nodiscard, gnu::always_inline]] bool result_changed() const {
    return now_.word != last_.word && change_matters();
  }

  [[nodiscard]] bool change_matters() const {
    return (now_.word ^ last_.word).without(board_.frame(board_.latest_finished()).ignored).any();
  }

  void expect(dut::Step& step) const override {
    if (!step.inputs.enable) {
      step.expected.done = now_.done;
      return;
    }
    for (std::size_t i = board_.started(); i-- > board_.first_since_reset();) {
      const Frame& frame = board_.frame(i);
      // Where the latency may vary, a legal `done` is expected where it came.
      const std::uint32_t due =
          frame.start_cycle +
          std::clamp<std::uint32_t>(frame.latency, protocol_.min_latency, protocol_.max_latency);
      if (due > edge()) continue;
      step.expected.done = due == edge();
      if (step.expected.done || protocol_.strict) show(frame, step);
      return;
    }
  }

  std::uint32_t last_start_ = 0;
  std::uint32_t rest_since_ = 0;  // the last `done`, or the last reset
  bool holding_ = false;          // a result must stay on the outputs
  dut::Outputs last_;
};

}  // namespace

Seconds drive_start_done(const Instance& instance, std::span<const Frame> frames, Scoreboard& board,
                         const Drive& drive) {
  return Harness::play<StartDoneDriver>(instance, frames, board, drive);
}

}  // namespace eccsim
