#pragma once

#include "plan/family.hpp"

namespace eccsim::golay {

Family family();

}  // namespace eccsim::golay
