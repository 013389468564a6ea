// What `prove` claims of a user's CRC.
#pragma once

#include "cores/crc/suites.hpp"
#include "prove/subject.hpp"

namespace eccsim::crc {

/// One message for each size of the last word. The first subject also has the induction.
std::vector<prove::Subject> subjects_of(const DesignPtr& design, const std::string& title);

}  // namespace eccsim::crc
