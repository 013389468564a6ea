#pragma once

#include "app/check.hpp"

namespace eccsim {

/// `eccsim upset`. Returns the exit code, and writes its reports as run_check() does.
int run_upset(CheckOptions options);

}  // namespace eccsim
