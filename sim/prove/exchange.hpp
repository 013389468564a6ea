// A machine behind its handshake. The words are symbols, but the controls are constants.
#pragma once

#include "protocol/handshake.hpp"
#include "prove/machine.hpp"

namespace eccsim::prove {

/// What plays cycles throws Error if the module breaks a rule of the handshake, or if its `valid`
/// or `ready` depends on a symbol.
class Exchange {
public:
  /// The arguments must outlive it. `word` is the one that the source holds, if it holds one.
  Exchange(Machine& machine, const Core& core, Handshake handshake = {}, Lits word = {},
           bool answered = true);

  /// Goes on from where `other` is, in a copy of its machine.
  Exchange(Machine& machine, Exchange other);

  /// Whether a word may be offered in the next cycle.
  [[nodiscard]] bool may_offer();

  /// The source offers it from the next cycle on.
  void offer(Lits word, bool answered);

  /// One enabled cycle. `idle` is on the pins unless the source holds a word.
  void cycle(const Lits& idle, bool ready);

  /// One cycle with the clock enable off; one in reset. Every other input is free.
  void stall();
  void reset(const Lits& word);

  /// Until every result is out and a word may be offered, with a sink that is ready.
  void flush();

  /// One frame, with nothing else in flight. Returns its result, if it has one.
  Lits play(const Lits& word, Transfer transfer);

  [[nodiscard]] const Handshake& handshake() const { return handshake_; }
  [[nodiscard]] const std::vector<Lits>& results() const { return results_; }
  /// The result that the last cycle showed, if the sink did not take it.
  [[nodiscard]] const std::optional<Lits>& waiting() const { return waiting_; }
  /// The input where the source has nothing to say.
  [[nodiscard]] Lits quiet_word() const;

private:
  [[nodiscard]] bool value_of(Lit lit, const dut::Control& pin) const;

  Machine* machine_;
  const Core* core_;
  Handshake handshake_;
  Lits word_;
  bool answered_;
  bool is_new_ = false;  // `word_` has yet to be offered
  std::vector<Lits> results_;
  std::optional<Lits> waiting_;
};

}  // namespace eccsim::prove
