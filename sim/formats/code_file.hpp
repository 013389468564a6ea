// The file behind --code and --save-code.
#pragma once

#include "reference/polar.hpp"
#include "result/codes.hpp"
#include "support/files.hpp"

namespace eccsim {

/// Throws Error that names the file and what is wrong with it.
polar::Code read_code_file(const fs::path& path);

void write_code_file(const fs::path& path, const PolarCard& code);

/// Throws Error unless the positions are 40 different ones.
polar::Code code_of(const PolarCard& card);

}  // namespace eccsim
