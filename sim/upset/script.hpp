// The run in which upsets happen, as one circuit: a reset, earlier traffic, the frame with its
// flips, and then a clean frame. An upset is the same run with one register's output negated in one
// cycle, and it shares every gate that the upset does not reach.
#pragma once

#include "prove/property.hpp"
#include "upset/inventory.hpp"

namespace eccsim::upset {

/// By a short call of the SAT solver, for shortcuts that nothing depends on. False if it cannot
/// tell.
bool is_never_true(const Circuit& circuit, const Lits& lits);

/// One cycle, just before its rising edge.
struct Moment {
  Lits state;
  Lits result;
  Lit done = kTrue;  ///< A result passes to the receiver.
  Lits flags;
  // For valid/ready, whose source follows the module, and for the waveform.
  Lit start = kFalse;
  Lit in_ready = kTrue;
  Lit done_pin = kTrue;
};

using Trace = std::vector<Moment>;

/// A frame that is judged.
struct Slot {
  int start = 0;
  prove::Wires wires = {};
  Lits due_in = {};  ///< In a pipeline, for each cycle: whether stalls have put its result there.
};

/// Cycles count from the end of the reset.
struct Script {
  /// The arguments must outlive it.
  Script(const prove::Property& tested, const dut::Netlist& gates, const Inventory& stock);

  const prove::Property& property;
  const dut::Netlist& netlist;
  const Inventory& inventory;
  Circuit circuit;
  prove::Machine machine;

  int due = 0;     ///< From a frame's start to the last cycle in which its result may show,
  int stalls = 0;  ///< and the cycles by which the clock enable or the sink may put that off.
  int period = 0;  ///< From one start to the next, for a core that takes a frame at a time.
  int first = 0;   ///< Upsets come in these cycles,
  int last = 0;
  std::array<Slot, 2> slots;  ///< around the first of these.

  std::vector<prove::Drive> drives;
  Lits moves;              ///< The inputs of the circuit that, if all are true, allow no stall.
  Trace golden;            ///< Without an upset.
  std::vector<Lits> nets;  ///< In each cycle of that.

  [[nodiscard]] int origin() const { return slots[0].start; }
  [[nodiscard]] const Protocol& protocol() const { return property.core->protocol; }
  [[nodiscard]] const dut::Interface& interface() const { return property.core->interface; }

  /// The run in which the state is `state` in cycle `at`. `copy` began as a copy of `circuit`.
  [[nodiscard]] Trace disturbed(Circuit& copy, int at, const Lits& state) const;

private:
  [[nodiscard]] int find_due() const;
  void find_constants(const Lits& state);
  void put_constants(prove::Machine& running) const;
  void add_frame(int start, const Lits& word);
  void free_controls(int cycle);
  Lits add_stalls(int start);
  /// The moment of the cycle after `before`. `settle` gets the start, and settles the machine.
  template <class Settle>
  Moment next_moment(prove::Machine& running, std::span<const Moment> before, Settle settle) const;

  std::map<Lit, Lit> constants_;  // gates that are proved to be one
};

}  // namespace eccsim::upset
