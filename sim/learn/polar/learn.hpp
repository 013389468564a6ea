// Identifies a polar code from an encoder's answers, and judges it.
#pragma once

#include "dut/design.hpp"
#include "learn/result.hpp"
#include "reference/polar.hpp"

namespace eccsim::polar {

inline const char* name_of(Direction direction) {
  return direction == Direction::up ? "up" : "down";
}

/// If no code fits, the encoder is broken, and the refusal names the likely cause.
using Learned = learn::Result<Code>;

/// Zero, the 24 one-bit payloads, then some others that test linearity.
std::vector<std::uint32_t> probe_payloads();

/// `codewords` answer probe_payloads().
Learned identify(std::span<const std::uint64_t> codewords);

/// Asks an encoder for those codewords, in a child process, and identifies its code. It does not
/// rely on the encoder's timing: an early, late, long or missing `done` is no obstacle.
Learned learn_from_pins(const dut::Module& encoder, const dut::Interface& interface);

Finding check_partition(const Code& code);

/// Names the weak positions, and says if the other direction would fix them.
Finding check_distance(const Code& code);

Finding compare_codes(const Code& found, const Code& expected);

}  // namespace eccsim::polar
