// Runs `verilator -E` on a user's sources.
#pragma once

#include "import/arguments.hpp"
#include "import/source_tree.hpp"
#include "import/tools/verilator.hpp"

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
  std::string top = {};           ///< Set by gather().
};

/// What is costly to find out, and the same for every design in some folders.
struct Survey {
  Survey(const std::vector<fs::path>& folders, const std::vector<std::string>& excludes)
      : verilator(find_verilator()), tree(folders, excludes) {}

  Verilator verilator;
  SourceTree tree;
};

class Preprocessor {
public:
  /// Throws Error on a missing path or too many files.
  explicit Preprocessor(const Request& request);

  /// Reads `files` in their order, where an empty path stands for all that the user named. Then
  /// lets Verilator look for each of `modules` in its search path. Throws Error if it refuses.
  Preprocessed run(const std::vector<fs::path>& files, const Names& modules);

  /// Where another tool would find the file that `from` names.
  [[nodiscard]] std::optional<fs::path> find(const fs::path& from, const std::string& name) const;

  /// The first Verilog file that the user named and that defines `unit`.
  [[nodiscard]] std::optional<fs::path> named_verilog_with(const std::string& unit) const;

  [[nodiscard]] const Arguments& arguments() const { return arguments_; }
  [[nodiscard]] const std::shared_ptr<const Survey>& survey() const { return survey_; }
  [[nodiscard]] const SourceTree& tree() const { return survey_->tree; }
  [[nodiscard]] const SourceTree& named_vhdl() const { return named_vhdl_; }

  /// The rest of the repository that holds `file`. Null if there is none, or it is too large.
  const SourceTree* repository(const fs::path& file);

  /// Notes that a file from there was used.
  void borrow(const fs::path& file) { borrowed_.insert(file); }
  [[nodiscard]] const std::set<fs::path>& borrowed() const { return borrowed_; }

  /// Call run() first.
  [[nodiscard]] std::vector<std::string> build_options() const;

private:
  bool redirect_includes(const std::vector<Problem>& problems);
  std::optional<fs::path> find_include(const fs::path& from, const std::string& name);

  Filter filter_;
  Arguments arguments_;
  SourceTree named_vhdl_{arguments_.vhdl_files};
  std::vector<std::string> excludes_;
  bool borrows_;
  std::shared_ptr<const Survey> survey_;
  std::vector<std::string> command_;
  std::map<fs::path, std::optional<SourceTree>> repositories_;
  std::set<fs::path> borrowed_;
  bool translating_ = false;
};

}  // namespace eccsim::rtl
