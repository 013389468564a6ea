// What the RTL itself makes of each number of flips.
#pragma once

#include "analysis/measured.hpp"
#include "plan/family.hpp"

namespace eccsim {

/// That of the plan, or else of the decoder of its pair. Empty if there is no such RTL.
std::optional<Gauge> gauge_in(const Plan& plan);

/// A row for each number from 1. Throws Error if the design breaks its protocol.
std::vector<analysis::Measured> measure_flips(const Gauge& gauge, int most_flips);

}  // namespace eccsim
