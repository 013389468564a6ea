#pragma once

#include "app/check.hpp"

namespace eccsim {

inline constexpr Seconds kDefaultProofTime{300};

/// Adds the claims of one design to `run`. If a check of the same plan is at hand, its frames are
/// not played again, and its failures refute.
void prove_target(const CheckOptions& options, const rtl::Yosys& yosys, Target& target,
                  RunResult& run, std::ostream& log, const RunResult* checked = nullptr);

/// `eccsim prove`. Returns the exit code, and writes its reports as run_check() does.
int run_prove(CheckOptions options);

}  // namespace eccsim
