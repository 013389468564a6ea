// Which modules may be an encoder and its decoder, by their names.
#pragma once

#include "cores/family.hpp"

namespace eccsim::block {

/// The modules whose names differ only by enc and dec, or the like. If there is none: the only
/// encoder with the only decoder, or else the only module that may be both.
std::vector<Candidate> find_pairs(const Sources& sources, const learn::Binding& given);

}  // namespace eccsim::block
