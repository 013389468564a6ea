#pragma once

#include "check/suite.hpp"
#include "learn/crc/design.hpp"

namespace eccsim::crc {

inline constexpr const char* kFamily = "crc";

using DesignPtr = std::shared_ptr<const Design>;

std::vector<Suite> suites_of(const DesignPtr& design);

/// `when` says what sets the frames apart, for a wrong CRC. If it is empty, that is the size of
/// their last word.
CorePtr core_of(const DesignPtr& design, const std::string& when);

}  // namespace eccsim::crc
