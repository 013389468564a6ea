// Inputs that cannot take every value, as VHDL's `integer range 0 to 9`.
#pragma once

#include "dut/design.hpp"

namespace eccsim::dut {

/// Those of the interface's inputs, with Range::lowest counted in its word.
std::vector<Range> ranges_in_word(const Module& module, const Interface& interface);

/// The word, with each number that is past its range wrapped into it.
Word within_ranges(Word word, const std::vector<Range>& ranges);

/// A code is learned from sums of words, and a sum of legal numbers may be illegal. For such a
/// number on its widest input, this module gives the sum of what three copies of `encoder` give for
/// legal numbers that add up to it. On legal numbers it is `encoder` itself.
ModulePtr extended_linearly(ModulePtr encoder);

}  // namespace eccsim::dut
