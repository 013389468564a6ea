// What `prove` claims of a user's CRC.
#pragma once

#include "plan/crc/suites.hpp"
#include "prove/property.hpp"

namespace eccsim::crc {

/// One message for each size of the last word. The first property also has the induction.
std::vector<prove::Property> properties_of(const DesignPtr& design, const std::string& title);

}  // namespace eccsim::crc
