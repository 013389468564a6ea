// The file that holds the flags and the waivers of a scan.
#pragma once

#include "options.hpp"

namespace eccsim::cli {

/// Reads `options.config`, or else eccsim.toml if the working folder has one. Each key sets the
/// flag of that name, unless the command line has. What is wrong goes into `options.bad_config`.
void read_config(CLI::App& command, ScanOptions& options);

}  // namespace eccsim::cli
