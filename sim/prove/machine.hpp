// A netlist run clock by clock on symbols. Each cycle adds its gates to a circuit without state.
// Whatever the netlist does not fix becomes a fresh input of that circuit, so that a claim which
// holds for all inputs holds for each value that an x may take, at each of its uses.
#pragma once

#include <memory>

#include "check/core.hpp"
#include "circuit/circuit.hpp"
#include "dut/netlist.hpp"

namespace eccsim::prove {

/// The inputs of one cycle.
struct Drive {
  Lits word;
  Lit start = kFalse;
  Lit reset = kFalse;
  Lit enable = kTrue;
  Lit ready = kTrue;
};

/// The inputs of a circuit that no replay can choose, by what they stand for.
struct Unknowns {
  std::map<std::string, Lits> x;  ///< As the netlist names them.
  std::map<std::string, Lits> state;
};

/// A copy goes on from the same state, in the same circuit. The arguments must outlive it.
class Machine {
public:
  /// At power-up.
  Machine(Circuit& circuit, const dut::Netlist& netlist, const dut::Interface& interface);

  [[nodiscard]] Circuit& circuit() const { return *circuit_; }
  [[nodiscard]] Lits any_word() const { return circuit_->inputs(interface_->word_width()); }

  /// Any word that has these bits.
  [[nodiscard]] Lits any_word(const SteadyBits& steady) const;

  void settle(const Drive& drive, bool clk);
  /// Settles as a copy did whose nets() these were, with the same inputs and x's, but in its own
  /// state, and with any `start` that is given. Only the gates that a differing register reaches
  /// are built again.
  void settle_like(const Lits& nets, std::optional<Lit> start = {});
  void take_edge();
  /// Both, and returns the result just before the edge.
  Lits clock(const Drive& drive);

  /// As the driver does it. Without a reset, idle cycles push the power-up state out.
  void reset(const Protocol& protocol, const SteadyBits& steady = {});

  /// Any state, but for the registers whose entry is a constant.
  void forget(const Lits& constants);

  void set_state(Lits state) { state_ = std::move(state); }

  /// Goes on in a copy of its circuit.
  void move_to(Circuit& copy) { circuit_ = &copy; }

  /// As it last settled.
  Lits result();
  Lit done();
  Lit in_ready();
  Lits output(const std::string& port);

  [[nodiscard]] const Lits& state() const { return state_; }
  [[nodiscard]] const Lits& nets() const { return nets_; }
  [[nodiscard]] bool is_clocked(std::size_t flop) const { return clocked_[flop]; }
  [[nodiscard]] const std::vector<Lits>& words() const { return words_; }  ///< Of each clock().
  [[nodiscard]] const Unknowns& unknowns() const { return *unknowns_; }    ///< Of all copies.

private:
  Lit unknown_state(const std::string& what);
  Lit level_of(const dut::Control& output);
  Lit net(dut::Netlist::Net number);
  void set_inputs(const Drive& drive, bool clk);
  Lit function_of(const dut::Netlist::Gate& gate, int count, unsigned table);
  void find_clocked();

  Circuit* circuit_;
  const dut::Netlist* netlist_;
  const dut::Interface* interface_;
  std::shared_ptr<Unknowns> unknowns_ = std::make_shared<Unknowns>();
  std::vector<bool> clocked_;
  Lits state_;
  Lits nets_;
  std::vector<Lits> words_;
};

/// With every input free, the reset too.
Drive any_drive(const Machine& machine);

/// For each register, whether `done`, `ready` or a bit of the result outside `ignored` ever depends
/// on it.
std::vector<bool> observed_registers(Machine machine, const Word& ignored);

/// Some cycles, with symbols for whatever may vary in them.
using Move = std::function<void(Machine&)>;

/// For each register, the constant that it has after `first` from power-up, and keeps through any
/// sequence of `moves`. Where there is none, its entry is no constant.
Lits constant_registers(const dut::Netlist& netlist, const dut::Interface& interface,
                        const Move& first, const std::vector<Move>& moves);

}  // namespace eccsim::prove
