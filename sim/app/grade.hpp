#pragma once

#include "app/check.hpp"

namespace eccsim {

struct GradeOptions {
  fs::path folder;
  CheckOptions each;  ///< For each submission. Its reports are those of the class.
  fs::path csv;
};

/// The family whose checks end in a score.
const Family& graded_family();

/// `eccsim grade`. Returns the exit code, which no score changes.
int run_grade(const GradeOptions& options);

}  // namespace eccsim
