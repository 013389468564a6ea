// The file behind --code and --save-code.
#pragma once

#include "reference/polar.hpp"
#include "support/files.hpp"

namespace eccsim {

/// Throws Error that names the file and what is wrong with it.
polar::Code read_code_file(const fs::path& path);

void write_code_file(const fs::path& path, const polar::Code& code);

}  // namespace eccsim
