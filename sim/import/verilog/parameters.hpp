// Verilator and Yosys read a parameter's value in different ways, and disagree on which of two
// settings counts. So each is settled here, before either tool sees it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "import/verilog/outline.hpp"

namespace eccsim::rtl {

/// By name. Each value is a literal that means the same after -G and in Verilog text.
using Parameters = std::map<std::string, std::string>;

/// For `'1` and strings with a backslash, which Yosys may read in another way.
bool is_left_to_verilator(const std::string& value);

/// Takes each -G and -pvalue+ out of `options`, and returns the last setting of each parameter, or
/// of those `wanted` of a `module`, which a setting may name, as in -Gmodule.NAME=8.
/// Throws Error on a value that has no such literal.
Parameters take_parameters(std::vector<std::string>& options,
                           const std::optional<Names>& wanted = {}, const std::string& module = "");

/// The default value of each of `names` in the text of a module, where that is a plain number.
Parameters defaults_in(std::string_view module, const Names& names);

}  // namespace eccsim::rtl
