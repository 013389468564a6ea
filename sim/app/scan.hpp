#pragma once

#include "app/check.hpp"

namespace eccsim {

inline constexpr Seconds kDefaultScanTime{60};

struct ScanOptions {
  CheckOptions each;  ///< For each design. Its bindings are folders.
  bool list = false;
};

/// `eccsim scan`. Returns the exit code, and writes its reports as run_check() does.
int run_scan(const ScanOptions& options);

}  // namespace eccsim
