// In a pipeline, every cycle but those of the two frames has a free word and a free start, so one
// run stands for all traffic. Any other core gets one earlier frame, and free words where it must
// ignore them. It then idles for as long as a frame takes, so that one which an upset began can
// end. The clock enable and the sink's ready are free too, but hold up each frame only a little.
#include "upset/script.hpp"

#include "prove/sat.hpp"
#include "support/process.hpp"

namespace eccsim::upset {

bool is_never_true(const Circuit& circuit, const Lits& lits) {
  constexpr Seconds kTimeout{0.5};
  const Stopwatch watch;
  const auto give_up = [&] { return watch.elapsed() > kTimeout; };
  return prove::solve(circuit, lits, give_up).kind == prove::Solution::Kind::none;
}

Script::Script(const prove::Property& tested, const dut::Netlist& gates, const Inventory& stock)
    : property(tested), netlist(gates), inventory(stock), machine(circuit, gates, interface()) {
  constexpr int kIdleCycles = 2;
  constexpr int kMostStalls = 2;
  machine.reset(protocol());
  due = find_due();
  const dut::Controls& controls = interface().controls;
  if ((controls.enable || controls.out_ready) && (protocol().pipelined || protocol().announced))
    stalls = kMostStalls;
  period = due + stalls + kIdleCycles;
  const int before = protocol().pipelined ? std::max(due, kIdleCycles) : period;
  first = period;
  slots = {{{first + before, property.wires_in(circuit)},
            {first + before + period, property.wires_in(circuit)}}};
  last = origin() + period - 1;
  std::ranges::fill(slots[1].wires.flips, kFalse);

  const bool has_start = static_cast<bool>(interface().controls.start);
  drives.resize(slots[1].start + period);
  for (prove::Drive& drive : drives)
    drive = {machine.any_word(), protocol().pipelined && has_start ? circuit.input() : kFalse};
  for (int cycle = protocol().pipelined ? 0 : first; cycle < origin(); ++cycle)
    free_controls(cycle);
  if (!protocol().pipelined) {
    add_frame(0, machine.any_word());
    add_stalls(0);
  }
  for (auto& [start, wires, due_in] : slots) {
    due_in = add_stalls(start);
    Lits word = wires.clean;
    for (std::size_t i = 0; i < word.size(); ++i)
      word[i] = circuit.xor_gate(word[i], wires.flips[i]);
    add_frame(start, word);
  }

  prove::Machine running = machine;
  for (int cycle = 0; cycle < std::ssize(drives); ++cycle) {
    if (!protocol().pipelined &&
        (cycle == first || cycle == slots[1].start || cycle + 1 == std::ssize(drives)))
      find_constants(running.state());
    put_constants(running);
    golden.push_back(next_moment(running, golden, [&](Lit start) {
      prove::Drive drive = drives[cycle];
      drive.start = start;
      running.settle(drive, false);
    }));
    running.take_edge();
    nets.push_back(running.nets());
  }
}

template <class Settle>
Moment Script::next_moment(prove::Machine& running, std::span<const Moment> before,
                           Settle settle) const {
  Circuit& gates = running.circuit();
  const auto cycle = static_cast<int>(before.size());
  const auto taken_in = [&](int at) {
    return gates.and_gate(gates.and_gate(before[at].start, before[at].in_ready), drives[at].enable);
  };
  Lit start = drives[cycle].start;
  if (protocol().kind == Protocol::Kind::valid_ready && cycle % period > 0)
    start = gates.and_gate(before.back().start, negated(taken_in(cycle - 1)));
  settle(start);
  Moment moment{running.state(), running.result(),   running.done(), {},
                start,           running.in_ready(), running.done()};
  if (protocol().kind == Protocol::Kind::valid_ready && !protocol().announced) {
    const int at = cycle - protocol().min_latency;
    moment.done =
        at == cycle ? gates.and_gate(start, moment.in_ready) : (at >= 0 ? taken_in(at) : kFalse);
  }
  moment.done =
      gates.and_gate(moment.done, gates.and_gate(drives[cycle].enable, drives[cycle].ready));
  for (const std::string& flag : inventory.flags) {
    for (const Lit lit : running.output(flag)) moment.flags.push_back(lit);
  }
  return moment;
}

void Script::free_controls(int cycle) {
  const dut::Controls& controls = interface().controls;
  if (stalls > 0 && controls.enable) drives[cycle].enable = moves.emplace_back(circuit.input());
  if (stalls > 0 && controls.out_ready) drives[cycle].ready = moves.emplace_back(circuit.input());
}

// Returns Slot::due_in.
Lits Script::add_stalls(int start) {
  Lits due_in(drives.size(), kFalse);
  Lits so_far(stalls + 1, kFalse);  // entry i: there have been i stalls
  so_far[0] = kTrue;
  for (int since = 0; since <= due + stalls; ++since) {
    prove::Drive& drive = drives[start + since];
    if (since > 0) free_controls(start + since);
    drive.enable = circuit.or_gate(drive.enable, so_far.back());
    drive.ready = circuit.or_gate(drive.ready, so_far.back());
    const Lit moving = circuit.and_gate(drive.enable, drive.ready);
    if (since >= due) due_in[start + since] = circuit.and_gate(so_far[since - due], moving);
    for (int i = stalls; i >= 0; --i)
      so_far[i] = circuit.mux(moving, i > 0 ? so_far[i - 1] : kFalse, so_far[i]);
  }
  return due_in;
}

// A `done` that follows edge n shows in cycle n + 1.
int Script::find_due() const {
  if (protocol().fixed()) return protocol().max_latency;
  if (protocol().pipelined) return protocol().max_latency + 1;
  Circuit scratch;
  prove::Machine trial(scratch, netlist, interface());
  trial.reset(protocol());
  const Lits word = trial.any_word();
  const bool valid_ready = protocol().kind == Protocol::Kind::valid_ready;
  Lit offering = kTrue;
  Lit waiting = kTrue;
  for (int cycle = 0; cycle <= protocol().max_latency; ++cycle) {
    trial.clock({word, offering});
    offering = scratch.and_gate(offering, negated(trial.in_ready()));
    if (cycle > 0 || valid_ready) waiting = scratch.and_gate(waiting, negated(trial.done()));
    if (is_never_true(scratch, {waiting, offering}))
      return cycle + (protocol().announced ? 0 : protocol().min_latency);
  }
  return protocol().max_latency + 1;
}

// If a core's latency depends on the word, so does each gate of its control logic, even once it is
// idle again. Every later cycle would drag that frame along.
void Script::find_constants(const Lits& state) {
  Rng rng(23, 0);
  std::vector<std::uint64_t> values(circuit.size());
  for (std::uint64_t& value : values) value = rng.next() << 1;
  circuit.evaluate(values);
  for (const Lit lit : state) {
    const std::uint64_t seen = value_of(values, lit);
    if (lit > kTrue && (seen == 0 || seen == ~0ULL) &&
        is_never_true(circuit, {lit ^ constant(seen != 0)}))
      constants_[lit] = constant(seen != 0);
  }
}

void Script::put_constants(prove::Machine& running) const {
  if (constants_.empty()) return;
  Lits state = running.state();
  for (Lit& lit : state) {
    if (const auto found = constants_.find(lit); found != constants_.end()) lit = found->second;
  }
  running.set_state(std::move(state));
}

void Script::add_frame(int start, const Lits& word) {
  drives[start].word = word;
  drives[start].start = kTrue;
  for (int i = 1; i <= due + stalls && !protocol().pipelined && !protocol().strict; ++i)
    drives[start + i].word = word;
}

Trace Script::disturbed(Circuit& copy, int at, const Lits& state) const {
  Trace trace = golden;
  prove::Machine running = machine;
  running.move_to(copy);
  running.set_state(state);
  // The source of valid/ready follows the module, so it too may differ from the golden run.
  const auto differs = [&](std::size_t cycle) {
    return running.state() != golden[cycle].state || protocol().kind == Protocol::Kind::valid_ready;
  };
  for (std::size_t cycle = at; cycle < trace.size() && differs(cycle); ++cycle) {
    trace[cycle] = next_moment(running, std::span(trace).first(cycle),
                               [&](Lit start) { running.settle_like(nets[cycle], start); });
    running.take_edge();
    put_constants(running);
  }
  return trace;
}

}  // namespace eccsim::upset
