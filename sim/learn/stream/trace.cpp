#include "learn/stream/trace.hpp"

#include <algorithm>

#include "check/probe.hpp"
#include "learn/stream/ports.hpp"

namespace eccsim::stream {
namespace {

// In what it keeps, `done` says that a beat went in, and `ready` is off to end a trace.
class Player {
public:
  Player(Probe& probe, const Side& side, int quiet)
      : probe_(probe),
        module_(side.module()),
        wired_(side.interface()),
        format_(side.format()),
        timing_(format_.timing),
        quiet_(quiet) {
    wired_.outputs = module_->outputs;
    if (has_named_valid(side)) wired_.controls.done = control_of(valid_candidates(side).data());
  }

  void play(const Run& run) {
    constexpr int kResetCycles = 3;
    probe_.switch_on(*module_, wired_, dut::PowerUp::zeros);
    for (int i = 0; wired_.controls.reset && i < kResetCycles; ++i)
      probe_.clock({.word = format_.in.idle, .reset = true});
    for (int i = 0; !format_.continuous && i < kRestEdges; ++i) idle();
    bool is_alive = true;
    for (std::size_t i = 0; is_alive && i < run.frames.size(); ++i) {
      is_alive = send(run.frames[i], run.beats.value_or(format_.in.packing.beats()));
      const std::size_t left = run.frames.size() - 1 - i;
      if (left == 0 || (left > run.tight && !timing_.pushed)) rest(run.tight > 0 && left == 0);
    }
    probe_.keep({.ready = false});
  }

private:
  void clock(const Word& word, bool valid) {
    const dut::Outputs& now = probe_.clock({.word = word, .start = valid});
    still_ = now.word == last_.word ? still_ + 1 : 0;
    last_ = now;
    if (now.done || since_valid_) since_valid_ = now.done ? 0 : *since_valid_ + 1;
    probe_.keep({now.word, valid && (now.ready || !timing_.handshake)});
  }

  void idle() { clock(format_.in.idle, false); }

  // Returns false if the module never gets ready.
  bool wait_for_ready(const Word& word, bool valid) {
    constexpr int kLeastPatience = 4096;
    for (int i = 0; i < std::max(kLeastPatience, quiet_); ++i) {
      clock(word, valid);
      if (last_.ready) return true;
    }
    return false;
  }

  bool send(const Word& frame, int beats) {
    since_valid_.reset();
    if (wired_.controls.in_ready && !timing_.handshake && !wait_for_ready(format_.in.idle, false))
      return false;
    for (int i = 0; i < timing_.lead; ++i)
      clock(i == 0 ? format_.lead_pulse() : format_.in.idle, false);
    for (int beat = 0; beat < beats; ++beat) {
      if (!timing_.handshake) {
        clock(format_.beat_of(frame, beat), true);
      } else if (!wait_for_ready(format_.beat_of(frame, beat), true)) {
        return false;
      }
      for (int i = 1; i < timing_.interval; ++i) idle();
    }
    return true;
  }

  // With several frames in flight, a pause of `valid` says nothing.
  void rest(bool has_backlog) {
    constexpr int kAfterValid = 40;
    constexpr int kLongestOutput = 2048;  // beats more than went in
    const int beats = format_.in.packing.beats();
    if (timing_.pushed) {
      for (int cycles = 0; cycles < quiet_; cycles += beats * timing_.interval) send({}, beats);
      return;
    }
    still_ = 0;
    for (int i = 0;
         i < (has_backlog ? 4 : 1) * quiet_ + (beats + kLongestOutput) * timing_.interval; ++i) {
      idle();
      if (since_valid_ && !has_backlog
              ? std::min(i, *since_valid_) > kAfterValid + 2 * timing_.interval
              : still_ > quiet_)
        break;
    }
  }

  Probe& probe_;
  dut::ModulePtr module_;
  dut::Interface wired_;
  Format format_;
  Timing timing_;
  int quiet_;
  dut::Outputs last_;
  int still_ = 0;                   // cycles since an output changed
  std::optional<int> since_valid_;  // empty until it is on after the start of a frame
};

}  // namespace

std::vector<int> Trace::on(const Side& side, const Pin& pin) const {
  const int offset = side.map.offset_of(pin);
  std::vector<int> found;
  for (int cycle = 0; cycle < std::ssize(cycles); ++cycle) {
    if (cycles[cycle].word.test(offset) != pin.active_low) found.push_back(cycle);
  }
  return found;
}

std::vector<int> Trace::beats(const Side& side) const {
  if (side.timing.announce == Timing::Announce::valid)
    return on(side, *side.map.output(Role::valid));
  const Format format{.in = {side.in}, .out = {side.out}, .timing = side.timing};
  const std::vector<int> marked = side.timing.announce == Timing::Announce::mark
                                      ? on(side, *side.map.output(Role::first))
                                      : std::vector<int>();
  Announcer announcer(format);
  std::vector<int> found;
  for (int cycle = 0, beat = 0; cycle < std::ssize(cycles); ++cycle) {
    if (cycles[cycle].done) announcer.took(beat++ % side.in.beats(), cycle);
    if (announcer.shows(cycle, std::ranges::binary_search(marked, cycle))) found.push_back(cycle);
  }
  return found;
}

Symbols Trace::symbols(const Side& side, const Pin& pin, std::span<const int> beats) const {
  const int offset = side.map.offset_of(pin);
  const int lanes = side.out.lanes;
  const int bits = pin.width / lanes;
  Symbols found;
  found.reserve(beats.size() * lanes);
  for (const int cycle : beats) {
    for (int i = 0; i < lanes; ++i) {
      const int lane = side.out.low_first ? i : lanes - 1 - i;
      found.push_back(
          static_cast<galois::Element>(bits_at(cycles[cycle].word, offset + lane * bits, bits)));
    }
  }
  return found;
}

std::vector<Trace> Recorder::record(const Side& side, const std::vector<Run>& runs, int quiet) {
  // Making a model costs about as much as this many cycles.
  constexpr int kPowerUpCycles = 100;
  std::vector<Trace> traces(1);
  for (dut::Outputs& cycle : probe([&](Probe& bench) {
         Player player(bench, side, quiet);
         for (const Run& run : runs) player.play(run);
       })) {
    Trace& trace = traces.back();
    cycles_left_ -= cycle.ready ? 1 : kPowerUpCycles;
    if (cycle.done) trace.taken.push_back(static_cast<int>(trace.cycles.size()));
    if (cycle.ready) {
      trace.cycles.push_back(std::move(cycle));
    } else {
      traces.emplace_back();
    }
  }
  traces.pop_back();
  return traces;
}

std::vector<Pin> valid_candidates(const Side& side) {
  if (const Pin* known = side.map.output(Role::valid)) return {*known};
  std::multimap<int, Pin> ranked;
  for (Pin pin : side.map.outputs()) {
    if (pin.role != Role::open || pin.width != 1) continue;
    // The strobe of a status may be called valid too.
    const bool is_named = stream_meaning(pin) == Hint::valid;
    const bool of_status =
        pin.hints().has_any({Hint::status, Hint::error, Hint::count}) || has_word(pin, "stat");
    pin.role = Role::valid;
    pin.basis = is_named && !of_status ? Basis::named : Basis::guessed;
    pin.active_low = pin.hints().active_low();
    ranked.emplace(pin.basis == Basis::named ? 0 : 1, pin);
    pin.active_low = !pin.active_low;
    if (!is_named) ranked.emplace(2, pin);
  }
  std::vector<Pin> pins;
  for (const auto& [rank, pin] : ranked) pins.push_back(pin);
  return pins;
}

bool has_named_valid(const Side& side) {
  const std::vector<Pin> valids = valid_candidates(side);
  return !valids.empty() && valids[0].basis != Basis::guessed;
}

std::vector<Pin> data_candidates(const Side& side) {
  std::vector<Pin> pins = side.map.outputs();
  std::erase_if(pins, [&](const Pin& pin) {
    const bool is_result =
        pin.role == Role::data || pin.role == Role::codeword || pin.role == Role::mask;
    return pin.width != side.data_in().width || (pin.role != Role::open && !is_result);
  });
  return pins;
}

Side with_pin(Side side, const Pin& pin) {
  side.map.pin(pin.label()) = pin;
  return side;
}

std::optional<int> least(int from, int most, const std::function<bool(int)>& holds) {
  int low = from;
  int high = from;
  for (int step = 1; !holds(high); step *= 2) {
    if (high >= most) return {};
    low = high + 1;
    high = std::min(most, high + step);
  }
  while (low < high) {
    const int middle = (low + high) / 2;
    if (holds(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return high;
}

}  // namespace eccsim::stream
