// The flag that gets past an error of Verilator's.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace eccsim::rtl {

inline constexpr std::string_view kNoModule = "Cannot find file containing module: ";
/// In its place, for a name with two underscores in a row.
inline constexpr std::string_view kNoOddModule = "Can't resolve module reference: ";
inline constexpr std::string_view kNoInclude = "Cannot find include file: ";

/// What follows `label` in each line of `errors` that has it, without its quotes.
std::vector<std::string> subjects_of(std::string_view label, const std::string& errors);

/// A sentence for each kind of error that a flag gets past, each after a line feed.
std::string advice_on(const std::string& errors);

}  // namespace eccsim::rtl
