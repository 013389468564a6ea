// Which modules may be an encoder or a decoder, by their names.
#pragma once

#include "plan/family.hpp"

namespace eccsim::block {

/// "a -> b", "a (no decoder)" or "b (no encoder)".
std::string label_of(const std::string& encoder, const std::string& decoder);

std::vector<Candidate> find_candidates(const dut::Sources& sources, const learn::Binding& given);

}  // namespace eccsim::block
