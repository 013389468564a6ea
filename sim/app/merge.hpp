#pragma once

#include "app/check.hpp"

namespace eccsim {

/// `eccsim merge`. Returns the exit code of the whole run. If it refuses, it writes nothing.
int run_merge(const std::vector<fs::path>& files, const ReportPaths& reports,
              bool require_complete);

}  // namespace eccsim
