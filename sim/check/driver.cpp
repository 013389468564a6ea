#include "check/driver.hpp"

#include <algorithm>
#include <ctime>

#include "support/error.hpp"

namespace eccsim {
namespace {

constexpr auto kRelaxed = std::memory_order_relaxed;

Seconds thread_time() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec);
}

class Driver {
public:
  Driver(const Core& core, Scoreboard& board, const Drive& drive)
      : timing_(core.timing),
        board_(board),
        drive_(drive),
        spool_(drive.recording.spool),
        noise_(drive.seed, 0) {
    const dut::Interface& pins = core.interface;
    setup_ = {drive.power_up,
              drive.seed,
              low_bits(pins.input.width),
              low_bits(pins.aux ? pins.aux->width : 0),
              {}};
    if (spool_ != nullptr && spool_->full()) spool_ = nullptr;
    if (spool_ != nullptr) {
      spool_->begin(core.name, pins);
      setup_.trace = [spool = spool_](std::string_view text) { spool->append(text); };
    }
    core.factory(setup_, model_);
  }

  Seconds run(std::span<const Frame> frames) {
    power_up();
    const Seconds begin = thread_time();
    play(frames);
    return thread_time() - begin;
  }

private:
  static constexpr std::uint64_t kRise = dut::kClockPeriod / 2;

  void play(std::span<const Frame> frames) {
    for (const Frame& frame : frames) {
      if (should_end()) break;
      if (!frame.overlap || frame.gap > 1 || board_.started() == 0) wait_for(frame);
      if (board_.abandoned()) return;
      start(frame);
      if (frame.reset != Reset::none) [[unlikely]] {
        for (int i = 0; i < frame.reset_delay; ++i) idle();
        reset(frame.reset);
      }
    }
    while (board_.busy()) idle();
    // Long enough for a second `done`, or that of a dropped frame, to show.
    const int tail = drive_.stop->load() ? 1 : timing_.max_latency + 1;
    for (int i = 0; i < tail && !board_.abandoned(); ++i) idle();
  }

  [[nodiscard]] bool should_end() const {
    return drive_.stop->load(kRelaxed) || (drive_.fail_fast && board_.first_violation()) ||
           board_.finished() >= drive_.enough || cycle_ > drive_.recording.last_cycle;
  }

  // Real flip-flops are reset by the level of rst_n, simulated ones by an edge. A reset that the
  // design derives may be low from the start, so nothing is judged before the first clock edge.
  void power_up() {
    inputs_.rst_n = false;
    record(0, false, model_->settle(inputs_, false));
    moment(kRise, true);
    next_cycle();
    reset(Reset::held);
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
    drive_.pulse->frame.store(board_.started(), kRelaxed);
    board_.start(cycle_);
    last_start_ = cycle_;
    wander_ = frame.wander;
    inputs_.word = frame.input;
    inputs_.aux = frame.aux;
    inputs_.start = true;
    clock();
    inputs_.start = false;
  }

  // Each change of the inputs costs a decoder that searches a whole search, so in a long rest they
  // change ever more rarely.
  [[nodiscard]] bool inputs_change() const {
    constexpr std::uint32_t kRestlessCycles = 4;
    if (wander_ == Wander::never) return false;
    if (board_.busy() || board_.done()) return wander_ == Wander::at_once;
    const std::uint32_t rested = cycle_ - board_.rest_since();
    return rested <= kRestlessCycles || std::has_single_bit(rested);
  }

  void idle() {
    if (inputs_change()) {
      inputs_.word = noise_.next() & setup_.word_mask;
      inputs_.aux = noise_.next() & setup_.aux_mask;
    }
    clock();
  }

  [[gnu::always_inline]] void clock() {
    if (spool_ != nullptr) [[unlikely]] {
      moment(0, false);
      moment(kRise, true);
    } else {
      model_->clock(inputs_, low_, high_);
      board_.between_edges(cycle_, low_);
      board_.rising_edge(cycle_, high_);
    }
    next_cycle();
  }

  // One cycle with a reset in it.
  void reset(Reset kind) {
    const auto pulse = [this](std::uint64_t offset, bool clk) {
      inputs_.rst_n = false;
      moment(offset, clk);
      inputs_.rst_n = true;
      moment(offset + 1, clk);
    };
    inputs_.rst_n = kind == Reset::pulse_clk_low || kind == Reset::pulse_clk_high;
    inputs_.start = kind == Reset::held_with_start;
    moment(0, false);
    if (kind == Reset::pulse_clk_low) pulse(2, false);
    moment(kRise, true);
    if (kind == Reset::pulse_clk_high) pulse(kRise + 2, true);
    inputs_.rst_n = true;
    inputs_.start = false;
    next_cycle();
  }

  // The general, slower form of half a clock(): any change of the pins, judged and recorded.
  void moment(std::uint64_t offset, bool clk) {
    const dut::Outputs now = model_->settle(inputs_, clk);
    if (!inputs_.rst_n) {
      board_.in_reset(cycle_, now);
    } else if (offset == kRise) {
      board_.rising_edge(cycle_, now);
    } else {
      board_.between_edges(cycle_, now);
    }
    record(offset, clk, now);
  }

  void record(std::uint64_t offset, bool clk, const dut::Outputs& now) {
    if (spool_ == nullptr) return;
    if (!inputs_.rst_n || offset == kRise) board_.expect(cycle_, step_);
    if (cycle_ < drive_.recording.first_cycle || cycle_ > drive_.recording.last_cycle) return;
    const std::size_t latest = std::max<std::size_t>(board_.started(), 1) - 1;
    step_.time = cycle_ * dut::kClockPeriod + offset;
    step_.frame = drive_.number_at(latest);
    step_.clk = clk;
    step_.inputs = inputs_;
    step_.got = now;
    model_->dump(step_.time);
    spool_->append(step_);
    if (spool_->full()) spool_ = nullptr;
  }

  void next_cycle() { drive_.pulse->cycle.store(++cycle_, kRelaxed); }

  const Timing& timing_;
  Scoreboard& board_;
  const Drive drive_;
  const dut::Spool* spool_;
  Rng noise_;
  dut::Setup setup_;
  std::unique_ptr<dut::Model> model_;
  dut::Inputs inputs_;
  dut::Outputs low_;
  dut::Outputs high_;
  dut::Step step_;
  std::uint32_t cycle_ = 0;
  std::uint32_t last_start_ = 0;
  Wander wander_ = Wander::never;
};

}  // namespace

Seconds drive_block(const Core& core, std::span<const Frame> frames, Scoreboard& board,
                    const Drive& drive) {
  drive.pulse->frame = 0;
  drive.pulse->cycle = 0;
  try {
    return Driver(core, board, drive).run(frames);
  } catch (const Error&) {
    throw;  // ours, not the design's
  } catch (const std::runtime_error& halt) {
    board.stopped(drive.pulse->cycle, halt.what());
    return {};
  }
}

}  // namespace eccsim
