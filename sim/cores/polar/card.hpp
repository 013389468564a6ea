// A polar code in a report, and in the file behind --code and --save-code.
#pragma once

#include "reference/polar.hpp"
#include "result/card.hpp"
#include "support/files.hpp"

namespace eccsim::polar {

inline constexpr const char* kCardKey = "code";

/// `origin` is "built-in", "learned" or "given".
Card card_of(const Code& code, const std::string& origin);
Card card_from(const std::string& json);

/// Throws Error that names the file and what is wrong with it.
Code read_code_file(const fs::path& path);

}  // namespace eccsim::polar
