// Runs `verilator -E` on a user's sources.
#pragma once

#include "import/arguments.hpp"
#include "import/folders.hpp"
#include "import/verilator.hpp"

namespace eccsim::rtl {

struct Place {
  fs::path file;
  std::size_t line = 1;

  [[nodiscard]] std::string text() const { return file.string() + ":" + std::to_string(line); }
  bool operator==(const Place&) const = default;
};

/// The place of `offset` in a text with `line marks.
Place place_in(std::string_view text, std::size_t offset);

/// One file of the command line, with all that it includes.
struct Source {
  std::vector<fs::path> files;  ///< Itself first.
  bool library = false;         ///< Its units yield to those of other files.
  std::string text;
  std::vector<Item> items;

  [[nodiscard]] Place place(std::size_t offset) const { return place_in(text, offset); }
  [[nodiscard]] std::string_view text_of(const Item& item) const {
    return std::string_view(text).substr(item.span.begin, item.span.end - item.span.begin);
  }
};

struct Problem {
  Place place;
  std::string message;  ///< Verilator's whole line.
};

struct Preprocessed {
  std::vector<Source> sources;
  std::vector<Problem> problems;  ///< They may lie in a testbench, and so not matter.
};

class Preprocessor {
public:
  /// Throws Error on a missing path or too many files.
  Preprocessor(const Request& request, const Verilator& verilator);

  /// Reads `files` in their order, where an empty path stands for all that the user named. Then
  /// lets Verilator look for each of `modules` in its search path. Throws Error if it refuses.
  Preprocessed run(const std::vector<fs::path>& files, const Names& modules);

  /// Where another tool would find the file that `from` names.
  [[nodiscard]] std::optional<fs::path> find(const fs::path& from, const std::string& name) const;

  [[nodiscard]] const Arguments& arguments() const { return arguments_; }
  [[nodiscard]] const std::vector<Glance>& folder_files() const { return folder_files_; }

  /// Call run() first.
  [[nodiscard]] std::vector<std::string> build_options() const;

private:
  bool redirect_includes(const std::vector<Problem>& problems);

  std::vector<std::string> command_;
  Filter filter_;
  Arguments arguments_;
  std::vector<Glance> folder_files_;
  bool translating_ = false;
};

}  // namespace eccsim::rtl
