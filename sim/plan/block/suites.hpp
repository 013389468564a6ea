#pragma once

#include "check/suite.hpp"
#include "learn/block/design.hpp"

namespace eccsim::block {

inline constexpr const char* kFamily = "block";

/// A part has at most this many patterns. Past that, they are drawn at random.
inline constexpr std::uint64_t kMostPatterns = std::uint64_t{1} << 34;

/// Either core may be null.
std::vector<Suite> suites_of(const DesignPtr& design, const CorePtr& encoder,
                             const CorePtr& decoder);

}  // namespace eccsim::block
