// Verilator reads each source through this program, as its --pipe-filter. So a file in another
// encoding needs no copy, and every file keeps its place in Verilator's own search.
#pragma once

#include <map>
#include <optional>

#include "support/files.hpp"

namespace eccsim::rtl {

inline constexpr std::uint64_t kSourceLimit = 16 * kMebibyte;
inline constexpr std::uint64_t kTotalLimit = 128 * kMebibyte;  ///< For one design.

/// A path as it stands in `line marks, where Verilator trips over spaces and more; and back.
std::string marked(const fs::path& path);
fs::path unmarked(std::string_view name);

/// A source as Verilator can read it: UTF-8 with LF, or of a legacy code page only the ASCII.
std::string read_source(const fs::path& path);

class Filter {
public:
  /// A name for `path` that Verilator's command line leaves alone.
  std::string alias(const fs::path& path);

  /// From now on, `"name"` in `file` stands for `target`. False if that was so already.
  bool redirect(const fs::path& file, const std::string& name, const fs::path& target);

  /// The options that make Verilator use the filter, and write nothing outside our own folder.
  [[nodiscard]] std::vector<std::string> options() const;

private:
  std::string link_to(const fs::path& path);

  TempDir folder_;
  std::map<fs::path, std::string> links_;
  std::string rules_;
};

/// A program that builds users' designs must first call this with its arguments. If they ask for
/// the filter, it serves Verilator and returns an exit code.
std::optional<int> serve_as_filter(std::span<char*> arguments);

}  // namespace eccsim::rtl
