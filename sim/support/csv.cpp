#include "support/csv.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {

bool CsvReader::next(std::vector<std::string>& cells) {
  cells.clear();
  if (rest_.empty()) return false;
  line_ = next_line_++;
  for (bool more = true; more;) {
    cells.push_back(next_cell());
    more = rest_.starts_with(separator_);
    rest_.remove_prefix(rest_.empty() ? 0 : 1);
  }
  return true;
}

std::string CsvReader::next_cell() {
  std::string cell;
  rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
  for (bool first = true; rest_.starts_with('"'); first = false) {
    const auto close = rest_.find('"', 1);
    if (close == std::string_view::npos) throw Error("a quote is never closed");
    if (!first) cell += '"';
    cell += rest_.substr(1, close - 1);
    rest_.remove_prefix(close + 1);
  }
  next_line_ += static_cast<std::size_t>(std::ranges::count(cell, '\n'));
  const auto end = std::min(rest_.find_first_of(std::string{separator_, '\n'}), rest_.size());
  cell += rest_.substr(0, end);
  rest_.remove_prefix(end);
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  return std::string(trim(replace_all(std::move(cell), kNoBreakSpace, " ")));
}

}  // namespace eccsim
