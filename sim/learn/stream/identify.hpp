// Which Reed-Solomon or BCH code has a given generator. This runs no design.
#pragma once

#include "reference/stream.hpp"

namespace eccsim::stream {

/// The parity that an encoder gives for each bit of its last data symbol alone. That is the symbol
/// times the generator, without its leading 1.
using Taps = std::vector<Symbols>;

struct Identified {
  std::optional<Code> code = {};  ///< With k = 1.
  /// It multiplies in a field by a generator with no zero in it, and that is no Reed-Solomon code.
  bool is_near_miss = false;
};

/// For symbols of as many bits as `taps` has entries. A BCH code gets a field for at least `k`
/// bits.
Identified identify(const Taps& taps, int k);

/// The same code with this length. Empty if that is too short, or too long for its field.
std::optional<Code> with_length(Code code, int n);

/// The longest that its field and the limit on frames allow.
int longest_length(const Code& code);

/// Of this degree, ascending.
std::vector<std::uint32_t> primitive_polys(int degree);

/// The binary code of this length with 2t roots from alpha on. Empty if it has no data bit.
std::optional<Code> bch_code(std::uint32_t poly, int n, int t);

/// Null if it is none.
const Standard* standard_of(const Code& code);
/// Ignores case and punctuation.
const Standard* standard_named(std::string_view name);

}  // namespace eccsim::stream
