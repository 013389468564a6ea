#include "protocol/harness.hpp"

#include <ctime>

#include "support/text.hpp"

namespace eccsim {
namespace {

dut::Setup setup_for(const Instance& instance, const Drive& drive, const dut::Spool* spool) {
  dut::Setup setup{.power_up = drive.power_up, .seed = drive.seed};
  if (spool == nullptr) return setup;
  spool->begin(instance.name, instance.interface);
  setup.trace = [spool](std::string_view text) { spool->append(text); };
  return setup;
}

}  // namespace

Harness::Harness(const Instance& instance, Scoreboard& board, const Drive& drive)
    : protocol_(instance.protocol),
      interface_(instance.interface),
      board_(board),
      drive_(drive),
      spool_(drive.recording.spool != nullptr && !drive.recording.spool->full()
                 ? drive.recording.spool
                 : nullptr),
      has_unknowns_(instance.module.has_unknowns),
      is_watched_(spool_ != nullptr || has_unknowns_),
      pins_(instance.module, interface_, setup_for(instance, drive, spool_)),
      inputs_{instance.idle},
      noise_(drive.seed, 0),
      valid_({drive.seed, 1}),
      ready_({drive.seed, 2}),
      has_enable_(interface_.controls.enable),
      enable_({drive.seed, 3}),
      steady_(instance.steady) {}

// A simulator with unknown values is a process of its own, so this thread's time would miss it.
Seconds Harness::time_used() const {
  if (has_unknowns_) return watch_.elapsed();
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec);
}

// Real flip-flops are reset by the level of their reset, simulated ones by an edge. A reset that
// the design derives may be low from the start, so nothing is judged before the first clock edge.
void Harness::power_up() {
  const bool has_reset(interface_.controls.reset);
  inputs_.reset = true;
  pins_.set(inputs_);
  pins_.settle(false, now_);
  record(0, false);
  moment(kRise, true);
  next_cycle();
  // Without a reset, idle cycles must push the power-up state out.
  for (int i = 0; !has_reset && i < protocol_.max_latency; ++i) reset(Reset::held);
  if (!has_reset || !protocol_.clears_at_once) reset(Reset::held);
  pins_.model().count_assertions();
  reset(Reset::held);
  recover();
}

// A reset wins over everything, so in random traffic the other controls go on moving.
void Harness::reset(Reset kind) {
  const auto pulse = [this](std::uint64_t offset, bool clk) {
    inputs_.reset = true;
    moment(offset, clk);
    inputs_.reset = false;
    moment(offset + 1, clk);
  };
  inputs_.reset = kind == Reset::held || kind == Reset::held_with_start;
  inputs_.start = kind == Reset::held_with_start;
  if (random_traffic_) {
    inputs_.enable = !has_enable_ || noise_.below(2) == 0;
    inputs_.ready = noise_.below(2) == 0;
  }
  moment(0, false);
  if (kind == Reset::pulse_clk_low) pulse(2, false);
  moment(kRise, true);
  if (kind == Reset::pulse_clk_high) pulse(kRise + 2, true);
  inputs_.reset = inputs_.start = false;
  inputs_.enable = inputs_.ready = true;
  next_cycle();
}

void Harness::stall_at_random(bool scramble) {
  const dut::Inputs before = inputs_;
  inputs_.enable = false;
  for (; !enable_.draw(); ++held_up_) {
    if (scramble) {
      inputs_.start = noise_.below(2) == 0;
      inputs_.word = junk();
    }
    slow_clock();
  }
  inputs_ = before;
}

Word Harness::junk() {
  Word word = noise_.word(interface_.word_width());
  return steady_.mask.any() ? word.without(steady_.mask) | steady_.value : word;
}

void Harness::slow_clock() {
  moment(0, false);
  if (interface_.controls.clock || is_watched_) moment(kRise, true);
  next_cycle();
}

void Harness::moment(std::uint64_t offset, bool clk) {
  pins_.set(inputs_);
  pins_.set_out_ready(inputs_.ready);
  pins_.settle(clk, now_);
  now_.ready = pins_.in_ready();
  if (inputs_.reset) {
    board_.drop();
    judge_reset();
  } else if (judge(offset, clk) && has_unknowns_) {
    judge_unknowns(clk);
  }
  record(offset, clk);
}

void Harness::judge_unknowns(bool clk) {
  const dut::Outputs bits = pins_.unknowns();
  if (!bits.done && !bits.word.any()) return;
  dut::Step step;
  step.clk = clk;
  expect(step);
  std::string what;
  const auto values = values_of(interface_.outputs, bits.word & step.matters);
  for (std::size_t i = values.size(); i-- > 0;) {
    const auto& [name, width] = interface_.outputs[i];
    if (values[i].any())
      what = values[i].weight() == width ? name : bit_list(values[i]) + " of " + name;
  }
  if (bits.done && (step.expected.done || interface_.controls.start))
    what = interface_.controls.done.name;
  if (!what.empty()) board_.undriven(cycle_, "there is a U, X or Z on " + what);
}

void Harness::record(std::uint64_t offset, bool clk) {
  if (spool_ == nullptr) return;
  step_.clk = clk;
  step_.inputs = inputs_;
  step_.inputs.word = interface_.fed(inputs_.word);
  // What a rising edge of start/done brought stands until the next.
  if (inputs_.reset || offset == kRise || protocol_.kind != Protocol::Kind::start_done ||
      protocol_.packets) {
    step_.expected = {};
    step_.matters = 0;
    expect(step_);
  }
  if (cycle_ < drive_.recording.first_cycle || cycle_ > drive_.recording.last_cycle) return;
  step_.time = cycle_ * dut::kClockPeriod + offset;
  step_.frame = drive_.number_at(std::max<std::size_t>(board_.started(), 1) - 1);
  step_.got = now_;
  pins_.model().dump(step_.time);
  spool_->append(step_);
  if (spool_->full()) spool_ = nullptr;
}

void Harness::show(const Frame& frame, dut::Step& step) const {
  step.expected.word = frame.expected;
  if (board_.checks_data())
    step.matters = Word::ones(width_of(interface_.outputs)).without(frame.ignored);
}

void Harness::flag(Cause cause, std::size_t frame, const dut::Outputs& before) {
  board_.flag({cause, frame, cycle_, before, now_});
}

}  // namespace eccsim
