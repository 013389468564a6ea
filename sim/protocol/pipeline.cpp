// Combinational logic, and pipelines with or without a valid and a clock enable. The outputs are
// read just before each rising edge.
#include "protocol/harness.hpp"

namespace eccsim {
namespace {

class PipelineDriver final : public Harness {
public:
  using Harness::Harness;

  void send(const Frame& frame) {
    random_traffic_ = frame.random_traffic;
    if (frame.overlap && board_.started() > 0) {
      while (edge() < last_start_ + frame.gap) idle();
    } else {
      while (board_.busy()) idle();
      while (edge() < last_result_ + frame.gap) idle();
    }
    // The beats of a packet have their own `valid` and reset, and say what each cycle is.
    while (random_traffic_ && !protocol_.packets && !valid_.draw()) idle();
    stall(true);
    begin(frame);
    last_start_ = edge();
    inputs_.start = true;
    resets_ = frame.transfer == Transfer::reset;
    if (resets_ && random_traffic_) inputs_.enable = noise_.below(2) == 0;
    clock();
    inputs_.start = resets_ = false;
    inputs_.enable = true;
  }

  void idle() {
    stall(true);
    if (toggling_ != Toggling::never) inputs_.word = junk();
    clock();
  }

  void recover() override {
    for (int i = 0; interface_.controls.reset && i < kRestEdges; ++i) idle();
  }

private:
  void clock() {
    if (is_watched_) return slow_clock();
    pins_.set(inputs_);
    pins_.settle(false, now_);
    judge(0, false);
    if (interface_.controls.clock) pins_.settle(true, now_);
    next_cycle();
  }

  bool judge(std::uint64_t /*offset*/, bool clk) override {
    const dut::Controls& controls = interface_.controls;
    const auto latency = static_cast<std::uint32_t>(protocol_.max_latency);
    const bool moves = inputs_.enable || resets_;
    // Without a register, the outputs of a stall are those of its junk.
    if (clk || (!moves && latency == 0)) return false;
    if (!board_.busy() || edge() != board_.oldest().start_cycle + latency) {
      if (now_.done && controls.start) flag(board_.cause_of_stray(), board_.latest_finished());
      return moves;
    }
    // A module may gate its valid with the enable, and then shows no result in a stall.
    const bool shows = now_.done || !controls.done;
    if (shows && shown_ && (now_.word ^ shown_->word).without(board_.oldest().ignored).any())
      flag(Cause::hold, board_.finished(), *shown_);
    if (!moves) {
      if (shows) shown_ = now_;
      return false;
    }
    if (!shows) flag(Cause::no_done, board_.finished());
    board_.deliver(cycle_, latency, now_);
    last_result_ = edge();
    shown_.reset();
    return true;
  }

  void judge_reset() override {
    last_result_ = edge();
    shown_.reset();
  }

  // A register shows its result from the edge before the one at which it is read.
  void expect(dut::Step& step) const override {
    const bool registered = protocol_.max_latency > 0;
    if (!step.inputs.enable && !registered) return;
    const std::uint32_t read_at = edge() + (step.clk && registered && step.inputs.enable ? 1 : 0);
    for (std::size_t i = board_.started(); i-- > board_.first_since_reset();) {
      const std::uint32_t due = board_.frame(i).start_cycle + protocol_.max_latency;
      if (due > read_at) continue;
      step.expected.done = due == read_at && (step.inputs.enable || now_.done || shown_);
      if (step.expected.done) show(board_.frame(i), step);
      return;
    }
  }

  bool resets_ = false;  // the frame of this cycle does
  std::uint32_t last_start_ = 0;
  std::uint32_t last_result_ = 0;      // or the last reset
  std::optional<dut::Outputs> shown_;  // in the stall that holds the oldest result up
};

}  // namespace

Seconds drive_pipeline(const Instance& instance, std::span<const Frame> frames, Scoreboard& board,
                       const Drive& drive) {
  return Harness::play<PipelineDriver>(instance, frames, board, drive);
}

}  // namespace eccsim
