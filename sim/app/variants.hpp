// The runs of a sweep: each design of a user's RTL, with each value of the parameters.
#pragma once

#include "app/target.hpp"

namespace eccsim {

/// NAME=VALUE for each value of "W=8", "W=8,16" or "W=4..64". Throws Error on anything else.
std::vector<std::string> values_of_parameter(const std::string& setting);

struct Variant {
  std::string label;
  TargetOptions target;
};

/// One for each design if `all`, and for each combination of the parameters' values. Empty if that
/// is no sweep.
std::vector<Variant> variants_of(const TargetOptions& options, bool all);

}  // namespace eccsim
