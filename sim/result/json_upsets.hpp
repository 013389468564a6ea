#pragma once

#include "result/json_value.hpp"
#include "result/upsets.hpp"

namespace eccsim {

/// The keys that a campaign adds to those of a run.
Json upsets_json(const Upsets& upsets);
Upsets upsets_from(const Json& value);

}  // namespace eccsim
