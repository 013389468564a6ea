// Finds the worst outcome of one flip-flop, and proves that there is none worse.
#pragma once

#include "upset/judge.hpp"
#include "upset/samples.hpp"

namespace eccsim::upset {

/// What is known of one flip-flop. Each step of an Examiner goes on from there.
struct Dossier {
  std::size_t flop = 0;  ///< In Netlist::registers.
  int first = 0;         ///< The cycles of the script in which it is upset.
  int last = 0;
  FlipFlop found = {};
  std::vector<Harm> ceilings = {};  ///< For each of those cycles.
  bool hopeless = false;            ///< More time would not settle it.
  bool swept = false;               ///< Each pattern was tried on some payload.

  /// Of its worst outcome, if that is unsafe.
  struct Evidence {
    int at = 0;
    prove::Counterexample run;
    Word flips;                ///< On the link.
    std::optional<int> stray;  ///< The cycle of a result that no frame asked for,
    std::size_t slot = 0;      ///< or else the frame.
  };
  std::optional<Evidence> evidence = {};
};

/// One for each thread. The arguments must outlive it.
class Examiner {
public:
  using GiveUp = std::function<bool()>;

  Examiner(const Script& script, const ReferenceDecoder* decoder, std::uint64_t seed);

  /// Throws Error unless the clean frame comes through in every sample, without an upset.
  void check_baseline();

  /// Whether the frame with flips is proved to, as well.
  bool prove_baseline(const GiveUp& give_up);

  /// Comes first. If it gives up, the dossier stays blank.
  void sample(Dossier& dossier, const GiveUp& give_up);
  void prove(Dossier& dossier, const GiveUp& give_up);
  /// Where a proof did not end: every pattern, on random payloads.
  void sweep(Dossier& dossier, const GiveUp& give_up);

  /// The run with that upset. It lasts until the next call of any function.
  [[nodiscard]] Trace upset(std::size_t flop, int at);
  [[nodiscard]] Miter miter_of(Lits wrong) const;

private:
  using Search = std::function<prove::Decision(const Miter&)>;

  bool record(Dossier& dossier, int at, const Judge& judge, const Goal& goal,
              const prove::Counterexample& run) const;
  void note_lasting(Dossier& dossier, const Trace& trace);
  [[nodiscard]] Lits goals_above(const Judge& judge, Harm floor) const;
  bool rule_out(Dossier& dossier, int at, Judge& judge, Harm floor, const Search& search);
  bool stays_safe(Dossier& dossier, const Search& search);
  [[nodiscard]] Search proof(const GiveUp& give_up) const;

  const Script& script_;
  const ReferenceDecoder* decoder_;
  Circuit circuit_;
  Samples samples_;
};

}  // namespace eccsim::upset
