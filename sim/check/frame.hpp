#pragma once

#include <bit>
#include <cstdint>

namespace eccsim {

/// What the input pins do after a frame's start.
enum class Wander : std::uint8_t {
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

/// One start, and what came of it.
struct Frame {
  // A suite sets these.
  std::uint64_t input = 0;
  std::uint64_t aux = 0;
  std::uint64_t sent = 0;       ///< For a decoder: the payload behind `input`,
  std::uint64_t flips = 0;      ///< and the bits in which `input` differs from its codeword.
  std::uint16_t gap = 3;        ///< Edges from the last `done` to this start,
  bool overlap = false;         ///< or, if this is set, from the last start.
  std::uint8_t flip_count = 0;  ///< The ones in `flips`, which portable code is slow to count.
  Wander wander = Wander::never;
  Reset reset = Reset::none;
  std::uint8_t reset_delay = 0;  ///< Whole cycles between the start and the reset.

  // The reference sets these.
  bool expected_valid = true;
  std::uint64_t expected = 0;

  // The scoreboard sets these.
  static constexpr std::uint8_t kNoDone = 0xFF;
  std::uint64_t got = 0;
  std::uint32_t start_cycle = 0;
  std::uint16_t causes = 0;  ///< A bit for each Cause that it finds.
  std::uint8_t latency = kNoDone;
  bool got_valid = false;

  void set_flips(std::uint64_t pattern) {
    flips = pattern;
    flip_count = static_cast<std::uint8_t>(std::popcount(pattern));
  }
};

}  // namespace eccsim
