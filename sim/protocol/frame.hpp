#pragma once

#include <cstdint>

#include "protocol/protocol.hpp"
#include "reference/word.hpp"

namespace eccsim {

/// What the input pins do after a frame's start.
enum class Toggling : std::uint8_t {
  never,
  when_idle,  ///< They change once `done` has come and gone.
  at_once,
};

/// A reset that follows a frame's start.
enum class Reset : std::uint8_t {
  none,
  held,             ///< Low over one rising edge.
  held_with_start,  ///< The same, with `start` high, which must be ignored.
  pulse_clk_low,    ///< Low for a moment between two clock edges.
  pulse_clk_high,
};

/// What a frame does. Only packets have frames that are not answered.
enum class Transfer : std::uint8_t {
  answered,  ///< It offers a word, and gets a result.
  silent,    ///< It offers a word, and gets none.
  pause,     ///< One cycle that offers nothing.
  command,   ///< The same with a pin such as a clear, once the words before it are through.
  reset,
};

/// Bits of the input word that are controls, and so keep a value while the rest is junk.
struct SteadyBits {
  Word mask = {};
  Word value = {};
};

/// One start, and what came of it.
struct Frame {
  // A suite sets these.
  Word input = {};
  Word sent = {};                  ///< For a decoder: the payload behind `input`,
  Word flips = {};                 ///< and the bits in which `input` differs from its codeword.
  std::uint16_t flip_count = 0;    ///< Of bits, or of symbols for a code that counts those.
  std::uint16_t gap = kRestEdges;  ///< Edges from the last `done` to this start,
  bool overlap = false;            ///< or, if this is set, from the last start.
  /// Until the next frame, `valid`, the clock enable and `ready` are drawn in each cycle.
  bool random_traffic = false;
  Toggling toggling = Toggling::never;
  Reset reset = Reset::none;
  std::uint32_t reset_delay = 0;  ///< Whole cycles between the start and the reset.

  // The scoreboard sets these.
  static constexpr std::uint32_t kNoDone = UINT32_MAX;
  std::uint32_t latency = kNoDone;
  std::uint32_t start_cycle = 0;  ///< Without the cycles in which the module was held up.
  std::uint16_t causes = 0;       ///< A bit for each Cause that it finds.
  Word got = {};

  // The reference sets these.
  Transfer transfer = Transfer::answered;
  Word expected = {};
  Word ignored = {};  ///< The bits of the result at which any value will do.

  /// Back to the defaults, several times quicker than an assignment.
  void clear() {
    Word::clear(input, sent, flips, got, expected, ignored);
    flip_count = causes = 0;
    reset_delay = start_cycle = 0;
    gap = kRestEdges;
    overlap = random_traffic = false;
    transfer = Transfer::answered;
    toggling = Toggling::never;
    reset = Reset::none;
    latency = kNoDone;
  }

  void set_flips(Word pattern) {
    flip_count = static_cast<std::uint16_t>(pattern.weight());
    flips = std::move(pattern);
  }

  [[nodiscard]] Word wrong_bits() const { return (got ^ expected).without(ignored); }
};

}  // namespace eccsim
