// The words of a `.f` list, in the dialect of any simulator.
#pragma once

#include <string>
#include <vector>

#include "support/files.hpp"

namespace eccsim::rtl {

struct ListWord {
  std::string text;
  std::string where;  ///< As "files.f:3".
};

struct FileList {
  std::vector<ListWord> words;
  bool is_foreign = false;  ///< It has a continued line, or an encoding that Verilator misreads.
};

/// Throws Error if it cannot be read, or has a comment that does not end.
FileList read_file_list(const fs::path& list);

/// The files that a word with `*` or `?` stands for, in order.
std::vector<fs::path> files_matching(const fs::path& pattern);

bool present(const fs::path& path);

}  // namespace eccsim::rtl
