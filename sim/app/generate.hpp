// `eccsim generate`.
#pragma once

#include "app/check.hpp"
#include "generate/request.hpp"

namespace eccsim {

struct GenerateOptions : generate::Flags {
  fs::path out;
  bool force = false;
  CheckOptions examination;
};

/// Returns the exit code. Nothing is written unless the RTL passes.
int run_generate(const GenerateOptions& options);

}  // namespace eccsim
