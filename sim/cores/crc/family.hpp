#pragma once

#include "cores/family.hpp"

namespace eccsim::crc {

Family family();

}  // namespace eccsim::crc
