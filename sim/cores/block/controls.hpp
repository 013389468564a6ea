// Finds the clock, the reset, the enables and the latency of a module by trying them.
#pragma once

#include "cores/block/side.hpp"

namespace eccsim::block {

/// How well a module does its job when it is driven so. 0 if not at all.
using Merit = std::function<int(const Side&)>;

/// Chooses the clock, and the level of each small input that carries no word. Returns the merit.
int choose_levels(Side& side, const Merit& merit);

/// Measures the latency with `words`, of which some must have errors if the module can tell. Then
/// finds what the inputs that choose_levels() tied are for. The main result has at least
/// `main_width` bits, if any output has. Throws Error if that result never settles.
void learn_timing(Side& side, const std::vector<Word>& words, int main_width);

}  // namespace eccsim::block
