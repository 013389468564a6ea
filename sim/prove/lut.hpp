// Maps a sieve to look-up tables, each of which is one vector instruction.
#pragma once

#include <array>

#include "prove/eliminate.hpp"

namespace eccsim::prove {

/// Bit 4a + 2b + c is the result for the operands a, b and c, as in AVX-512's `vpternlog`.
using TruthTable = std::uint8_t;

/// The tables of a, b and c themselves. A formula of these is its own table.
inline constexpr std::array<TruthTable, 3> kOperandTables = {0xF0, 0xCC, 0xAA};

struct Lut {
  /// 0 for an input of the sieve. With 2, the table is XOR, OR, or AND with at most one operand
  /// complemented.
  std::size_t fan_in = 0;
  std::array<std::uint32_t, 3> operands = {};  ///< Earlier LUTs, all different.
  TruthTable table = 0;
  std::uint32_t input = 0;
};

/// The last LUT is the sieve's `suspect`, or its complement if `inverted`.
struct LutNetwork {
  std::vector<Lut> luts;
  bool inverted = false;
};

/// `suspect` must be no constant. LUTs have three operands only if `ternary`.
LutNetwork map_to_luts(const Sieve& sieve, bool ternary);

}  // namespace eccsim::prove
