// The sources under some folders, with an index of what they mention.
#pragma once

#include <array>
#include <map>
#include <mutex>
#include <unordered_map>

#include "import/index/nearness.hpp"
#include "import/mentions.hpp"

namespace eccsim::rtl {

/// A source or a folder that is passed over.
struct Unreadable {
  std::string path;
  std::string reason;  ///< A sentence that has the path.
};

class SourceTree {
public:
  /// Lists the files, but reads none. A glob of `excludes` may match any part of a path.
  /// Throws Error past the limits.
  explicit SourceTree(const std::vector<fs::path>& folders,
                      const std::vector<std::string>& excludes = {});

  /// Sources and other files for `include that have this name, in any folder and letter case.
  [[nodiscard]] std::vector<fs::path> named(std::string_view name) const;

  /// The first call of any of the rest reads every source.
  [[nodiscard]] const std::vector<Mentions>& files() const { return index().files; }

  /// Those with `name` among their `names`.
  [[nodiscard]] std::vector<const Mentions*> with(Names Mentions::*names,
                                                  const std::string& name) const;

  [[nodiscard]] const std::vector<Unreadable>& unreadable() const { return index().unreadable; }

  /// A hash of the names of the files, and of all in them that can bring a file into a design.
  [[nodiscard]] std::string digest() const;

private:
  static constexpr std::array kIndexed = {
      &Mentions::units,    &Mentions::functions,  &Mentions::bound,         &Mentions::defines,
      &Mentions::includes, &Mentions::vhdl_units, &Mentions::vhdl_functions};
  struct Index {
    std::vector<Mentions> files;
    std::array<std::unordered_map<std::string, std::vector<const Mentions*>>, kIndexed.size()> maps;
    std::vector<Unreadable> unreadable;
  };

  [[nodiscard]] const Index& index() const;

  std::vector<std::string> sources_;
  std::multimap<std::string, std::string> by_name_;
  mutable std::once_flag indexed_;
  mutable Index index_;
};

std::vector<fs::path> paths_of(const std::vector<const Mentions*>& files);

/// Whether one of `globs` matches some run of the parts of `path`.
bool is_excluded(const fs::path& path, const std::vector<std::string>& globs);

/// The nearest folder above `file` that is under version control; or else the working folder, if
/// that is above it and is no home folder. Empty if there is neither.
fs::path repository_of(const fs::path& file);

}  // namespace eccsim::rtl
