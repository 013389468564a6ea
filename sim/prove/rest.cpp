// A start/done module is at rest whenever a word may start. If some registers always have the same
// values then, a claim from any state with those values holds for every word of every run. This
// looks for the most such registers: it starts from those that a reset leaves constant, and drops
// each one that idling, a frame or a later reset can leave otherwise.
#include "prove/decide.hpp"
#include "prove/pipeline.hpp"
#include "prove/traffic.hpp"
#include "prove/witness.hpp"
#include "support/error.hpp"

namespace eccsim::prove {
namespace {

class RestSearch {
public:
  RestSearch(const Property& property, const dut::Netlist& netlist,
             const std::function<bool()>& give_up)
      : property_(property),
        core_(*property.core),
        give_up_(give_up),
        base_(circuit_, netlist, core_.interface) {
    Machine first = base_;
    first.reset(core_.protocol);
    rest_ = first.state();
  }

  Lits run() {
    const std::size_t size = circuit_.size();
    for (bool dropped = true; dropped; circuit_.truncate(size)) {
      moved_.assign(rest_.size(), kFalse);
      strays_.clear();
      add_idle_cycle();
      add_frame();
      if (core_.interface.controls.reset) add_reset();
      dropped = drop_moved_registers();
      if (!dropped && may_be_true(strays_))
        throw Error("induction does not show that {} comes only once for each word",
                    core_.interface.controls.done.name);
    }
    if (core_.interface.controls.enable) {
      Machine machine = in_any_state();
      if (may_be_true(stall_lemma(core_, property_.unjudged()).from_any_state(machine)))
        throw Error("induction does not show that nothing moves in a stall");
    }
    return rest_;
  }

private:
  [[nodiscard]] Machine at_rest() const {
    Machine machine = base_;
    machine.forget(rest_);
    return machine;
  }

  [[nodiscard]] Machine in_any_state() const {
    Machine machine = base_;
    machine.forget(Lits(rest_.size(), kTrue + 1));
    return machine;
  }

  void must_rest(const Machine& machine, Lit when) {
    for (std::size_t i = 0; i < rest_.size(); ++i) {
      if (rest_[i] <= kTrue)
        moved_[i] =
            circuit_.or_gate(moved_[i], circuit_.and_gate(when, machine.state()[i] ^ rest_[i]));
    }
  }

  void idle(Machine& machine) {
    machine.clock({machine.any_word()});
    strays_.push_back(machine.done());
  }

  void add_idle_cycle() {
    Machine machine = at_rest();
    idle(machine);
    must_rest(machine, kTrue);
  }

  // A word that never gets its `done` is left to the claims, which promise that for some words
  // only.
  void add_frame() {
    Machine machine = at_rest();
    const Lits word = machine.any_word();
    machine.clock({word, kTrue});
    strays_.push_back(machine.done());
    Lit waiting = kTrue;
    for (unsigned cycle = 1; cycle <= core_.protocol.max_latency + 1U; ++cycle) {
      machine.clock({word});
      const Lit ends = circuit_.and_gate(waiting, machine.done());
      waiting = circuit_.and_gate(waiting, negated(ends));
      if (ends == kFalse) continue;
      // The next start may come at the third edge after the one that brought `done`.
      Machine after = machine;
      after.clock({after.any_word()});
      strays_.push_back(circuit_.and_gate(ends, after.done()));
      must_rest(after, ends);
      if (!may_be_true({waiting})) break;
    }
  }

  void add_reset() {
    Machine machine = in_any_state();
    Drive drive = any_drive(machine);
    drive.reset = kTrue;
    machine.clock(drive);
    for (int i = 1; i < kRestEdges; ++i) idle(machine);
    must_rest(machine, kTrue);
  }

  [[nodiscard]] std::optional<Counterexample> may_be_true(const Lits& lits) const {
    Decision decision = decide({&circuit_, {}, lits}, {.give_up = give_up_});
    if (!decision.finished && !decision.counterexample)
      throw Error("there was no time for all its states");
    return std::move(decision.counterexample);
  }

  bool drop_moved_registers() {
    const auto found = may_be_true(moved_);
    if (!found) return false;
    const Miter miter{&circuit_, {}, moved_};
    for (const int i : Witness(miter, *found).word_at(moved_).positions()) rest_[i] = kTrue + 1;
    return true;
  }

  const Property& property_;
  const Core& core_;
  const std::function<bool()>& give_up_;
  Circuit circuit_;
  Machine base_;
  Lits rest_;    // a constant for each register that may still have one
  Lits moved_;   // for each register, whether some move leaves it with another value
  Lits strays_;  // each `done` that no word asked for
};

}  // namespace

States prove_return_to_rest(const Property& property, const dut::Netlist& netlist,
                            const std::function<bool()>& give_up) {
  const Lits rest = RestSearch(property, netlist, give_up).run();
  return {{rest}, {rest}};
}

}  // namespace eccsim::prove
