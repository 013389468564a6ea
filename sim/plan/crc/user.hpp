// The plan for a user's CRC module.
#pragma once

#include "plan/family.hpp"

namespace eccsim::crc {

learn::Result<Plan> user_plan(const PlanOptions& options);

}  // namespace eccsim::crc
