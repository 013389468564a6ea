// Judges the pins of one instance at every clock edge. It never touches the design.
#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "check/core.hpp"
#include "dut/spool.hpp"

namespace eccsim {

/// For Frame::causes, and the causes up to Cause::stopped.
constexpr std::uint16_t mask_of(Cause cause) {
  static_assert(static_cast<unsigned>(Cause::stopped) < 16);
  return static_cast<std::uint16_t>(1U << static_cast<unsigned>(cause));
}

inline constexpr int kLeastTimeout = 64;

/// A `done` that is later than this many edges is taken as lost.
constexpr std::uint32_t timeout_of(const Protocol& protocol) {
  return static_cast<std::uint32_t>(std::max(kLeastTimeout, 2 * protocol.max_latency));
}

struct Violation {
  Cause cause = Cause::data;
  std::size_t frame = 0;  ///< Within the batch.
  std::uint32_t cycle = 0;
  dut::Outputs before;
  dut::Outputs got;
  std::string message;  ///< For Cause::stopped and Cause::undriven.
};

class Scoreboard {
public:
  /// `frames` hold their expected results, and start in order. With `focus`, only the faults of
  /// that frame count, and those that end the batch.
  Scoreboard(const Core& core, std::span<Frame> frames, bool check_data = true,
             std::optional<std::size_t> focus = {});

  /// The rising edge of `cycle` samples the next frame's start. Call this before the edges.
  void start(std::uint32_t cycle) { frames_[started_++].start_cycle = cycle - stalled_; }

  /// The outputs after a falling edge, or any other moment without a rising edge.
  [[gnu::always_inline]] void between_edges(std::uint32_t cycle, const dut::Outputs& now) {
    if (now.done != last_.done || (now.done && result_changed(now))) [[unlikely]] {
      flag(Cause::glitch, latest_finished(), cycle, now);
    } else if (holding_ && result_changed(now)) [[unlikely]] {
      flag(Cause::hold, latest_finished(), cycle, now);
    }
  }

  /// The outputs after a rising edge out of reset.
  [[gnu::always_inline]] void rising_edge(std::uint32_t cycle, const dut::Outputs& now) {
    if (now.done) {
      on_done(cycle, now);
    } else {
      on_quiet(cycle, now);
    }
    last_.word = now.word;
    last_.done = now.done;
  }

  /// In place of those two for a fixed latency: the outputs just before a rising edge.
  void before_edge(std::uint32_t cycle, const dut::Outputs& now, bool enabled);

  /// The outputs at any moment in reset. Frames in flight are dropped.
  void in_reset(std::uint32_t cycle, const dut::Outputs& now);

  /// After the outputs of this moment have been judged: these bits of them are neither 0 nor 1.
  void unknown(std::uint32_t cycle, const dut::Step& step, const dut::Outputs& bits);

  /// The design ended the simulation.
  void stopped(std::uint32_t cycle, std::string message);

  /// Fills in what the outputs should be at the moment of `step`, which has been judged.
  void expect(std::uint32_t cycle, dut::Step& step) const;

  [[nodiscard]] std::size_t started() const { return started_; }
  [[nodiscard]] std::size_t finished() const { return finished_; }
  [[nodiscard]] bool busy() const { return finished_ < started_; }
  [[nodiscard]] bool done() const { return last_.done; }

  /// The cycle of the last `done`, or of the last moment in reset.
  [[nodiscard]] std::uint32_t rest_since() const { return rest_since_; }

  /// Set once the design has lost a frame or stopped: the frame at which the batch ends.
  [[nodiscard]] const std::optional<std::size_t>& abandoned() const { return abandoned_; }

  [[nodiscard]] const std::optional<Violation>& first_violation() const { return first_; }

private:
  [[nodiscard, gnu::always_inline]] bool result_changed(const dut::Outputs& now) const {
    return now.word != last_.word && change_matters(now);
  }
  [[nodiscard]] bool change_matters(const dut::Outputs& now) const;

  [[nodiscard]] std::size_t latest_finished() const { return finished_ > 0 ? finished_ - 1 : 0; }

  [[gnu::always_inline]] void on_done(std::uint32_t cycle, const dut::Outputs& now) {
    if (!busy()) [[unlikely]] {
      unasked_done(cycle, now);
      return;
    }
    Frame& frame = frames_[finished_];
    const auto latency = static_cast<int>(cycle - frame.start_cycle);
    if (latency < protocol_.min_latency || latency > protocol_.max_latency) [[unlikely]] {
      if (latency < protocol_.min_latency && last_.done) {
        unasked_done(cycle, now);
        return;
      }
      flag(Cause::latency, finished_, cycle, now);
    }
    finish(frame, latency, cycle, now);
  }

  [[gnu::always_inline]] void finish(Frame& frame, int latency, std::uint32_t cycle,
                                     const dut::Outputs& now) {
    frame.latency = static_cast<std::uint8_t>(latency);
    frame.got = now.word;
    if (now.word != frame.expected) [[unlikely]] {
      if (check_data_ && frame.wrong_bits().any()) flag(Cause::data, finished_, cycle, now);
    }
    ++finished_;
    rest_since_ = cycle;
    holding_ = protocol_.strict;
  }

  void on_quiet(std::uint32_t cycle, const dut::Outputs& now) {
    if (holding_ && result_changed(now)) [[unlikely]] {
      flag(Cause::hold, latest_finished(), cycle, now);
    }
    if (busy() && cycle - frames_[finished_].start_cycle >= timeout_of(protocol_)) [[unlikely]] {
      lose_frame(now);
    }
  }

  void expect_fixed(std::uint32_t cycle, dut::Step& step) const;
  void show(const Frame& frame, dut::Step& step) const;
  void unasked_done(std::uint32_t cycle, const dut::Outputs& now);
  void lose_frame(const dut::Outputs& now);
  void flag(Cause cause, std::size_t frame, std::uint32_t cycle, const dut::Outputs& now);

  Protocol protocol_;
  const dut::Interface& interface_;
  std::span<Frame> frames_;
  bool check_data_;
  std::optional<std::size_t> focus_;
  std::size_t started_ = 0;
  std::size_t finished_ = 0;
  std::size_t started_before_reset_ = 0;
  std::uint32_t rest_since_ = 0;
  std::uint32_t stalled_ = 0;  // Frame::start_cycle leaves these cycles out
  bool holding_ = false;
  dut::Outputs last_;
  std::optional<std::size_t> abandoned_;
  std::optional<Violation> first_;
};

}  // namespace eccsim
