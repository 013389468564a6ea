#pragma once

#include "result/failure.hpp"
#include "result/json_value.hpp"

namespace eccsim {

/// Without the pins.
Json failure_summary_json(const Failure& failure);

Json failure_json(const Failure& failure);
Failure failure_from(const Json& value);

}  // namespace eccsim
