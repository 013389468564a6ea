// The five outcomes, as circuits on the runs with and without an upset.
#pragma once

#include "prove/witness.hpp"
#include "upset/receiver.hpp"
#include "upset/script.hpp"

namespace eccsim::upset {

/// A result that the receiver gets.
struct Delivery {
  Lit when = kFalse;
  Lits result;
  Lits golden = {};            ///< The frame's result without the upset,
  const Slot* slot = nullptr;  ///< or null for a result that no frame asked for,
  int cycle = 0;               ///< and its cycle then.
};

/// If `lit` is true, the upset has this outcome or a worse one.
struct Goal {
  Harm outcome = Harm::masked;
  Lit lit = kFalse;
  std::size_t delivery = 0;
  Word flips = {};  ///< For an encoder, those on the link that it takes.
  /// It only may have the outcome: the encoder gives a word that has yet to be decoded.
  bool tentative = false;
};

/// The ways in which a frame with that many errors may go wrong without any upset.
Lits flaws_of(const Script& script, Circuit& circuit, const Slot& slot, int weight);

/// For one upset. The arguments must outlive it.
class Judge {
public:
  /// `decoder` is null unless the script is an encoder's.
  Judge(const Script& script, Circuit& circuit, const Trace& trace,
        const ReferenceDecoder* decoder);

  /// It changes with each call of learn().
  [[nodiscard]] const std::vector<Goal>& goals() const { return goals_; }
  [[nodiscard]] const Delivery& delivery_of(const Goal& goal) const {
    return deliveries_[goal.delivery];
  }

  /// Decodes the word that makes a tentative goal true, and gives that word a goal of its own.
  void learn(std::size_t goal, const prove::Witness& witness);

private:
  void add(Goal goal);
  void add_decoded(std::size_t index);
  [[nodiscard]] Lits evidence_in(const Delivery& delivery) const;
  [[nodiscard]] Lit differ(const Lits& a, const Lits& b) const;

  const Script& script_;
  Circuit& circuit_;
  const ReferenceDecoder* decoder_;
  std::vector<Delivery> deliveries_;
  std::vector<Goal> goals_;
};

}  // namespace eccsim::upset
