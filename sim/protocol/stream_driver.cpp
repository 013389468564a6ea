// The source, the sink and the monitor of a stream. The pins are read just before each rising edge.
// The monitor gathers the beats and the status of a frame into one result, so the scoreboard sees a
// frame as it does under any other protocol.
#include <fmt/format.h>

#include <utility>

#include "protocol/harness.hpp"

namespace eccsim::stream {
namespace {

// A frame from its first beat in, until its last beat and its status are out.
struct Flight {
  std::optional<std::size_t> frame;  // empty for zeros that only push results out
  WordBuilder result;
  std::vector<std::uint32_t> beat_cycles = {};
  std::vector<std::uint32_t> status_cycles = {};
  std::uint32_t latency = 0;
  std::uint32_t end = 0;  // the time of its last beat
  bool strobed = false;
};

class StreamDriver final : public Harness {
public:
  StreamDriver(const Instance& instance, Scoreboard& board, const Drive& drive)
      : Harness(instance, board, drive),
        format_(*instance.format),
        timing_(format_.timing),
        announcer_(format_),
        in_beats_(format_.in.packing.beats()),
        out_beats_(format_.out.packing.beats()),
        patience_(protocol_.timeout()),
        pin_count_(interface_.word_width()),
        result_bits_(width_of(format_.frame_outputs)),
        junk_pins_((timing_.idle_data ? format_.in.track_pins() : Word()) |
                   (timing_.idle_marks ? format_.in.mark_pins() : Word())),
        held_pins_(format_.out.track_pins() | format_.out.mark_pins()) {
    for (const StatusPin& status : format_.status) delay_ = std::max(delay_, status.delay);
  }

  void send(const Frame& frame) {
    const dut::Controls& controls = interface_.controls;
    // Nothing would tell the source that the sink holds a frame up.
    const bool is_blind = controls.out_ready && !controls.in_ready && random_traffic_;
    const bool overlaps = frame.overlap && !is_blind;
    while (filler_beat_ > 0 || (!overlaps && board_.busy())) idle();
    while (filler_beat_ > 0) idle();
    random_traffic_ = frame.random_traffic;
    if (!format_.continuous)
      next_beat_ = overlaps ? next_beat_ + frame.gap - 1 : std::max(next_beat_, edge() + frame.gap);
    if (board_.abandoned()) return;
    if (random_traffic_) plan_back_pressure();
    begin(frame);
    inputs_.word = format_.in.idle;
    const bool cut_short = frame.reset != Reset::none && frame.reset_delay == 0;
    const int beats = cut_short ? noise_.between(1, in_beats_) : in_beats_;
    for (int beat = 0; beat < beats && !board_.abandoned(); ++beat)
      put(frame.input, beat, board_.started() - 1);
  }

  void idle() {
    if (!timing_.pushed) return pause();
    put({}, filler_beat_, {});
    filler_beat_ = board_.abandoned() ? 0 : (filler_beat_ + 1) % in_beats_;
  }

  void recover() override {
    for (int i = 0; !format_.continuous && i < kRestEdges; ++i) pause();
  }

private:
  // Now and then the sink stops for as long as several frames take, which fills any buffer.
  void plan_back_pressure() {
    constexpr std::uint64_t kFramesPerStop = 8;
    constexpr int kLongestStop = 4;  // in latencies
    if (cycle_ < sink_wakes_ || noise_.below(kFramesPerStop) != 0) return;
    sink_stops_ = cycle_ + noise_.between(0, protocol_.max_latency);
    sink_wakes_ = sink_stops_ + noise_.between(1, kLongestStop * protocol_.max_latency);
  }

  void pause() {
    stall(true);
    inputs_.word = format_.in.idle;
    if (toggling_ != Toggling::never) inputs_.word ^= noise_.word(pin_count_) & junk_pins_;
    clock();
  }

  void put(const Word& input, int beat, std::optional<std::size_t> frame) {
    awaits_turn_ = true;
    while (edge() < next_beat_) pause();
    const bool may_pause = beat == 0 ? !format_.continuous : timing_.pauses;
    while (may_pause && random_traffic_ && !valid_.draw()) pause();
    awaits_turn_ = false;
    if (beat == 0) start_frame(frame);
    stall(true);
    inputs_.word = format_.beat_of(input, beat);
    inputs_.start = true;
    offered_ = beat;
    clock();
    while (offered_ && !board_.abandoned()) {
      stall(false);
      clock(!random_traffic_);
    }
    inputs_.start = false;
    inputs_.word = format_.in.idle;
    in_frame_ = beat + 1 < in_beats_;
    next_beat_ = edge() + std::max(timing_.interval - 1, in_frame_ ? 0 : timing_.gap);
  }

  void start_frame(std::optional<std::size_t> frame) {
    awaits_ready_ = interface_.controls.in_ready && !timing_.handshake;
    while (awaits_ready_ && !board_.abandoned()) pause();
    flights_.push_back({frame, WordBuilder(result_bits_)});
    flights_.back().latency = edge() + timing_.lead;
    flights_.back().beat_cycles.reserve(out_beats_);
    flights_.back().status_cycles.resize(format_.status.size());
    if (timing_.lead == 0) return;
    stall(true);
    inputs_.word = format_.lead_pulse();
    clock();
    for (int i = 1; i < timing_.lead; ++i) pause();
  }

  void clock(bool has_same_inputs = false) {
    inputs_.ready =
        !random_traffic_ || !interface_.controls.out_ready ||
        (timing_.lazy_sink ? is_held_
                           : ready_.draw() && (cycle_ < sink_stops_ || cycle_ >= sink_wakes_));
    if (is_watched_) return slow_clock();
    if (!has_same_inputs) {
      pins_.set(inputs_);
      pins_.set_out_ready(inputs_.ready);
    }
    pins_.settle(false);
    now_.done = pins_.done();
    now_.ready = pins_.in_ready();
    is_unread_ = true;
    judge_cycle();
    is_unread_ = false;
    pins_.settle(true);
    next_cycle();
  }

  // Most cycles have nothing on the outputs, so those are read only on demand.
  const Word& outputs() {
    if (std::exchange(is_unread_, false)) pins_.read(now_.word);
    return now_.word;
  }

  bool is_on(int pin) { return outputs().test(pin) != format_.out.idle.test(pin); }
  [[nodiscard]] std::uint32_t time() const { return timing_.free_output ? cycle_ : edge(); }

  bool judge(std::uint64_t /*offset*/, bool clk) override { return !clk && judge_cycle(); }

  [[gnu::always_inline]] bool judge_cycle() {
    if (board_.abandoned()) return false;
    if (is_watched_) expect_nothing();
    if (!inputs_.enable && !timing_.free_output) return false;
    const bool waits = offered_ || awaits_ready_ || (!in_frame_ && !timing_.pushed);
    if (inputs_.enable) watch_inputs();
    watch_beats();
    if (format_.strobe) watch_strobe();
    if (beats_done_ > 0) take_late_status();
    if (waits && (inputs_.ready || timing_.lazy_sink) && inputs_.enable) watch_progress();
    return true;
  }

  void watch_inputs() {
    awaits_ready_ = awaits_ready_ && !now_.ready;
    if (!offered_ || (timing_.handshake && !now_.ready)) return;
    announcer_.took(*offered_, time());
    offered_.reset();
    if (flights_.size() == 1) quiet_ = 0;
  }

  bool is_announced() {
    if (timing_.announce != Timing::Announce::mark) return now_.done;
    return is_on(std::ranges::find(format_.out.marks, Mark::first, &MarkPin::mark)->pin);
  }

  void watch_beats() {
    const bool shown = announcer_.shows(time(), is_announced());
    if (std::exchange(is_held_, false)) judge_hold(shown);
    if (!shown) return;
    if (beats_done_ == flights_.size()) return flag_stray(interface_.controls.done.name);
    Flight& flight = flights_[beats_done_];
    if (is_watched_) expect_beat(flight);
    is_held_ = !inputs_.ready;
    if (is_held_) {
      held_ = outputs();
    } else {
      take_beat(flight);
    }
  }

  void judge_hold(bool shown) {
    const Word changed = (outputs() ^ held_) & held_pins_;
    if (shown && !changed.any()) return;
    const Flight& flight = flights_.at(beats_done_);
    expected_.done = true;
    tell(Cause::hold, flight,
         fmt::format("{} did not hold beat {} until {} took it",
                     shown ? port_at(changed.positions()[0]) : interface_.controls.done.name,
                     flight.beat_cycles.size(), interface_.controls.out_ready.name));
  }

  void take_beat(Flight& flight) {
    const Link& out = format_.out;
    const auto beat = static_cast<int>(flight.beat_cycles.size());
    const Word& pins = outputs();
    for (int lane = 0; lane < out.packing.lanes; ++lane) {
      const auto symbol = out.packing.symbol_at(beat, lane);
      if (!symbol) continue;
      for (const Track& track : out.tracks)
        flight.result.add(out.place_of(track, *symbol),
                          bits_at(pins, track.pin + lane * track.bits, track.bits));
    }
    for (const auto& [mark, pin] : out.marks) {
      if (is_on(pin) != out.packing.has(mark, beat)) tell_mark(flight, pin, beat);
    }
    flight.beat_cycles.push_back(cycle_);
    if (beats_done_ == 0) quiet_ = 0;
    if (beat == 0) {
      flight.latency = edge() - flight.latency;
      take_status(flight, StatusPin::When::first_beat, 0);
    }
    if (beat + 1 < out_beats_) return;
    flight.end = time();
    ++beats_done_;
  }

  void watch_strobe() {
    if (std::exchange(strobe_on_, is_on(*format_.strobe)) || !strobe_on_) return;
    const auto flight = std::ranges::find(flights_, false, &Flight::strobed);
    if (flight == flights_.end()) return flag_stray(port_at(*format_.strobe));
    flight->strobed = true;
    take_status(*flight, StatusPin::When::strobe, 0);
  }

  void take_late_status() {
    for (std::size_t i = 0; i < beats_done_; ++i)
      take_status(flights_[i], StatusPin::When::last_beat, time() - flights_[i].end);
    while (beats_done_ > 0 && time() >= flights_[0].end + delay_ &&
           (!format_.strobe || flights_[0].strobed)) {
      if (flights_[0].frame) deliver(flights_[0]);
      flights_.pop_front();
      --beats_done_;
      quiet_ = 0;
    }
  }

  void take_status(Flight& flight, StatusPin::When when, std::uint32_t delay) {
    for (std::size_t i = 0; i < format_.status.size(); ++i) {
      const StatusPin& status = format_.status[i];
      if (status.when != when || std::cmp_not_equal(status.delay, delay)) continue;
      flight.result.add(status.lowest, bits_at(outputs(), status.pin, status.width));
      flight.status_cycles[i] = cycle_;
      if (is_watched_ && flight.frame) expect_status(board_.frame(*flight.frame), status);
    }
  }

  // A wrong result is placed in the cycle in which it first showed.
  void deliver(const Flight& flight) {
    const dut::Outputs result{flight.result.word(), true};
    const Word wrong = (result.word ^ board_.oldest().expected).without(board_.oldest().ignored);
    std::uint32_t cycle = cycle_;
    if (wrong.any()) {
      const auto [port, symbol] = first_difference(format_, wrong);
      cycle = symbol ? flight.beat_cycles.at(format_.out.packing.beat_of(*symbol))
                     : flight.status_cycles.at(port - format_.out.tracks.size());
    }
    board_.deliver(cycle, flight.latency, result);
  }

  void watch_progress() {
    if (!board_.busy() || (flights_.empty() && awaits_turn_)) quiet_ = 0;
    if (++quiet_ > patience_) give_up();
  }

  [[gnu::cold]] void give_up() {
    const dut::Controls& controls = interface_.controls;
    std::string what = controls.in_ready.name + " never took the frame";
    if (beats_done_ > 0) {
      what = port_at(format_.strobe.value_or(0)) + " never came";
    } else if (flights_.size() > (offered_ ? 1U : 0U)) {
      what =
          fmt::format("only {} of {} beats came out", flights_[0].beat_cycles.size(), out_beats_);
    }
    board_.lose({Cause::no_done, board_.finished(), cycle_, now_, now_,
                 fmt::format("{} (waited {} cycles)", what, patience_)});
  }

  [[gnu::cold]] void flag_stray(const std::string& port) {
    const Cause cause = board_.cause_of_stray();
    expected_.done = false;
    board_.flag({cause, board_.latest_finished(), cycle_, now_, now_,
                 (port.empty() ? "a mark" : port) +
                     (cause == Cause::reset_leak
                          ? " is on after a reset, before any new frame: a state bit is not reset"
                          : " is on, though every frame has had its result")});
  }

  [[gnu::cold]] void tell_mark(const Flight& flight, int pin, int beat) {
    tell(Cause::mark, flight,
         fmt::format("{} is {} in beat {}, of beats 0 to {}", port_at(pin),
                     is_on(pin) ? "on" : "off", beat, out_beats_ - 1));
  }

  [[gnu::cold]] void tell(Cause cause, const Flight& flight, std::string message) {
    if (flight.frame) board_.flag({cause, *flight.frame, cycle_, now_, now_, std::move(message)});
  }

  [[nodiscard]] std::string port_at(int pin) const {
    for (const dut::Port& port : interface_.outputs) {
      if ((pin -= port.width) < 0) return port.name;
    }
    return {};
  }

  void judge_reset() override {
    flights_.clear();
    announcer_ = Announcer(format_);
    beats_done_ = 0;
    filler_beat_ = quiet_ = 0;
    next_beat_ = 0;
    is_held_ = in_frame_ = false;
    strobe_on_ = true;
    expect_nothing();
  }

  void expect_nothing() {
    expected_ = {.done = now_.done};
    matters_ = 0;
  }

  [[gnu::cold]] void expect_beat(const Flight& flight) {
    expected_.done = true;
    if (!flight.frame) return;
    const Frame& frame = board_.frame(*flight.frame);
    const Link& out = format_.out;
    const auto beat = static_cast<int>(flight.beat_cycles.size());
    expected_.word |=
        out.symbols_at(frame.expected, beat) | ((out.marks_at(beat) ^ out.idle) & out.mark_pins());
    matters_ |=
        out.symbols_at(Word::ones(result_bits_).without(frame.ignored), beat) | out.mark_pins();
  }

  [[gnu::cold]] void expect_status(const Frame& frame, const StatusPin& status) {
    expected_.word |= frame.expected.slice(status.lowest, status.width) << status.pin;
    matters_ |= Word::ones(status.width).without(frame.ignored >> status.lowest) << status.pin;
  }

  // After a rising edge, the outputs have yet to be judged.
  void expect(dut::Step& step) const override {
    step.expected = step.clk ? dut::Outputs{.done = now_.done} : expected_;
    if (!step.clk) step.matters = matters_;
  }

  const Format& format_;
  const Timing timing_;
  Announcer announcer_;
  const int in_beats_;
  const int out_beats_;
  const int patience_;
  const int pin_count_;
  const int result_bits_;
  const Word junk_pins_;
  const Word held_pins_;
  int delay_ = 0;  // of the latest status

  // The source.
  std::optional<int> offered_;  // the beat on the pins, until it is taken
  std::uint32_t next_beat_ = 0;
  int filler_beat_ = 0;
  bool in_frame_ = false;
  bool awaits_turn_ = false;
  bool awaits_ready_ = false;

  // The sink and the monitor.
  std::uint32_t sink_stops_ = 0;
  std::uint32_t sink_wakes_ = 0;
  std::deque<Flight> flights_;
  std::size_t beats_done_ = 0;  // so many flights have all their beats
  bool is_unread_ = false;
  bool is_held_ = false;  // a beat was shown, and the sink did not take it
  Word held_;
  bool strobe_on_ = true;
  int quiet_ = 0;          // cycles without progress for which the module is to blame
  dut::Outputs expected_;  // for the waveform
  Word matters_;
};

}  // namespace

Seconds drive(const Instance& instance, std::span<const Frame> frames, Scoreboard& board,
              const Drive& drive) {
  return Harness::play<StreamDriver>(instance, frames, board, drive);
}

}  // namespace eccsim::stream
