// Lists the modules of a user's sources, and sketches them without a tool.
#pragma once

#include "dut/sources.hpp"
#include "import/verilog/preprocessor.hpp"

namespace eccsim::rtl {

/// It lasts as long as `preprocessor` does.
dut::Sources contents_of(Preprocessor& preprocessor);

}  // namespace eccsim::rtl
