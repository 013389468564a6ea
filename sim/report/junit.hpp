#pragma once

#include "result/scan.hpp"

namespace eccsim {

/// One test case for each part of each suite. A part that ran only partly is marked as skipped.
std::string to_junit(const RunResult& run);
std::string to_junit(const Sweep& sweep);
std::string to_junit(const Scan& scan);

}  // namespace eccsim
