// Any CRC, in a user's module or function.
#pragma once

#include "plan/family.hpp"

namespace eccsim::crc {

/// `own_plan` is for the project's CRC circuits, which go by the same --core.
Family family(Plan (*own_plan)(const PlanOptions&));

}  // namespace eccsim::crc
