// Identifies a polar code from an encoder's answers, and judges it.
#pragma once

#include "check/suite.hpp"
#include "reference/polar.hpp"

namespace eccsim::polar {

inline const char* name_of(Direction direction) {
  return direction == Direction::up ? "up" : "down";
}

struct Learned {
  std::optional<Code> code;
  Finding problem;  ///< The likely cause, if no code fits.
};

/// Zero, the 24 one-bit payloads, then some others that test linearity.
std::vector<std::uint32_t> probe_payloads();

/// `codewords` answer probe_payloads().
Learned learn(std::span<const std::uint64_t> codewords);

Finding check_partition(const Code& code);

/// Names the weak positions, and says if the other direction would mend them.
Finding check_distance(const Code& code);

Finding compare_codes(const Code& found, const Code& expected);

}  // namespace eccsim::polar
