// The source, the sink and the monitor of valid/ready; also of packets over start/done. The pins
// are read just before each rising edge, and Handshake has the rules.
#include <fmt/format.h>

#include <utility>

#include "protocol/handshake.hpp"
#include "protocol/harness.hpp"

namespace eccsim {
namespace {

class HandshakeDriver final : public Harness {
public:
  using Harness::Harness;

  void send(const Frame& frame) {
    random_traffic_ = frame.random_traffic;
    if (frame.transfer >= Transfer::pause) return play_without_word(frame);
    if (!frame.overlap) drain();
    while (!board_.abandoned() &&
           (!handshake_.may_offer(protocol_) || (random_traffic_ && !valid_.draw())))
      idle();
    if (board_.abandoned()) return;
    stall(!handshake_.busy());
    begin(frame);
    answered_ = frame.transfer == Transfer::answered;
    inputs_.start = true;
    clock();
    // A reset may also come while the word still waits.
    const bool cut_short = frame.reset != Reset::none && frame.reset_delay == 0;
    while (handshake_.offering() && !cut_short && !board_.abandoned()) {
      stall(false);
      clock();
    }
    inputs_.start = false;
  }

  void idle() {
    stall(false);
    const bool toggles = toggling_ != Toggling::never || protocol_.packets;
    if (toggles && !handshake_.holds_word(protocol_)) inputs_.word = junk();
    clock();
  }

  void recover() override {}

private:
  void clock() {
    inputs_.ready = !random_traffic_ || !interface_.controls.out_ready || ready_.draw();
    slow_clock();
    if (!inputs_.ready && protocol_.result_waits) ++held_up_;
  }

  void drain() {
    while (board_.busy()) idle();
  }

  void play_without_word(const Frame& frame) {
    const bool cuts_in = frame.transfer == Transfer::reset && random_traffic_;
    const bool waits = frame.transfer != Transfer::pause || protocol_.holds_input();
    if (waits && !cuts_in) drain();
    if (frame.transfer == Transfer::command) {
      // No pin says when a silent word is through, but it takes no longer than an answered one.
      random_traffic_ = false;
      for (int i = 0; i < protocol_.min_latency || !handshake_.may_offer(protocol_); ++i) {
        if (board_.abandoned()) break;
        idle();
      }
    }
    if (board_.abandoned()) return;
    begin(frame);
    if (frame.transfer == Transfer::reset)
      return reset(cuts_in && noise_.below(2) == 0 ? Reset::held_with_start : Reset::held);
    clock();
  }

  bool judge(std::uint64_t /*offset*/, bool clk) override {
    if (clk || board_.abandoned()) return false;
    expected_ = {now_.done, std::nullopt};
    if (!inputs_.enable) return false;
    const bool was_waiting = handshake_.waiting();
    const Handshake::Events events = handshake_.step(
        protocol_, {inputs_.start, answered_, now_.ready, now_.done, inputs_.ready});
    retire_unanswered();
    if (events.fault == Cause::stray_done) flag(board_.cause_of_stray(), board_.latest_finished());
    if (events.fault == Cause::hold ||
        (was_waiting && (now_.word ^ last_.word).without(board_.oldest().ignored).any()))
      flag(Cause::hold, board_.finished(), last_);
    expected_.done = events.shown || was_waiting;
    if (expected_.done) expected_.frame = board_.finished();
    if (events.delivered) {
      // Start/done counts to the edge that brought `done`.
      const bool start_done = protocol_.kind == Protocol::Kind::start_done;
      board_.deliver(cycle_, edge() - board_.oldest().start_cycle - (start_done ? 1 : 0), now_);
      retire_unanswered();
    }
    watch_progress(events);
    last_ = now_;
    return true;
  }

  void retire_unanswered() {
    const std::size_t through = board_.started() - (handshake_.offering() ? 1 : 0);
    while (board_.finished() < through && board_.oldest().transfer != Transfer::answered)
      board_.retire();
  }

  // Taking words is no progress while a result is overdue, or a module that loses results would
  // never be caught at it.
  void watch_progress(const Handshake::Events& events) {
    const bool only_newest_left = board_.finished() + 1 >= board_.started();
    if (board_.finished() != std::exchange(finished_, board_.finished()) ||
        (events.taken && only_newest_left) || !handshake_.busy())
      quiet_ = 0;
    if (!inputs_.ready || ++quiet_ <= protocol_.timeout()) return;
    const bool never_taken = handshake_.offering() && only_newest_left;
    expected_.done = !never_taken;
    board_.lose({Cause::no_done, never_taken ? board_.started() - 1 : board_.finished(), cycle_,
                 last_, now_,
                 never_taken ? fmt::format("{} never took the word (waited {} cycles)",
                                           interface_.controls.in_ready.name, protocol_.timeout())
                             : ""});
  }

  void judge_reset() override {
    handshake_ = Handshake::after_reset(protocol_);
    expected_ = {now_.done, std::nullopt};
  }

  // After a rising edge, the outputs have yet to be judged.
  void expect(dut::Step& step) const override {
    step.expected.done = step.clk ? now_.done : expected_.done;
    if (!step.clk && expected_.frame) show(board_.frame(*expected_.frame), step);
  }

  Handshake handshake_;
  bool answered_ = true;  // the word that was offered last
  dut::Outputs last_;
  struct {
    bool done = false;
    std::optional<std::size_t> frame;
  } expected_;
  std::size_t finished_ = 0;
  int quiet_ = 0;  // cycles without progress in which the sink was ready
};

}  // namespace

Seconds drive_handshake(const Instance& instance, std::span<const Frame> frames, Scoreboard& board,
                        const Drive& drive) {
  return Harness::play<HandshakeDriver>(instance, frames, board, drive);
}

}  // namespace eccsim
