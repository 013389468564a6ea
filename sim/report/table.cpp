#include "report/table.hpp"

#include <fmt/format.h>

#include "support/encoding.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

bool spreadsheet_converts(std::string_view text) {
  const std::string bare = lowercase(trim(text));
  if (bare.find_first_of("=+-@") == 0 || bare == "true" || bare == "false") return true;
  const bool has_digit = bare.find_first_of("0123456789") != std::string::npos;
  return has_digit && bare[0] != 'e' &&
         bare.find_first_not_of("0123456789 .,:/+-e%$()") == std::string::npos;
}

}  // namespace

std::string painted(std::string_view text, Status status, bool colour) {
  if (!colour) return std::string(text);
  const int code = status == Status::pass ? 32 : (status == Status::fail ? 31 : 33);
  return fmt::format("\x1B[1;{}m{}\x1B[0m", code, text);
}

std::string aligned(const Table& table, bool colour) {
  const std::map<std::string, Status> tones = {
      {"pass", Status::pass},       {"proved", Status::pass},     {"FAIL", Status::fail},
      {"refuted", Status::fail},    {"partial", Status::sampled}, {"sampled", Status::sampled},
      {"unknown", Status::sampled}, {"none", Status::sampled},    {"fail", Status::fail},
      {"error", Status::sampled}};
  std::vector<std::size_t> widths(table.at(0).size());
  for (const auto& row : table) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : table) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const auto tone = tones.find(row[i]);
      text +=
          i > 0 && tone != tones.end() ? painted(row[i], tone->second, colour) : printable(row[i]);
      text += i + 1 < row.size() ? std::string(widths[i] - row[i].size() + 2, ' ') : "";
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string csv_text(std::string_view text) {
  std::string cell = (spreadsheet_converts(text) ? "'" : "") + printable(text);
  // Some locales split cells at semicolons.
  if (cell.find_first_of(",;\"\t\n") == std::string::npos && cell == trim(cell)) return cell;
  return '"' + replace_all(cell, "\"", "\"\"") + '"';
}

}  // namespace eccsim
