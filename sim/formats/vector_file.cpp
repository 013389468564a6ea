#include "formats/vector_file.hpp"

#include <algorithm>
#include <map>

#include "support/csv.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

using Cells = std::vector<std::string>;

constexpr std::uint64_t kVectorFileLimit = 64 * kMebibyte;
constexpr std::size_t kMostTitleLines = 30;

std::string column_name(const std::string& cell) {
  std::string name = lowercase(trim(std::string_view(cell).substr(cell.starts_with('#') ? 1 : 0)));
  std::erase_if(name, [](char c) { return c == ' ' || c == '_' || c == '-'; });
  return name == "datain" || name == "dataout" ? "data" : name;
}

bool is_known_column(const std::string& name) {
  return name == "data" || name == "codeword" || name == "rx" || name == "valid";
}

// The reader just past the header, under the separator that finds the most columns in it.
std::optional<CsvReader> find_header(const std::string& text, Cells& header) {
  std::optional<CsvReader> best;
  long best_count = 0;
  for (const char separator : {',', ';', '\t', '|'}) {
    CsvReader reader(text, separator);
    try {
      for (Cells cells; reader.line() < kMostTitleLines && reader.next(cells);) {
        const long count = std::ranges::count_if(cells, is_known_column, column_name);
        if (count <= best_count) continue;
        best = reader;
        best_count = count;
        header = cells;
      }
    } catch (const Error&) {
      continue;  // a broken quote is told of, with its line, once the header is known
    }
  }
  return best;
}

// Takes off what keeps a spreadsheet from reading hex as a number: '00AB or ="00AB".
std::string_view unguarded(std::string_view cell) {
  if (cell.starts_with("=\"") && cell.ends_with('"') && cell.size() > 2)
    return cell.substr(2, cell.size() - 3);
  const bool guard = cell.starts_with('\'') && !lowercase(cell).starts_with("'h");
  return cell.substr(guard ? 1 : 0);
}

class RowReader {
public:
  RowReader(const Cells& header, int data_bits, int codeword_bits, VectorFile& file)
      : width_(header.size()), data_bits_(data_bits), codeword_bits_(codeword_bits) {
    for (std::size_t i = 0; i < header.size(); ++i) {
      const std::string name = column_name(header[i]);
      if (!is_known_column(name)) {
        if (!name.empty()) file.ignored_columns.push_back(header[i]);
      } else if (!columns_.emplace(name, i).second) {
        throw Error("there are two columns named {}", name);
      }
    }
    file.for_decoder = columns_.contains("rx");
    const bool for_encoder = columns_.contains("data") && !columns_.contains("valid");
    if (file.for_decoder ? columns_.contains("codeword") : !for_encoder) {
      throw Error("the columns must be data,codeword or rx,valid,data");
    }
  }

  [[nodiscard]] Vector read(const Cells& cells) const {
    for (std::size_t i = width_; i < cells.size(); ++i) {
      if (!cells[i].empty()) throw Error("the row has more cells than the header");
    }
    const bool for_decoder = columns_.contains("rx");
    const char* input_name = for_decoder ? "rx" : "data";
    const auto input = word(cells, input_name, for_decoder ? codeword_bits_ : data_bits_);
    if (!input) throw Error("{} is empty", input_name);
    Vector vector{.input = *input, .output = {}, .valid = flag(cells)};
    if (vector.valid != false)
      vector.output =
          for_decoder ? word(cells, "data", data_bits_) : word(cells, "codeword", codeword_bits_);
    return vector;
  }

private:
  [[nodiscard]] std::string_view cell(const Cells& cells, const char* name) const {
    const auto column = columns_.find(name);
    return column != columns_.end() && column->second < cells.size()
               ? unguarded(cells[column->second])
               : "";
  }

  [[nodiscard]] std::optional<Word> word(const Cells& cells, const char* name, int width) const {
    const std::string_view text = cell(cells, name);
    if (text.empty()) return std::nullopt;
    try {
      return parse_word(text, width);
    } catch (const Error& error) {
      const bool mangled = text.find_first_of(".,+") != std::string_view::npos;
      throw Error(
          "{}: {}{}", name, error.what(),
          mangled ? "; if a spreadsheet made a number of it, format the column as text" : "");
    }
  }

  [[nodiscard]] std::optional<bool> flag(const Cells& cells) const {
    const std::string text = lowercase(cell(cells, "valid"));
    if (text.empty()) return std::nullopt;
    for (const char* yes : {"1", "true", "yes", "1.0", "1.00", "0x1", "1'b1"}) {
      if (text == yes) return true;
    }
    for (const char* no : {"0", "false", "no", "0.0", "0.00", "0x0", "1'b0"}) {
      if (text == no) return false;
    }
    throw Error("valid must be 0 or 1, not '{:.20}'", text);
  }

  std::map<std::string, std::size_t> columns_;
  std::size_t width_;
  int data_bits_;
  int codeword_bits_;
};

}  // namespace

VectorFile read_vector_file(const fs::path& path, int data_bits, int codeword_bits) {
  const std::string text = read_text(path, kVectorFileLimit);
  if (text.starts_with("PK\x03\x04"))
    throw Error("{} is a workbook or an archive; save it as CSV", path.string());
  if (static_cast<std::uint64_t>(std::count(text.begin(), text.end(), '\n')) >
      kMostVectors + kMostTitleLines) {
    throw Error("{} has more than the limit of {} rows", path.string(), grouped(kMostVectors));
  }
  Cells cells;
  auto reader = find_header(text, cells);
  if (!reader)
    throw Error("{}: found no header row; it must name the columns data,codeword or rx,valid,data",
                path.string());
  VectorFile file;
  try {
    const RowReader rows(cells, data_bits, codeword_bits, file);
    while (reader->next(cells)) {
      // "#N/A" and its kin are a spreadsheet's errors, not comments.
      const bool comment =
          cells[0] == "#" || cells[0].starts_with("# ") || cells[0].starts_with("//");
      if (comment || std::ranges::all_of(cells, &std::string::empty)) continue;
      file.vectors.push_back(rows.read(cells));
      file.vectors.back().line = reader->line();
    }
  } catch (const Error& error) {
    throw Error("{}, line {}: {}", path.string(), reader->line(), error.what());
  }
  if (file.vectors.empty()) throw Error("{} has a header, but no vectors", path.string());
  return file;
}

}  // namespace eccsim
