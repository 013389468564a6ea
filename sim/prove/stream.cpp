// With its controls fixed, an encoder is affine over GF(2). So each register is kept as a sum of
// payload bits, and one cycle's gates take those sums to the next. No circuit ever holds more than
// that cycle. Only an encoder that is not affine is unrolled whole, for SAT to find out where.
#include "prove/stream.hpp"

#include <algorithm>
#include <utility>

#include "prove/sums.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"

namespace eccsim::prove {
namespace {

// Plays one frame, as the driver would. A machine of either kind settles, gives its outputs as
// values of some type, and takes the edge.
template <class Value>
class FramePlayer {
public:
  struct Seen {
    bool done = false;
    bool ready = true;
    std::vector<Value> outputs = {};
  };

  /// One cycle, with the pins of a beat if it has one.
  using Clock = std::function<Seen(const Word& pins, std::optional<int> beat)>;
  using Level = std::function<bool(const Value&)>;

  FramePlayer(const Core& core, Clock clock, Level level_of)
      : core_(core),
        format_(*core.format),
        announcer_(format_),
        clock_(std::move(clock)),
        level_of_(std::move(level_of)),
        result_(width_of(format_.frame_outputs)) {}

  std::vector<Value> run() {
    const stream::Timing& timing = format_.timing;
    if (core_.interface.controls.in_ready && !timing.handshake) {
      while (!cycle(format_.in.idle, {})) continue;
    }
    for (int i = 0; i < timing.lead; ++i)
      cycle(i == 0 ? format_.lead_pulse() : format_.in.idle, {});
    for (int beat = 0; beat < format_.in.packing.beats(); ++beat) {
      while (!cycle(format_.beat_of({}, beat), beat) && timing.handshake) continue;
      for (int i = 1; i < timing.interval; ++i) cycle(format_.in.idle, {});
    }
    const std::uint32_t rested = edge_ + timing.gap;
    while (beats_ < format_.out.packing.beats()) cycle(format_.in.idle, {});
    for (int i = 0; !format_.continuous && (i < kRestEdges || edge_ < rested); ++i)
      cycle(format_.in.idle, {});
    return result_;
  }

private:
  // Returns whether it was ready.
  bool cycle(const Word& pins, std::optional<int> beat) {
    throw_if_interrupted();
    if (std::cmp_greater(edge_, 2 * core_.protocol.timeout() + format_.timing.gap))
      throw Error("the netlist does not end its frame");
    const Seen seen = clock_(pins, beat);
    if (beat && (seen.ready || !format_.timing.handshake)) announcer_.took(*beat, edge_);
    if (announcer_.shows(edge_++, seen.done)) take_beat(seen.outputs);
    return seen.ready;
  }

  void take_beat(const std::vector<Value>& outputs) {
    const stream::Link& out = format_.out;
    if (beats_ == out.packing.beats()) throw Error("the netlist gives too many beats");
    for (const auto& [mark, pin] : out.marks) {
      if (level_of_(outputs[pin]) != (out.packing.has(mark, beats_) != out.idle.test(pin)))
        throw Error("a mark of the netlist is wrong in beat {}", beats_);
    }
    const stream::Track& track = out.tracks[0];
    for (int lane = 0; lane < out.packing.lanes; ++lane) {
      if (const auto symbol = out.packing.symbol_at(beats_, lane))
        std::copy_n(outputs.begin() + track.pin + lane * track.bits, track.bits,
                    result_.begin() + out.place_of(track, *symbol));
    }
    ++beats_;
  }

  const Core& core_;
  const stream::Format& format_;
  stream::Announcer announcer_;
  Clock clock_;
  Level level_of_;
  std::vector<Value> result_;
  std::uint32_t edge_ = 0;
  int beats_ = 0;
};

[[noreturn]] void refuse_control() {
  throw Error("its handshake may depend on its data, or on a register that no reset sets");
}

// The inputs of a cycle. `lit_of` gives each bit of the payload that is in its beat.
Drive drive_for(const Machine& machine, const Core& core, const Word& pins, std::optional<int> beat,
                const std::function<Lit(int)>& lit_of) {
  const stream::Link& in = core.format->in;
  const stream::Track& track = in.tracks[0];
  Drive drive{constants_of(pins, core.interface.word_width()), constant(beat.has_value())};
  for (int i = 0; i < in.packing.lanes * track.bits; ++i) {
    const auto symbol = beat ? in.packing.symbol_at(*beat, i / track.bits) : std::nullopt;
    if (symbol) drive.word[track.pin + i] = lit_of(in.place_of(track, *symbol) + i % track.bits);
    if (!beat && core.format->timing.idle_data && !core.format->continuous)
      drive.word[track.pin + i] = machine.circuit().input();
  }
  return drive;
}

void reset_stream(Machine& machine, const Core& core) {
  constexpr int kResetEdges = 3;
  const Lits idle = constants_of(core.format->in.idle, core.interface.word_width());
  for (int i = 0; core.interface.controls.reset && i < kResetEdges; ++i)
    machine.clock({.word = idle, .reset = kTrue});
  for (int i = 0; !core.format->continuous && i < kRestEdges; ++i) machine.clock({idle});
}

struct Summed {
  std::vector<Word> result;  // as Sums has them
  Lits state;
};

// From a state as Machine::forget() takes it, or else from a reset.
Summed sum_frame(const dut::Netlist& netlist, const Core& core, const Lits* start) {
  Circuit circuit;
  Machine machine(circuit, netlist, core.interface);
  if (start == nullptr) reset_stream(machine, core);
  Sums sums(circuit, core.word_width());
  std::vector<Word> state;
  for (const Lit lit : start == nullptr ? machine.state() : *start)
    state.push_back(lit <= kTrue ? Word(lit) : sums.new_term());
  const auto level_of = [](const Word& sum) {
    if (sum.bit_width() > 1) refuse_control();
    return sum.any();
  };
  const auto clock = [&](const Word& pins, std::optional<int> beat) {
    sums.restart();
    Lits lits;
    for (const Word& sum : state) lits.push_back(sums.lit_for(sum));
    machine.set_state(lits);
    machine.settle(drive_for(machine, core, pins, beat,
                             [&](int bit) { return sums.lit_for(Word::unit(bit + 1)); }),
                   false);
    FramePlayer<Word>::Seen seen{
        .done = core.interface.controls.done && level_of(sums.of(machine.done())),
        .ready = level_of(sums.of(machine.in_ready()))};
    for (const Lit lit : machine.result()) seen.outputs.push_back(sums.of(lit));
    machine.take_edge();
    for (std::size_t i = 0; i < state.size(); ++i) state[i] = sums.of(machine.state()[i]);
    return seen;
  };
  Summed summed{FramePlayer<Word>(core, clock, level_of).run(), {}};
  for (const Word& sum : state)
    summed.state.push_back(sum.bit_width() > 1 ? ~Lit{0} : constant(sum.any()));
  return summed;
}

bool is_affine(const Summed& frame, const Core& core) {
  return std::ranges::all_of(
      frame.result, [&](const Word& sum) { return sum.bit_width() <= core.word_width() + 1; });
}

// Circuit::sum() makes equal sums the very same gates, so a right bit cancels with the reference's.
Lits gates_for(const std::vector<Word>& result, Circuit& circuit, const Lits& payload) {
  Lits lits;
  for (const Word& sum : result) {
    Lit lit = constant(sum.test(0));
    for (const int term : (sum >> 1).positions()) lit = circuit.xor_gate(lit, payload[term]);
    lits.push_back(lit);
  }
  return lits;
}

Unrolled unroll_whole(Circuit& circuit, const dut::Netlist& netlist, const Core& core,
                      const Lits& payload) {
  // The sums of affine simulation would fill the memory.
  constexpr std::size_t kMostGatesTimesBits = 400'000'000;
  Machine machine(circuit, netlist, core.interface);
  reset_stream(machine, core);
  const auto level_of = [](Lit lit) {
    if (lit > kTrue) refuse_control();
    return lit == kTrue;
  };
  const auto clock = [&](const Word& pins, std::optional<int> beat) {
    if (circuit.size() * payload.size() > kMostGatesTimesBits)
      throw Error("it is not affine in its payload, and is too large to unroll whole");
    machine.settle(drive_for(machine, core, pins, beat, [&](int bit) { return payload[bit]; }),
                   false);
    FramePlayer<Lit>::Seen seen{level_of(machine.done()), level_of(machine.in_ready()),
                                machine.result()};
    machine.take_edge();
    return seen;
  };
  Lits result = FramePlayer<Lit>(core, clock, level_of).run();
  return {.result = std::move(result), .unknowns = machine.unknowns()};
}

// Whether `wide` stands for all that `state` does.
bool covers(const Lits& wide, const Lits& state) {
  return std::ranges::equal(wide, state, [](Lit a, Lit b) { return a > kTrue || a == b; });
}

}  // namespace

States states_between_frames(const Property& property, const dut::Netlist& netlist,
                             const std::function<bool()>& give_up) {
  constexpr std::size_t kExactStates = 2;
  const Core& core = *property.core;
  if (core.format->continuous) throw Error("its frames never pause");
  Circuit scratch;
  Machine machine(scratch, netlist, core.interface);
  reset_stream(machine, core);
  std::vector<Lits> states = {machine.state()};
  while (!give_up()) {
    Summed frame = sum_frame(netlist, core, &states.back());
    if (!is_affine(frame, core))
      throw Error("its result is no sum of the bits of its payload alone");
    if (std::ranges::any_of(states, [&](const Lits& known) { return covers(known, frame.state); }))
      return {states, states};
    // What still differs from frame to frame, such as a count of them, may have any value.
    for (std::size_t i = 0; states.size() >= kExactStates && i < frame.state.size(); ++i) {
      if (frame.state[i] != states.back()[i]) frame.state[i] = ~Lit{0};
    }
    states.push_back(frame.state);
  }
  throw Error("there was no time to list its states");
}

Unrolled unroll_stream(Circuit& circuit, const dut::Netlist& netlist, const Core& core,
                       const Lits& payload, const std::vector<Lits>& states) {
  const Summed first = sum_frame(netlist, core, states.empty() ? nullptr : states.data());
  if (!is_affine(first, core)) return unroll_whole(circuit, netlist, core, payload);
  Lits result = gates_for(first.result, circuit, payload);
  for (std::size_t i = 1; i < states.size(); ++i) {
    const Lits other = gates_for(sum_frame(netlist, core, &states[i]).result, circuit, payload);
    const Lit select = circuit.input();
    for (std::size_t bit = 0; bit < result.size(); ++bit)
      result[bit] = circuit.mux(select, result[bit], other[bit]);
  }
  return {.result = result};
}

}  // namespace eccsim::prove
