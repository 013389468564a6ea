#include "import/index/nearness.hpp"

namespace eccsim::rtl {
namespace {

// From the file's own up to the root.
std::vector<std::string> folders_above(const fs::path& file) {
  std::vector<std::string> folders;
  for (fs::path path = fs::absolute(file).lexically_normal(); path.has_relative_path();)
    folders.push_back(path = path.parent_path());
  return folders;
}

}  // namespace

Nearness::Nearness(std::vector<fs::path> files) : files_(std::move(files)) {
  for (std::size_t i = 0; files_.size() > 1 && i < files_.size(); ++i) {
    const auto above = folders_above(files_[i]);
    folders_[above.at(0)].own.push_back(i);
    for (const std::string& folder : above) folders_[folder].below.push_back(i);
  }
}

std::vector<std::size_t> Nearness::nearest_to(const fs::path& user) const {
  if (files_.size() < 2) return std::vector<std::size_t>(files_.size());
  for (const std::string& name : folders_above(user)) {
    if (const auto folder = folders_.find(name); folder != folders_.end())
      return folder->second.own.empty() ? folder->second.below : folder->second.own;
  }
  return {};
}

std::vector<fs::path> nearest_to(const fs::path& user, std::vector<fs::path> files) {
  const Nearness all(std::move(files));
  std::vector<fs::path> nearest;
  for (const std::size_t i : all.nearest_to(user)) nearest.push_back(all.files()[i]);
  return nearest;
}

}  // namespace eccsim::rtl
