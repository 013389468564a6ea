// The project's own RTL. Polar, which has several files, has a header of its own.
#pragma once

#include "plan/family.hpp"

namespace eccsim::golay {
Family family();
}

namespace eccsim::crc {
Plan cores_plan(const PlanOptions& options);
}
