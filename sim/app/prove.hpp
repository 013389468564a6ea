#pragma once

#include "app/check.hpp"

namespace eccsim {

inline constexpr Seconds kDefaultProofTime{300};

/// `eccsim prove`. Returns the exit code, and writes its reports as run_check() does.
int run_prove(CheckOptions options);

}  // namespace eccsim
