// In a pipeline, every cycle but those of the two frames has a free word and a free start, so one
// run stands for all traffic. Any other core gets one earlier frame, and free words where it must
// ignore them. It then idles for as long as a frame takes, so that one which an upset began can
// end.
#include "upset/script.hpp"

#include "prove/sat.hpp"
#include "support/process.hpp"

namespace eccsim::upset {
namespace {

Moment moment_of(prove::Machine& machine, const Inventory& inventory) {
  Moment moment{machine.state(), machine.result(), machine.done(), {}};
  for (const std::string& flag : inventory.flags) {
    for (const Lit lit : machine.output(flag)) moment.flags.push_back(lit);
  }
  return moment;
}

}  // namespace

bool is_never_true(const Circuit& circuit, const Lits& lits) {
  constexpr Seconds kTimeout{0.5};
  const Stopwatch watch;
  const auto give_up = [&] { return watch.elapsed() > kTimeout; };
  return prove::solve(circuit, lits, give_up).kind == prove::Solution::Kind::none;
}

Script::Script(const prove::Property& tested, const dut::Netlist& gates, const Inventory& stock)
    : property(tested), netlist(gates), inventory(stock), machine(circuit, gates, interface()) {
  constexpr int kIdleCycles = 2;
  machine.reset(protocol());
  due = find_due();
  period = due + kIdleCycles;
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
  if (!protocol().pipelined) add_frame(0, machine.any_word());
  for (const auto& [start, wires] : slots) {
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
    running.settle(drives[cycle], false);
    golden.push_back(moment_of(running, inventory));
    running.take_edge();
    nets.push_back(running.nets());
  }
}

// A `done` that follows edge n shows in cycle n + 1.
int Script::find_due() const {
  if (protocol().fixed) return protocol().max_latency;
  if (protocol().pipelined) return protocol().max_latency + 1;
  Circuit scratch;
  prove::Machine trial(scratch, netlist, interface());
  trial.reset(protocol());
  const Lits word = trial.any_word();
  trial.clock({word, kTrue});
  Lit waiting = kTrue;
  for (int cycle = 1; cycle <= protocol().max_latency; ++cycle) {
    trial.clock({word});
    waiting = scratch.and_gate(waiting, negated(trial.done()));
    if (is_never_true(scratch, {waiting})) return cycle;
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
  drives[start] = {word, kTrue};
  for (int i = 1; i <= due && !protocol().pipelined && !protocol().strict; ++i)
    drives[start + i].word = word;
}

Trace Script::disturbed(Circuit& copy, int at, const Lits& state) const {
  Trace trace = golden;
  prove::Machine running = machine;
  running.move_to(copy);
  running.set_state(state);
  for (std::size_t cycle = at; cycle < trace.size() && running.state() != golden[cycle].state;
       ++cycle) {
    running.settle_like(nets[cycle]);
    trace[cycle] = moment_of(running, inventory);
    running.take_edge();
    put_constants(running);
  }
  return trace;
}

}  // namespace eccsim::upset
