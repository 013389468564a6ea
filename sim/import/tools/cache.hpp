// Build products, kept by a hash of all that went into them.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "support/files.hpp"

namespace eccsim::rtl {

/// 128 bits, in hex. Moving text from one piece to the next changes it.
std::string hash_of(const std::vector<std::string>& pieces);

/// Changes when the program is replaced. A name without a folder is looked for on the PATH.
std::string stamp_of_program(const std::string& program);

class Cache {
public:
  /// Uses $ECCSIM_CACHE_DIR, $XDG_CACHE_HOME/eccsim or ~/.cache/eccsim. If that cannot be written,
  /// a temporary folder serves for this run.
  Cache();

  /// Fills an empty folder, and returns the products in it, by relative path.
  using Build = std::function<std::vector<fs::path>(const fs::path& folder)>;

  struct Entry {
    fs::path folder;
    bool built = false;
  };

  /// Builds the entry unless a sound one exists. Runs and threads take turns at one key, and an
  /// entry appears whole or not at all.
  [[nodiscard]] Entry get(const std::string& key, const Build& build) const;

  /// Keeps a text that holds for as long as `files` stay as they are now. It replaces any other
  /// under that key.
  void keep(const std::string& key, const std::vector<fs::path>& files,
            const std::string& text) const;

  /// Empty unless it was kept, and still holds.
  [[nodiscard]] std::optional<std::string> recall(const std::string& key) const;

  [[nodiscard]] bool temporary() const { return fallback_.has_value(); }

private:
  std::optional<TempDir> fallback_;
  fs::path root_;
};

}  // namespace eccsim::rtl
