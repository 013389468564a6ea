// Packets of beats: where a message starts and ends, and which beats belong to it. The beats may
// cross the pins by any other protocol.
#pragma once

#include <optional>
#include <vector>

#include "dut/design.hpp"
#include "protocol/frame.hpp"
#include "support/rng.hpp"

namespace eccsim::packet {

enum class Start : std::uint8_t {
  reset,
  clear_alone,
  clear_with_word,  ///< The word that comes with the clear is the message's first.
  clear_over_word,  ///< It is dropped.
  after_last,
};

inline constexpr int kNoBytes = -1;

/// The inputs of one cycle; over a handshake, of one transfer.
struct Beat {
  Word data = {};
  std::uint64_t state = 0;  ///< A second word: the old CRC of a step, or a seed.
  int bytes = 0;            ///< Of a part of a word, 0 for a whole one, or kNoBytes.
  bool valid = true;
  bool reset = false;
  bool clear = false;
  bool last = false;
  bool ready = true;   ///< Of a stream that the module only listens to.
  bool shift = false;  ///< Without `valid`: the result shifts out.

  [[nodiscard]] bool passes() const { return valid && ready && !reset; }
};

using Script = std::vector<Beat>;

/// The framing pins of a module, and the moves that it can take. Pins that it lacks have no name.
struct Framing {
  dut::Control reset;
  dut::Control valid;
  dut::Control ready;
  dut::Control clear;
  dut::Control last;
  int data_bits = 0;
  int state_bits = 0;
  int sizes = 1;    ///< Of a last word: its bytes if a pin tells them, or else 1.
  int latency = 0;  ///< From a beat to its result, in beats.

  bool stateless = false;          ///< Each beat stands alone.
  bool ends_alone = false;         ///< A last beat is a bare strobe, and carries no word.
  std::vector<Start> starts = {};  ///< Those that must work, the plainest first.
  bool pauses = false;             ///< A message may go on after `valid` was off.
  bool takes_no_bytes = false;     ///< A beat may be empty.
  int gap = 0;                     ///< The idle cycles that it needs after a last word,
  int clear_gap = 0;               ///< and between any word and a clear.

  [[nodiscard]] bool is_step() const { return stateless; }
  /// A step without an old CRC: its word is a whole message.
  [[nodiscard]] bool is_one_word() const { return stateless && state_bits == 0; }
  [[nodiscard]] bool has(Start start) const;

  /// Whether the beat adds its word to a message; whether it may wipe out results on their way.
  [[nodiscard]] bool takes(const Beat& beat) const {
    return beat.passes() && (!beat.clear || has(Start::clear_with_word));
  }
  [[nodiscard]] bool wipes(const Beat& beat) const {
    return beat.reset || (beat.clear && !takes(beat));
  }
  [[nodiscard]] bool ends(const Beat& beat) const { return takes(beat) && (beat.last || !last); }

  [[nodiscard]] bool is_bare_strobe(const Beat& beat) const { return ends_alone && beat.last; }
  /// As Beat::bytes, for what the beat adds to its message.
  [[nodiscard]] int bytes_in(const Beat& beat) const {
    return is_bare_strobe(beat) ? kNoBytes : beat.bytes;
  }
  /// Of a message of so many words.
  [[nodiscard]] int beats_for(int words) const { return words + (ends_alone ? 1 : 0); }

  /// The start that a reset or a clear asks for. The module need not have it.
  [[nodiscard]] std::optional<Start> start_by(const Beat& beat) const;

  /// Whether a message is under way after this beat, if it was or was not before it.
  [[nodiscard]] bool is_open_after(const Beat& beat, bool open) const;

  /// Adds cycles that take no word, if the module can pause.
  void add_rest(Script& script, int cycles) const;

  /// Adds what goes before the first word, with time for earlier results. Returns whether that
  /// word needs `clear`.
  bool begin_message(Script& script, Start start) const;

  /// Adds `words` as a message. The last one has `bytes`.
  void add_message(Script& script, Start start, const std::vector<Word>& words,
                   int bytes = 0) const;

  /// From power-up, with every control drawn in every cycle, among the legal moves.
  [[nodiscard]] Script random_script(std::size_t cycles, Rng& rng) const;

  /// What the beat is to a handshake that answers just the last word, or `each` word.
  [[nodiscard]] Transfer transfer_of(const Beat& beat, bool each) const;
};

}  // namespace eccsim::packet
