// Lists the modules of a user's sources, and tells of them without a tool.
#pragma once

#include "dut/sources.hpp"
#include "import/verilog/preprocessor.hpp"

namespace eccsim::rtl {

/// It lasts as long as `preprocessor` does. `defines` are those of -D. Throws Error on a hierarchy
/// that is too deep.
dut::Sources contents_of(Preprocessor& preprocessor, const std::vector<std::string>& defines);

}  // namespace eccsim::rtl
