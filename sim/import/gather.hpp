// Finds the files that a module needs, and an order for them, where the user gave none.
#pragma once

#include "import/selection.hpp"

namespace eccsim::rtl {

/// Preprocesses what the user named. While `top` then lacks a unit or a macro, adds a file that
/// has it and starts again. Throws Error if two files could be meant.
Preprocessed gather(Preprocessor& preprocessor, const std::string& top, Extras extras);

/// Every module that the sources define, with its first place.
std::map<std::string, Place> modules_in(Preprocessor& preprocessor);

}  // namespace eccsim::rtl
