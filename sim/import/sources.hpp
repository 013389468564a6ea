// From the paths that a user gives to the list of files behind them.
#pragma once

#include <string>
#include <vector>

#include "support/files.hpp"

namespace eccsim::rtl {

inline constexpr std::uint64_t kSourceLimit = 16 * kMebibyte;
inline constexpr std::size_t kMostSources = 5000;

struct Request {
  std::vector<std::string> paths;  ///< Folders, files and `.f` file lists.
  std::vector<std::string> include_dirs;
  std::vector<std::string> defines;  ///< NAME or NAME=VALUE.
  std::vector<std::string> verilator_args;
};

struct SourceFile {
  fs::path path;
  bool named = false;  ///< The user named this very file, rather than its folder.
};

struct Sources {
  std::vector<SourceFile> files;  ///< Each once, in the order given.
  std::vector<fs::path> lists;
  std::vector<fs::path> folders;
  std::vector<fs::path> include_dirs;
  std::vector<std::string> defines;
  std::vector<std::string> verilator_args;  ///< With their paths made absolute.
  std::vector<std::string> notes;
};

/// Throws Error on a missing path, a bad file list or too many files.
Sources collect_sources(const Request& request);

}  // namespace eccsim::rtl
