// What the drivers of all protocols share: the pins, the clock, the reset and the waveform.
#pragma once

#include "dut/pins.hpp"
#include "protocol/driver.hpp"
#include "protocol/traffic.hpp"

namespace eccsim {

class Harness {
public:
  Harness(const Instance& instance, Scoreboard& board, const Drive& drive);
  virtual ~Harness() = default;

  /// `Driver` is a Harness with `void send(const Frame&)`, which returns once the frame has
  /// started, and `void idle()`, which plays a cycle that starts none. See drive_batch().
  template <class Driver>
  static Seconds play(const Instance& instance, std::span<const Frame> frames, Scoreboard& board,
                      const Drive& drive) {
    Driver driver(instance, board, drive);
    driver.power_up();
    const Seconds begin = driver.time_used();
    for (const Frame& frame : frames) {
      if (driver.should_end()) break;
      driver.send(frame);
      if (frame.reset == Reset::none || board.abandoned()) [[likely]]
        continue;
      for (std::uint32_t i = 0; i < frame.reset_delay; ++i) driver.idle();
      driver.reset(frame.reset);
      driver.recover();
    }
    while (board.busy()) driver.idle();
    // Long enough for a second result, or that of a dropped frame, to show.
    const int tail = drive.stop->load() ? 1 : instance.protocol.max_latency + 1;
    for (int i = 0; i < tail && !board.abandoned(); ++i) driver.idle();
    return driver.time_used() - begin;
  }

protected:
  static constexpr std::uint64_t kRise = dut::kClockPeriod / 2;

  /// Judges `now_`, at this time within the cycle, out of reset. Returns whether results are read
  /// at such a moment.
  virtual bool judge(std::uint64_t offset, bool clk) = 0;
  /// The same in reset. The frames in flight have been dropped.
  virtual void judge_reset() = 0;
  /// Fills in what the outputs should be at the moment of `step`, which has been judged.
  virtual void expect(dut::Step& step) const = 0;
  /// Idles for as long as the module may need after a reset.
  virtual void recover() = 0;

  /// Puts the next frame in flight, in this cycle.
  [[gnu::always_inline]] void begin(const Frame& frame) {
    if (board_.started() == 0) [[unlikely]]
      pins_.model().count_coverage();
    drive_.heartbeat->frame.store(board_.started(), std::memory_order_relaxed);
    board_.start(edge());
    toggling_ = frame.toggling;
    inputs_.word = frame.input;
  }

  /// Any change of the pins, judged and recorded. A driver may skip this where nothing watches.
  void moment(std::uint64_t offset, bool clk);
  /// Both halves of a cycle in that way.
  void slow_clock();
  void next_cycle() { drive_.heartbeat->cycle.store(++cycle_, std::memory_order_relaxed); }

  /// One cycle with a reset in it.
  void reset(Reset kind);

  /// In random traffic, some cycles with the clock enable off. With `scramble`, the word and the
  /// start are junk in them.
  void stall(bool scramble) {
    if (random_traffic_ && has_enable_) [[unlikely]]
      stall_at_random(scramble);
  }

  /// A word that is not to be taken.
  Word junk();
  /// Makes the step expect the frame's result.
  void show(const Frame& frame, dut::Step& step) const;
  /// A rule is broken now. `before` has the outputs that should have lasted.
  void flag(Cause cause, std::size_t frame, const dut::Outputs& before = {});

  /// The cycles so far, without those in which the module was held up.
  [[nodiscard]] std::uint32_t edge() const { return cycle_ - held_up_; }

  const Protocol protocol_;
  const dut::Interface& interface_;
  Scoreboard& board_;
  const Drive drive_;

private:
  const dut::Spool* spool_;
  bool has_unknowns_;

protected:
  bool is_watched_;  ///< By a waveform, or for unknown values.
  dut::Pins pins_;
  dut::Inputs inputs_;
  dut::Outputs now_;
  std::uint32_t cycle_ = 0;
  std::uint32_t held_up_ = 0;
  Toggling toggling_ = Toggling::never;
  bool random_traffic_ = false;
  Rng noise_;
  RandomControl valid_;
  RandomControl ready_;

private:
  void power_up();
  void stall_at_random(bool scramble);
  void judge_unknowns(bool clk);
  void record(std::uint64_t offset, bool clk);
  [[nodiscard]] Seconds time_used() const;

  [[nodiscard]] bool should_end() const {
    return drive_.stop->load(std::memory_order_relaxed) || board_.abandoned() ||
           (drive_.fail_fast && board_.first_violation()) || board_.finished() >= drive_.enough ||
           cycle_ > drive_.recording.last_cycle;
  }

  bool has_enable_;
  RandomControl enable_;
  SteadyBits steady_;
  dut::Step step_;
  Stopwatch watch_;
};

// One for each driver, as drive_batch().
Seconds drive_pipeline(const Instance&, std::span<const Frame>, Scoreboard&, const Drive&);
Seconds drive_start_done(const Instance&, std::span<const Frame>, Scoreboard&, const Drive&);
Seconds drive_handshake(const Instance&, std::span<const Frame>, Scoreboard&, const Drive&);
namespace stream {
Seconds drive(const Instance&, std::span<const Frame>, Scoreboard&, const Drive&);
}  // namespace stream
namespace memory {
Seconds drive(const Instance&, std::span<const Frame>, Scoreboard&, const Drive&);
}  // namespace memory

}  // namespace eccsim
