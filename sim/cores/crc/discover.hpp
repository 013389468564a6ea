// Finds the ways in which a user's module might be wired as a CRC.
#pragma once

#include "cores/crc/wiring.hpp"

namespace eccsim::crc {

/// By the user's word and by names alone, with no data port or output yet.
/// Throws Error if `given` does not fit the module.
Wiring named_wiring(const dut::ModulePtr& module, const binding::Module& given);

/// Those in which the output follows the data, the likeliest first, with pins and latency set.
/// Throws Died, and Error past the limits on width.
std::vector<Wiring> find_wirings(const Wiring& named, const binding::Module& given);

}  // namespace eccsim::crc
