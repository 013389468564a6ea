// What the size and the matrix of a code say that it is meant to be.
#pragma once

#include "learn/block/design.hpp"

namespace eccsim::block {

/// The module's name has a word for error control.
bool is_called_a_code(const dut::Module& module);

/// How much a map is like the encoder of a code that corrects an error.
enum class Likeness : std::uint8_t {
  none,
  faint,      ///< A faulty encoder might be so, and so might a hash.
  near_miss,  ///< Too little is wrong for other logic to be so by chance.
  code,
};

/// What an encoder adds to its payload.
struct CheckBits {
  int count = 0;                ///< Without constants, and copies of a data bit.
  int nonlinear = 0;            ///< Of those.
  bool named = false;           ///< A port of them is named so.
  bool beside_payload = false;  ///< One port has both.
  /// They are named, or beside the payload, or fewer than its bits. A Gray coder or a
  /// scrambler gives one word for another, and has none of that.
  bool placed = false;
  Likeness likeness = Likeness::none;

  [[nodiscard]] bool mostly_linear() const { return count > 0 && 2 * nonlinear <= count; }
};

/// Of the codeword that its sources make. Throws Died.
CheckBits check_bits_of(const Encoder& encoder);

/// The least distance of a Golay or BCH code with the lane's size, if the name says which; or else
/// 0.
int designed_distance(const Name& name, const LanedCode& laned, const Lane& lane);

}  // namespace eccsim::block
