// Tables as spreadsheets save them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace eccsim {

/// Reads records one at a time from text that has been through decode_text().
class CsvReader {
public:
  CsvReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// The next record's cells, without quotes and outer blanks. False at the end of the text.
  /// Throws Error if a quote is never closed.
  bool next(std::vector<std::string>& cells);

  /// The line on which the last record began, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }

private:
  std::string next_cell();

  std::string_view rest_;
  char separator_;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
};

}  // namespace eccsim
