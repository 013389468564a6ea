#include "import/folders.hpp"

#include <utility>

#include "import/filter.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr std::size_t kMostSources = 5000;
constexpr std::size_t kMostEntries = 200'000;

struct Walk {
  std::vector<fs::path> files;
  std::set<fs::path> seen;
  std::size_t entries = 0;
  std::uint64_t bytes = 0;

  void visit(const fs::path& path) {
    std::error_code ignored;
    const bool is_source = is_hdl_source(path) && fs::is_regular_file(path, ignored);
    if (!is_source && !fs::is_directory(path, ignored)) return;
    if (!seen.insert(fs::canonical(path)).second) return;
    if (is_source) {
      files.push_back(path.lexically_normal());
      bytes += fs::file_size(path) > kSourceLimit ? 0 : fs::file_size(path);
      return refuse_excess();
    }
    std::set<fs::path> inside;
    for (const auto& entry :
         fs::directory_iterator(path, fs::directory_options::skip_permission_denied)) {
      ++entries;
      refuse_excess();
      if (!entry.path().filename().string().starts_with('.')) inside.insert(entry.path());
    }
    for (const fs::path& entry : inside) visit(entry);
  }

  void refuse_excess() const {
    const auto refuse = [](const std::string& what) {
      throw Error("more than {}; name the design's own folder or files", what);
    };
    if (entries > kMostEntries) refuse(grouped(kMostEntries) + " files to search");
    if (files.size() > kMostSources) refuse(grouped(kMostSources) + " source files");
    if (bytes > kTotalLimit) refuse(fmt::format("{} MiB of sources", kTotalLimit / kMebibyte));
  }
};

}  // namespace

std::string bare_name(std::string_view path) {
  return lowercase(path.substr(path.find_last_of("/\\") + 1));
}

Glance glance_at(const fs::path& path) {
  const std::string text = read_source(path);
  const Tokens token(text);
  Glance glance{path};
  std::size_t line = 1;
  std::size_t counted = 0;
  for (std::size_t i = 0; i < token.size(); ++i) {
    const std::string_view next = token[i + 1];
    const std::string_view unit = unit_at(token, i);
    if (!unit.empty()) glance.units.emplace(unit);
    if (!unit.empty() && token[i].ends_with("module")) {
      const std::size_t offset = token.span(i, i).begin;
      line += std::count(text.data() + std::exchange(counted, offset), text.data() + offset, '\n');
      glance.module_lines.emplace(unit, line);
    }
    if (token[i] == "bind") glance.bound.emplace(next);
    if (token[i] == "`define") glance.defines.emplace(next);
    if (among(token[i], "`ifdef `ifndef `elsif")) glance.tested.emplace(next);
    if (token[i] == "`include" && next.size() > 2)
      glance.includes.insert(bare_name(next.substr(1, next.size() - 2)));
  }
  return glance;
}

std::vector<Glance> search_folders(const std::vector<fs::path>& folders,
                                   std::vector<std::string>& notes) {
  Walk walk;
  for (const fs::path& folder : folders) walk.visit(folder);
  std::vector<Glance> glances;
  for (const fs::path& file : walk.files) {
    throw_if_interrupted();
    try {
      glances.push_back(glance_at(file));
    } catch (const Error& error) {
      notes.push_back(fmt::format("left out: {}", error.what()));
    }
  }
  return glances;
}

}  // namespace eccsim::rtl
