// What a family claims of one of its cores.
#pragma once

#include "prove/machine.hpp"
#include "reference/linear.hpp"

namespace eccsim::prove {

/// A frame, bit by bit.
struct Wires {
  Lits payload;
  Lits clean;  ///< The core's input, before the flips.
  Lits flips;
  Lits result = {};
};

/// Something that holds from any state. Each function drives a machine, and returns the ways in
/// which that may go wrong.
struct Lemma {
  std::string name;  ///< Completes "that".
  std::function<Lits(Machine&)> from_any_state;
  /// Optional. The same after some cycles from power-up, so that a counterexample can be replayed.
  std::function<Lits(Machine&)> from_power_up = {};
  bool of_reset = false;  ///< It starts with a reset, which may come in the midst of anything.
};

/// Lemmas that extend a claim to runs of any length.
struct Induction {
  /// Every run is `first`, and then `moves` in any order. The lemmas may rely on the registers that
  /// those keep constant.
  Move first;
  std::vector<Move> moves;
  /// If there is a reset: one cycle of it with the rest after it, and a cycle that may be in reset.
  Move reset = {};
  Move any_cycle = {};
  std::vector<Lemma> lemmas = {};
  std::string covers = {};  ///< What is proved if they all hold, for a claim of several cycles,
  std::string beyond = {};  ///< and what is not, if they only hold from power-up.
};

/// A decoder's result, as its receiver takes it.
struct Reception {
  Lit accepted = kTrue;
  Lits misread = {};  ///< One of them is true if the data is not the payload.
};

/// The reference decoder at the far end of an encoder's link.
struct Receiver {
  /// Positions with a code of their own. It gets at most `detects` errors there.
  struct Lane {
    Word positions;
    int corrects = 0;
    int detects = 0;
  };

  linear::Code code;
  std::vector<Lane> lanes;
  int symbol_bits = 1;
  int most_errors = 0;
  bool flags_corrections = false;
};

/// Words that a handshake treats alike: any with these bits.
struct Offer {
  SteadyBits bits = {};
  Transfer transfer = Transfer::answered;
};

struct Property {
  CorePtr core;
  std::string instance;  ///< As PlanOptions::modules knows it.
  std::string title;     ///< Shared by the cores that make one result: "enc -> dec  (72,64,4)".

  std::string label = {};  ///< Sets it apart from other properties of its core.

  /// With more than one, the input is that many frames in a row from power-up, the first lowest.
  /// The claim is on the last one's result.
  int cycles = 1;

  // The clean input is `offset`, plus the row of each bit of the payload.
  std::vector<Word> rows = {};
  Word offset = {};
  /// Frames keep their payloads within these. A proof covers all payloads, or is unknown.
  std::vector<dut::Range> ranges = {};

  Word live = {};  ///< The positions that may flip.
  int symbol_bits = 1;
  int most_errors = 0;

  /// The ways in which the result may be wrong, for patterns of `weight` errors.
  std::function<Lits(Circuit&, const Wires&, int weight)> wrong = {};

  /// Optional. True for a pattern that gives a word which a lighter one gives on another payload.
  std::function<bool(const Word& flips)> excused = {};

  /// It belongs to the claim without errors. A pipeline gets one of its own.
  std::optional<Induction> induction = {};

  // For a proof that traffic on a handshake changes nothing.
  std::vector<Offer> offers = {{}};
  std::optional<Word> probe = {};    ///< A word whose result shows all that the core remembers.
  std::optional<Word> ignored = {};  ///< See unjudged(). By default, as for a clean frame.

  // For upsets, a decoder has the first and an encoder the second.
  std::function<Reception(Circuit&, const Wires&)> receive = {};  ///< It may throw Error.
  std::optional<Receiver> receiver = {};

  [[nodiscard]] Frame frame_of(const Word& payload, const Word& flips) const;
  /// That frame, clock by clock.
  [[nodiscard]] std::vector<Frame> frames_of(const Word& payload, const Word& flips) const;
  /// The bits of the result that no frame has judged.
  [[nodiscard]] Word unjudged() const;
  Wires wires_in(Circuit& circuit) const;
};

/// Adds the claim that the result is what the reference gives, which must be affine in the payload.
Property claim_affine(Property property);

/// For a core whose reference is affine in its first `payload_bits` inputs, as an encoder's is.
Property affine_property(const CorePtr& core, std::string instance, std::string title,
                         int payload_bits);

/// For a decoder whose outputs are its data and `valid`: it corrects `radius` flips of the
/// encoder's words, and rejects more.
Property decoder_property(const CorePtr& decoder, const Core& encoder, std::string title,
                          int radius, int most_flips);

/// For the encoder whose words a decoder_property() takes.
Property encoder_property(const CorePtr& encoder, const Property& decoder, int radius);

}  // namespace eccsim::prove
