#include "check/driver.hpp"

#include <algorithm>
#include <ctime>

#include "dut/pins.hpp"
#include "support/error.hpp"

namespace eccsim {
namespace {

constexpr auto kRelaxed = std::memory_order_relaxed;

Seconds thread_time() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec);
}

dut::Setup setup_for(const Core& core, const Drive& drive, const dut::Spool* spool) {
  dut::Setup setup{.power_up = drive.power_up, .seed = drive.seed};
  if (spool == nullptr) return setup;
  spool->begin(core.name, core.interface);
  setup.trace = [spool](std::string_view text) { spool->append(text); };
  return setup;
}

class Driver {
public:
  Driver(const Core& core, Scoreboard& board, const Drive& drive)
      : protocol_(core.protocol),
        interface_(core.interface),
        board_(board),
        drive_(drive),
        spool_(drive.recording.spool != nullptr && !drive.recording.spool->full()
                   ? drive.recording.spool
                   : nullptr),
        has_unknowns_(core.module->has_unknowns),
        is_watched_(spool_ != nullptr || has_unknowns_),
        noise_(drive.seed, 0),
        pins_(*core.module, core.interface, setup_for(core, drive, spool_)),
        inputs_{core.idle} {}

  Seconds run(std::span<const Frame> frames) {
    power_up();
    const Seconds begin = thread_time();
    const Stopwatch watch;
    play(frames);
    // Such a simulator is a process of its own.
    return has_unknowns_ ? watch.elapsed() : thread_time() - begin;
  }

private:
  static constexpr std::uint64_t kRise = dut::kClockPeriod / 2;

  void play(std::span<const Frame> frames) {
    for (const Frame& frame : frames) {
      if (should_end()) break;
      if (!frame.overlap || frame.gap > 1 || board_.started() == 0) wait_for(frame);
      if (board_.abandoned()) return;
      if (frame.stall != 0 || board_.started() == 0) [[unlikely]]
        prepare(frame);
      start(frame);
      if (frame.reset != Reset::none) [[unlikely]] {
        for (int i = 0; i < frame.reset_delay; ++i) idle();
        reset(frame.reset);
        recover();
      }
    }
    while (board_.busy()) idle();
    // Long enough for a second `done`, or that of a dropped frame, to show.
    const int tail = drive_.stop->load() ? 1 : protocol_.max_latency + 1;
    for (int i = 0; i < tail && !board_.abandoned(); ++i) idle();
  }

  [[nodiscard]] bool should_end() const {
    return drive_.stop->load(kRelaxed) || (drive_.fail_fast && board_.first_violation()) ||
           board_.finished() >= drive_.enough || cycle_ > drive_.recording.last_cycle;
  }

  // Real flip-flops are reset by the level of their reset, simulated ones by an edge. A reset that
  // the design derives may be low from the start, so nothing is judged before the first clock edge.
  void power_up() {
    inputs_.reset = true;
    pins_.set(inputs_);
    pins_.settle(false, now_);
    record(0, false);
    moment(kRise, true);
    next_cycle();
    // Without a reset, idle cycles must push the power-up state out.
    for (int i = 0; !interface_.controls.reset && i < protocol_.max_latency; ++i)
      reset(Reset::held);
    if (!interface_.controls.reset || !protocol_.clears_at_once) reset(Reset::held);
    pins_.model().count_assertions();
    reset(Reset::held);
    recover();
  }

  // Only a start/done core is promised a start soon after a reset. Others may synchronize theirs.
  void recover() {
    for (int i = 0; protocol_.fixed && interface_.controls.reset && i < kRestEdges; ++i) idle();
  }

  void prepare(const Frame& frame) {
    if (board_.started() == 0) pins_.model().count_coverage();
    inputs_.enable = false;
    for (int i = 0; i < frame.stall; ++i) {
      inputs_.start = noise_.below(2) == 0;
      inputs_.word = noise_.word(interface_.word_width());
      clock();
    }
    inputs_.enable = true;
  }

  void wait_for(const Frame& frame) {
    if (frame.overlap && board_.started() > 0) {
      while (cycle_ < last_start_ + frame.gap) idle();
      return;
    }
    while (board_.busy()) idle();
    while (cycle_ < board_.rest_since() + frame.gap) idle();
  }

  [[gnu::always_inline]] void start(const Frame& frame) {
    drive_.heartbeat->frame.store(board_.started(), kRelaxed);
    board_.start(cycle_);
    last_start_ = cycle_;
    toggling_ = frame.toggling;
    inputs_.word = frame.input;
    inputs_.start = true;
    clock();
    inputs_.start = false;
  }

  // Each change of the inputs costs a decoder that searches a whole search, so in a long rest they
  // change ever more rarely.
  [[nodiscard]] bool inputs_change() const {
    constexpr std::uint32_t kRestlessCycles = 4;
    if (toggling_ == Toggling::never || protocol_.fixed) return toggling_ != Toggling::never;
    if (board_.busy() || board_.done()) return toggling_ == Toggling::at_once;
    const std::uint32_t rested = cycle_ - board_.rest_since();
    return rested <= kRestlessCycles || std::has_single_bit(rested);
  }

  void idle() {
    if (inputs_change()) inputs_.word = noise_.word(interface_.word_width());
    clock();
  }

  [[gnu::always_inline]] void clock() {
    if (is_watched_) [[unlikely]] {
      moment(0, false);
      moment(kRise, true);
    } else if (protocol_.fixed) {
      pins_.set(inputs_);
      pins_.settle(false, now_);
      board_.before_edge(cycle_, now_, inputs_.enable);
      if (interface_.controls.clock) pins_.settle(true, now_);
    } else {
      pins_.set(inputs_);
      pins_.settle(false, now_);
      board_.between_edges(cycle_, now_);
      pins_.settle(true, now_);
      board_.rising_edge(cycle_, now_);
    }
    next_cycle();
  }

  // One cycle with a reset in it.
  void reset(Reset kind) {
    const auto pulse = [this](std::uint64_t offset, bool clk) {
      inputs_.reset = true;
      moment(offset, clk);
      inputs_.reset = false;
      moment(offset + 1, clk);
    };
    inputs_.reset = kind == Reset::held || kind == Reset::held_with_start;
    inputs_.start = kind == Reset::held_with_start;
    moment(0, false);
    if (kind == Reset::pulse_clk_low) pulse(2, false);
    moment(kRise, true);
    if (kind == Reset::pulse_clk_high) pulse(kRise + 2, true);
    inputs_.reset = false;
    inputs_.start = false;
    next_cycle();
  }

  // The general, slower form of half a clock(): any change of the pins, judged and recorded.
  void moment(std::uint64_t offset, bool clk) {
    pins_.set(inputs_);
    pins_.settle(clk, now_);
    if (inputs_.reset) {
      board_.in_reset(cycle_, now_);
    } else if (protocol_.fixed) {
      if (!clk) board_.before_edge(cycle_, now_, inputs_.enable);
    } else if (offset == kRise) {
      board_.rising_edge(cycle_, now_);
    } else {
      board_.between_edges(cycle_, now_);
    }
    if (has_unknowns_ && !inputs_.reset && inputs_.enable &&
        (protocol_.fixed ? !clk : offset == kRise))
      judge_unknowns(clk);
    record(offset, clk);
  }

  void judge_unknowns(bool clk) {
    const dut::Outputs bits = pins_.unknowns();
    if (!bits.done && !bits.word.any()) return;
    dut::Step step;
    step.clk = clk;
    board_.expect(cycle_, step);
    board_.unknown(cycle_, step, bits);
  }

  void record(std::uint64_t offset, bool clk) {
    if (spool_ == nullptr) return;
    step_.clk = clk;
    step_.inputs = inputs_;
    step_.inputs.word = interface_.fed(inputs_.word);
    if (inputs_.reset || offset == kRise || protocol_.fixed) board_.expect(cycle_, step_);
    if (cycle_ < drive_.recording.first_cycle || cycle_ > drive_.recording.last_cycle) return;
    const std::size_t latest = std::max<std::size_t>(board_.started(), 1) - 1;
    step_.time = cycle_ * dut::kClockPeriod + offset;
    step_.frame = drive_.number_at(latest);
    step_.got = now_;
    pins_.model().dump(step_.time);
    spool_->append(step_);
    if (spool_->full()) spool_ = nullptr;
  }

  void next_cycle() { drive_.heartbeat->cycle.store(++cycle_, kRelaxed); }

  const Protocol protocol_;
  const dut::Interface& interface_;
  Scoreboard& board_;
  const Drive drive_;
  const dut::Spool* spool_;
  bool has_unknowns_;
  bool is_watched_;  // so each moment takes the slow way
  Rng noise_;
  dut::Pins pins_;
  dut::Inputs inputs_;
  dut::Outputs now_;
  dut::Step step_;
  std::uint32_t cycle_ = 0;
  std::uint32_t last_start_ = 0;
  Toggling toggling_ = Toggling::never;
};

}  // namespace

Seconds drive_batch(const Core& core, std::span<const Frame> frames, Scoreboard& board,
                    const Drive& drive) {
  drive.heartbeat->frame = 0;
  drive.heartbeat->cycle = 0;
  try {
    return Driver(core, board, drive).run(frames);
  } catch (const Error&) {
    throw;  // ours, not the design's
  } catch (const std::runtime_error& halt) {
    board.stopped(drive.heartbeat->cycle, halt.what());
    return {};
  }
}

}  // namespace eccsim
