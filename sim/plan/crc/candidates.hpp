// Which modules may be a CRC, by their names.
#pragma once

#include "plan/family.hpp"

namespace eccsim::crc {

/// The module that the binding names, or else the modules and functions whose names say CRC.
std::vector<Candidate> find_modules(const dut::Sources& sources, const learn::Binding& given);

}  // namespace eccsim::crc
