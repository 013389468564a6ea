#pragma once

#include "result/result.hpp"

namespace eccsim {

/// One test case for each part of each suite. A part that ran only partly is marked as skipped.
std::string to_junit(const RunResult& run);
std::string to_junit(const Sweep& sweep);

}  // namespace eccsim
