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

  // For --core crc; the default is the (7,4) code of the RTL.
  std::string poly;
  std::optional<int> width;
  std::optional<int> length;
};

/// `eccsim analyze`. Returns 1 if the RTL does not bear out the fooling pattern.
int run_analyze(const AnalyzeOptions& options);

/// Of the plan's main pair. Only the weights, if its decoder's spheres overlap.
analysis::Analysis analyze_plan(const Plan& plan);

}  // namespace eccsim
