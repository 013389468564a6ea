// Rows of text, for a terminal or a spreadsheet.
#pragma once

#include "result/result.hpp"

namespace eccsim {

using Table = std::vector<std::vector<std::string>>;

std::string painted(std::string_view text, Status status, bool colour);

/// With each column as wide as its widest cell.
std::string aligned(const Table& table, bool colour);

/// One cell of a CSV file, which a spreadsheet takes for text and not for a formula, a number or a
/// date. Such a cell starts with an apostrophe.
std::string csv_text(std::string_view text);

}  // namespace eccsim
