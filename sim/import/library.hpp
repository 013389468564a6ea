// The user's files, read and scanned, with their `include lines resolved.
#pragma once

#include <map>

#include "import/scan.hpp"
#include "import/sources.hpp"

namespace eccsim::rtl {

struct File {
  fs::path path;
  bool listed = false;    ///< It is one of Sources::files, and not merely included by one.
  bool named = false;     ///< See SourceFile.
  bool included = false;  ///< Some file includes it.
  std::string text;       ///< UTF-8, without comments.
  Scan scan;
  std::map<std::string, std::size_t> includes;  ///< The file behind each name that was found.

  /// "path:line" of a place in `text`.
  [[nodiscard]] std::string where(std::size_t offset) const;
};

class Library {
public:
  /// Throws Error if a named file cannot be read. Other such files only get a note.
  explicit Library(Sources sources);

  [[nodiscard]] const Sources& sources() const { return sources_; }
  [[nodiscard]] const std::vector<File>& files() const { return files_; }
  [[nodiscard]] bool predefined(const std::string& macro) const {
    return predefined_.contains(macro);
  }

  /// Where `name`, as `from` writes it, is on disk.
  [[nodiscard]] std::optional<fs::path> find(const File& from, const std::string& name) const;

private:
  std::optional<std::size_t> load(const fs::path& path, bool required);

  Sources sources_;
  std::vector<File> files_;
  std::map<fs::path, std::size_t> by_path_;
  std::set<std::string> predefined_;
  std::uint64_t bytes_ = 0;
};

}  // namespace eccsim::rtl
