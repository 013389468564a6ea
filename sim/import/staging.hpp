// Copies of just the files that one module needs, in a form and an order that Verilator takes.
// The copies are named by number, so a build depends on content alone, never on users' paths.
#pragma once

#include "import/library.hpp"

namespace eccsim::rtl {

struct StagedFile {
  std::string name;
  std::string text;
  fs::path original;
};

struct Staging {
  std::vector<StagedFile> files;
  std::vector<std::string> compile_order;  ///< Files that are only included are not in it.
  std::vector<std::string> notes;
  const File* top_file = nullptr;
  Span top_span;

  /// Puts the user's paths back into a tool's message.
  [[nodiscard]] std::string with_original_paths(std::string message) const;
};

/// Empty if no file defines `module`. Throws Error if something it needs is defined twice.
std::optional<Staging> stage(const Library& library, const std::string& module);

}  // namespace eccsim::rtl
