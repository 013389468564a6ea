// Finds the files that a module needs, and an order for them, where the user gave none.
#pragma once

#include "import/verilog/selection.hpp"

namespace eccsim::rtl {

/// Preprocesses what the user named. While `top` then lacks a unit or a macro, adds a file that
/// has it and starts again. `top` may also be a bare function, which gets a wrapper.
/// Throws Error if two files could be meant.
Preprocessed gather(Preprocessor& preprocessor, const std::string& top, Extras extras);

}  // namespace eccsim::rtl
