// Matches the results of one instance with its frames, in order, and keeps what went wrong. It
// knows no timing: a protocol's driver says when a result has come, or a rule is broken.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "dut/design.hpp"
#include "protocol/frame.hpp"
#include "result/cause.hpp"

namespace eccsim {

/// For Frame::causes, and the causes up to Cause::stopped.
constexpr std::uint16_t mask_of(Cause cause) {
  static_assert(static_cast<unsigned>(Cause::stopped) < 16);
  return static_cast<std::uint16_t>(1U << static_cast<unsigned>(cause));
}

struct Violation {
  Cause cause = Cause::data;
  std::size_t frame = 0;  ///< Within the batch.
  std::uint32_t cycle = 0;
  dut::Outputs before = {};
  dut::Outputs got = {};
  std::string message = {};  ///< If the cause does not say it all.
};

class Scoreboard {
public:
  /// `frames` hold their expected results, and start in order. With `focus`, only the faults of
  /// that frame count, and those that end the batch.
  Scoreboard(std::span<Frame> frames, bool check_data, std::optional<std::size_t> focus)
      : frames_(frames), check_data_(check_data), focus_(focus) {}

  /// The next frame is in flight from now on.
  void start(std::uint32_t cycle) { frames_[started_++].start_cycle = cycle; }

  /// The oldest frame in flight has its result.
  [[gnu::always_inline]] void deliver(std::uint32_t cycle, std::uint32_t latency,
                                      const dut::Outputs& now) {
    Frame& frame = frames_[finished_];
    frame.latency = latency;
    frame.got = now.word;
    if (now.word != frame.expected) [[unlikely]]
      compare(cycle, now);
    ++finished_;
  }

  /// The oldest frame in flight is through, and has no result.
  void retire() { ++finished_; }

  /// A reset drops the frames in flight.
  void drop() { finished_ = dropped_ = started_; }

  void flag(Violation violation);

  /// The oldest frame in flight is lost, which ends the batch.
  void lose(Violation violation);

  /// The outputs of this cycle have been judged, but some of their bits are neither 0 nor 1.
  void undriven(std::uint32_t cycle, std::string message);

  /// The design ended the simulation.
  void stopped(std::uint32_t cycle, std::string message);

  [[nodiscard]] std::size_t started() const { return started_; }
  [[nodiscard]] std::size_t finished() const { return finished_; }
  [[nodiscard]] std::size_t latest_finished() const { return finished_ > 0 ? finished_ - 1 : 0; }
  [[nodiscard]] bool busy() const { return finished_ < started_; }
  [[nodiscard]] const Frame& frame(std::size_t position) const { return frames_[position]; }
  [[nodiscard]] const Frame& oldest() const { return frames_[finished_]; }
  /// The frames before this one started before the last reset.
  [[nodiscard]] std::size_t first_since_reset() const { return dropped_; }
  [[nodiscard]] bool checks_data() const { return check_data_; }

  /// For a result that no frame asked for. Right after a reset, the reset is to blame.
  [[nodiscard]] Cause cause_of_stray() const {
    return started_ == dropped_ ? Cause::reset_leak : Cause::stray_done;
  }

  /// Set once the design has lost a frame or stopped: the frame at which the batch ends.
  [[nodiscard]] const std::optional<std::size_t>& abandoned() const { return abandoned_; }
  [[nodiscard]] const std::optional<Violation>& first_violation() const { return first_; }

private:
  void compare(std::uint32_t cycle, const dut::Outputs& now);

  std::span<Frame> frames_;
  bool check_data_;
  std::optional<std::size_t> focus_;
  std::size_t started_ = 0;
  std::size_t finished_ = 0;
  std::size_t dropped_ = 0;
  std::optional<std::size_t> abandoned_;
  std::optional<Violation> first_;
};

}  // namespace eccsim
