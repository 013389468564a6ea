// GHDL simulates `case?` as a plain `case` before 4.0, and synthesizes it so before 6.0.
#pragma once

#include <string>

namespace eccsim::rtl::vhdl {

/// Each `case?` becomes an `if` on `?=`, which is how the standard defines it. Lines keep their
/// numbers. It accepts any text.
std::string without_matching_cases(const std::string& text);

}  // namespace eccsim::rtl::vhdl
