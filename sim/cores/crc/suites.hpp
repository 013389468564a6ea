#pragma once

#include "check/suite.hpp"
#include "cores/crc/design.hpp"
#include "prove/subject.hpp"

namespace eccsim::crc {

inline constexpr const char* kFamily = "crc";

using DesignPtr = std::shared_ptr<const Design>;

std::vector<Suite> suites_of(const DesignPtr& design);

/// One for each size of the last word.
std::vector<prove::Subject> subjects_of(const DesignPtr& whole, const std::string& title);

}  // namespace eccsim::crc
