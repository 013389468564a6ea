#pragma once

#include "analysis/analysis.hpp"
#include "app/target.hpp"

namespace eccsim {

struct AnalyzeOptions {
  TargetOptions target;
  std::optional<double> p;
  bool full = false;
  fs::path json;
  fs::path html;
};

/// `eccsim analyze`. Returns 1 if the RTL does not bear out the fooling pattern.
int run_analyze(const AnalyzeOptions& options);

/// Only the weights, if its decoder's spheres overlap.
analysis::Analysis analyze_code(const Pair& pair);

}  // namespace eccsim
