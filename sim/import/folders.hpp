// The sources in bare folders, and a glance at each that tells which are worth preprocessing.
#pragma once

#include <map>

#include "import/outline.hpp"
#include "support/files.hpp"

namespace eccsim::rtl {

inline constexpr std::uint64_t kTotalLimit = 128 * kMebibyte;

/// What a file mentions, under any `ifdef.
struct Glance {
  fs::path path;
  Names units = {};
  std::map<std::string, std::size_t> module_lines = {};
  Names bound = {};  ///< The targets of its binds.
  Names defines = {};
  Names tested = {};    ///< By `ifdef and its kin.
  Names includes = {};  ///< Without their folders, in lower case.
};

/// Throws Error if the file cannot be read.
Glance glance_at(const fs::path& path);

/// Every source under `folders`, once. One that cannot be read gets a note. Throws Error past the
/// limits.
std::vector<Glance> search_folders(const std::vector<fs::path>& folders,
                                   std::vector<std::string>& notes);

/// The last part of a path that may have backslashes, in lower case.
std::string bare_name(std::string_view path);

}  // namespace eccsim::rtl
