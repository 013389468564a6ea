// The flip patterns that show how a decoder's RTL goes wrong, for a code of any length.
#pragma once

#include <cstdint>
#include <vector>

namespace eccsim {

/// The flipped bits of one word, ascending.
using Positions = std::vector<int>;

/// Patterns of `weight` flips among `length` bits, for a decoder that corrects `radius`. They come
/// once each, in colex order.
///  - Up to the radius: each run of neighbours, and so each position alone.
///  - At the radius: each position as the lowest flip, the next and so on, with no two neighbours.
///  - Up to one past it: the first and last three positions in every combination, and a few more.
///  - At any weight: the first pattern, and one from anywhere.
std::vector<Positions> essential_patterns(int length, int weight, int radius);

/// The place of a pattern among those of its weight, in the order of their values as numbers. The
/// count of those patterns must fit in 64 bits.
std::uint64_t colex_rank(const Positions& positions);

}  // namespace eccsim
