// What a family claims of one of its cores.
#pragma once

#include "check/core.hpp"
#include "prove/circuit.hpp"

namespace eccsim::prove {

/// A frame, bit by bit.
struct Wires {
  Lits payload;
  Lits clean;  ///< The core's input, before the flips.
  Lits flips;
  Lits result = {};
};

struct Subject {
  CorePtr core;
  std::string instance;  ///< As PlanOptions::modules knows it.
  std::string title;     ///< Shared by the cores that make one result: "enc -> dec  (72,64,4)".

  std::string label = {};  ///< Sets it apart from other subjects of its core.

  /// With more than one, the input is that many frames in a row from power-up, the first lowest.
  /// The claim is on the last one's result.
  int cycles = 1;

  // The clean input is `offset`, plus the row of each bit of the payload.
  std::vector<Word> rows = {};
  Word offset = {};

  Word live = {};  ///< The positions that may flip.
  int symbol_bits = 1;
  int most_errors = 0;

  /// The ways in which the result may be wrong, for patterns of `weight` errors.
  std::function<Lits(Circuit&, const Wires&, int weight)> wrong = {};

  /// Optional. True for a pattern that gives a word which a lighter one gives on another payload.
  std::function<bool(const Word& flips)> excused = {};

  [[nodiscard]] Frame frame_of(const Word& payload, const Word& flips) const;
  /// That frame, clock by clock.
  [[nodiscard]] std::vector<Frame> frames_of(const Word& payload, const Word& flips) const;
  Wires wires_in(Circuit& circuit) const;
};

/// Adds the claim that the result is what the reference gives, which must be affine in the payload.
Subject claim_affine(Subject subject);

/// For a core whose reference is affine in its first `payload_bits` inputs, as an encoder's is.
Subject affine_subject(const CorePtr& core, std::string instance, std::string title,
                       int payload_bits);

/// For a decoder whose outputs are its data and `valid`: it corrects `radius` flips of the
/// encoder's words, and rejects more.
Subject decoder_subject(const CorePtr& decoder, const Core& encoder, std::string title, int radius,
                        int most_flips);

}  // namespace eccsim::prove
