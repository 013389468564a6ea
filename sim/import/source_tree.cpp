#include "import/source_tree.hpp"

#include <fmt/ranges.h>
#include <fnmatch.h>
#include <sys/stat.h>

#include <atomic>
#include <cstdlib>
#include <future>
#include <thread>

#include "import/tools/cache.hpp"
#include "import/verilog/filter.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr std::size_t kMostSources = 100'000;
constexpr std::size_t kMostEntries = 1'000'000;
constexpr std::uint64_t kMostTreeBytes = 2048 * kMebibyte;
constexpr unsigned kMostReaders = 8;
constexpr std::string_view kIncluded = ".inc .h .def .svi .vi .vinc .svinc .defs .include";

struct Walk {
  const std::vector<std::string>& excludes;
  std::vector<std::string> sources = {};
  std::vector<std::string> others = {};
  std::vector<Unreadable> unreadable = {};
  std::set<std::pair<dev_t, ino_t>> seen = {};
  std::size_t entries = 0;
  std::uint64_t bytes = 0;

  void visit(const fs::path& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0) {
      // A link that leads nowhere matters only if it has the name of a source.
      if (errno == EACCES || is_hdl_source(path)) pass_over(path, system_message());
      return;
    }
    const bool is_file = S_ISREG(status.st_mode);
    const bool is_source = is_file && is_hdl_source(path);
    const bool is_other = is_file && among(lowercase(path.extension().string()), kIncluded);
    if (!is_source && !is_other && !S_ISDIR(status.st_mode)) return;
    if (is_excluded(path, excludes) || !seen.emplace(status.st_dev, status.st_ino).second) return;
    if (!is_file) return enter(path);
    (is_source ? sources : others).push_back(path.lexically_normal());
    const auto size = static_cast<std::uint64_t>(status.st_size);
    if (is_source && size <= kSourceLimit) bytes += size;
    refuse_excess();
  }

  void pass_over(const fs::path& path, const std::string& why) {
    const std::string name = path.lexically_normal();
    if (!is_excluded(path, excludes))
      unreadable.push_back({name, fmt::format("cannot read {}: {}", name, why)});
  }

  void enter(const fs::path& folder) {
    throw_if_interrupted();
    std::vector<std::string> names;
    std::error_code error;
    const fs::directory_iterator listing(folder, error);
    if (error) pass_over(folder, error.message());
    for (const auto& entry : listing) {
      ++entries;
      refuse_excess();
      if (std::string name = entry.path().filename(); name[0] != '.')
        names.push_back(std::move(name));
    }
    std::sort(names.begin(), names.end());
    for (const std::string& name : names) visit(folder / name);
  }

  void refuse_excess() const {
    const auto refuse = [](const std::string& what) {
      throw Error("more than {}; name the design's own folder or files", what);
    };
    if (entries > kMostEntries) refuse(grouped(kMostEntries) + " files to search");
    if (sources.size() > kMostSources) refuse(grouped(kMostSources) + " source files");
    if (bytes > kMostTreeBytes) refuse(std::to_string(kMostTreeBytes >> 30) + " GiB of sources");
  }
};

}  // namespace

SourceTree::SourceTree(const std::vector<fs::path>& folders,
                       const std::vector<std::string>& excludes) {
  Walk walk{excludes};
  for (const fs::path& folder : folders) walk.visit(folder);
  for (const auto* paths : {&walk.sources, &walk.others}) {
    for (const std::string& path : *paths) by_name_.emplace(bare_name(path), path);
  }
  sources_ = std::move(walk.sources);
  index_.unreadable = std::move(walk.unreadable);
}

std::vector<fs::path> SourceTree::named(std::string_view name) const {
  std::vector<fs::path> paths;
  for (auto [entry, end] = by_name_.equal_range(bare_name(name)); entry != end; ++entry)
    paths.emplace_back(entry->second);
  return paths;
}

const SourceTree::Index& SourceTree::index() const {
  constexpr std::size_t kWorthAThread = 200;
  std::call_once(indexed_, [this] {
    index_.files.resize(sources_.size());
    std::vector<std::string> errors(sources_.size());
    std::atomic<std::size_t> next = 0;
    const auto read = [&] {
      for (std::size_t i = next++; i < sources_.size() && !interrupted(); i = next++) {
        try {
          index_.files[i] = mentions_of(sources_[i]);
        } catch (const Error& error) {
          errors[i] = error.what();
        }
      }
    };
    const auto readers = std::min<std::size_t>(
        {std::thread::hardware_concurrency(), kMostReaders, sources_.size() / kWorthAThread});
    std::vector<std::future<void>> others;
    while (others.size() + 1 < readers) others.push_back(std::async(std::launch::async, read));
    read();
    for (auto& other : others) other.get();
    for (std::size_t i = 0; i < errors.size(); ++i) {
      if (!errors[i].empty()) index_.unreadable.push_back({sources_[i], errors[i]});
    }
    for (const Mentions& file : index_.files) {
      for (std::size_t i = 0; i < kIndexed.size(); ++i) {
        for (const std::string& name : file.*kIndexed.at(i))
          index_.maps.at(i)[name].push_back(&file);
      }
    }
  });
  throw_if_interrupted();
  return index_;
}

std::vector<const Mentions*> SourceTree::with(Names Mentions::*names,
                                              const std::string& name) const {
  const auto& map = index().maps.at(std::ranges::find(kIndexed, names) - kIndexed.begin());
  const auto found = map.find(name);
  return found == map.end() ? std::vector<const Mentions*>() : found->second;
}

std::string SourceTree::digest() const {
  std::vector<std::string> pieces;
  for (const auto& [name, path] : by_name_) pieces.push_back(path);
  for (const Mentions& file : files()) {
    for (const auto names : kIndexed) pieces.push_back(fmt::to_string(fmt::join(file.*names, " ")));
  }
  return hash_of(pieces);
}

std::vector<fs::path> paths_of(const std::vector<const Mentions*>& files) {
  std::vector<fs::path> paths;
  paths.reserve(files.size());
  for (const Mentions* file : files) paths.push_back(file->path);
  return paths;
}

bool is_excluded(const fs::path& path, const std::vector<std::string>& globs) {
  for (const std::string& given : globs) {
    std::string glob = fs::path(given).lexically_normal();
    if (glob.size() > 1 && glob.back() == '/') glob.pop_back();
    const std::string whole = path.lexically_normal();
    for (const std::string& each : {glob, "*/" + glob}) {
      if (fnmatch(each.c_str(), whole.c_str(), FNM_LEADING_DIR) == 0) return true;
    }
    // As in a .gitignore, **/ also stands for no folder at all.
    if (glob.starts_with("**/") && is_excluded(path, {glob.substr(3)})) return true;
  }
  return false;
}

fs::path repository_of(const fs::path& file) {
  const fs::path here = fs::current_path();
  const char* home = std::getenv("HOME");
  std::error_code ignored;
  fs::path root;
  for (fs::path folder = fs::weakly_canonical(fs::absolute(file), ignored).parent_path();
       folder.has_relative_path() && (home == nullptr || folder != home);
       folder = folder.parent_path()) {
    const auto holds = [&](const char* name) { return fs::exists(folder / name, ignored); };
    const bool is_top = holds(".git") || holds(".hg") || holds(".svn");
    if (is_top || folder == here) root = folder;
    if (is_top) break;
  }
  return root.empty() || file.is_absolute() ? root : root.lexically_relative(here);
}

}  // namespace eccsim::rtl
