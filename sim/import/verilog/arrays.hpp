// Lets the harness reach the arrays of a memory.
#pragma once

#include "import/verilog/staging.hpp"

namespace eccsim::rtl {

/// `staging` with each variable made public that may be an array of words. Model::arrays() then has
/// those. Making every variable public would halve the speed.
Staging with_public_arrays(Staging staging);

}  // namespace eccsim::rtl
