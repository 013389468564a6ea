#pragma once

#include "cores/family.hpp"

namespace eccsim::golay {

Family family();

}  // namespace eccsim::golay
