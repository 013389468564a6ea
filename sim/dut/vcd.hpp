#pragma once

#include "support/files.hpp"

namespace eccsim::dut {

/// Writes all the instances of a spool file as one VCD, with their expected outputs. Returns false
/// if it had to end early to stay within `limit` bytes.
bool write_vcd(const fs::path& spool, const fs::path& path, std::uint64_t limit);

}  // namespace eccsim::dut
