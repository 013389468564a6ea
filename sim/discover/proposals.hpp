#pragma once

#include "discover/discover.hpp"

namespace eccsim {

/// Adds the candidates of each search.
void propose(const dut::Sources& sources, const std::vector<Search>& searches, const Pool& pool,
             const learn::Binding& given, Discovery& found);

}  // namespace eccsim
