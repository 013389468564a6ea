#pragma once

#include "plan/family.hpp"

namespace eccsim::crc {

Family family();

}  // namespace eccsim::crc
