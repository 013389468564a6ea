// Which of several files with the same unit a design takes.
#pragma once

#include <map>
#include <vector>

#include "support/files.hpp"

namespace eccsim::rtl {

/// Files by their folders, so that a question costs little however many there are.
class Nearness {
public:
  explicit Nearness(std::vector<fs::path> files);

  [[nodiscard]] const std::vector<fs::path>& files() const { return files_; }

  /// The indices of those that share the most folders with `user`. Of the files below the folder in
  /// common, those that lie right in it are the nearer.
  [[nodiscard]] std::vector<std::size_t> nearest_to(const fs::path& user) const;

private:
  struct Folder {
    std::vector<std::size_t> own;
    std::vector<std::size_t> below;
  };

  std::vector<fs::path> files_;
  std::map<std::string, Folder> folders_;
};

/// For a single question.
std::vector<fs::path> nearest_to(const fs::path& user, std::vector<fs::path> files);

}  // namespace eccsim::rtl
