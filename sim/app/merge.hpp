#pragma once

#include "app/check.hpp"

namespace eccsim {

/// --require-complete and --require-safe.
struct Demands {
  bool complete = false;
  bool safe = false;
};

/// `eccsim merge`. Returns the exit code of the whole run. If it refuses, it writes nothing.
int run_merge(const std::vector<fs::path>& files, const ReportPaths& reports,
              const Demands& demands);

}  // namespace eccsim
