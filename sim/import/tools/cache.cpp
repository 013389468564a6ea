#include "import/tools/cache.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#include <xxhash.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr std::uint64_t kProductLimit = 1024 * kMebibyte;
constexpr const char* kManifest = "manifest";

fs::path preferred_root() {
  for (const auto& [variable, below] :
       {std::pair{"ECCSIM_CACHE_DIR", ""}, std::pair{"XDG_CACHE_HOME", "eccsim"},
        std::pair{"HOME", ".cache/eccsim"}}) {
    const char* value = std::getenv(variable);
    if (value != nullptr && *value != '\0') return fs::absolute(fs::path(value) / below);
  }
  return {};
}

std::string hash_of_file(const fs::path& path) {
  return hash_of({read_bytes(path, kProductLimit)});
}

// Each line has a hash and a path in `folder`. Throws Error if a file cannot be read.
bool all_unchanged(const std::vector<std::string>& lines, const fs::path& folder) {
  return !lines.empty() && std::ranges::all_of(lines, [&](const std::string& line) {
    return line.starts_with(hash_of_file(folder / line.substr(line.find(' ') + 1)) + ' ');
  });
}

// Whether every file in the entry's manifest is as it was.
bool is_sound(const fs::path& entry) {
  try {
    auto lines = split(read_bytes(entry / kManifest, kMebibyte), '\n');
    lines.pop_back();
    return all_unchanged(lines, entry);
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

std::string hash_of(const std::vector<std::string>& pieces) {
  std::string all;
  for (const std::string& piece : pieces)
    all.append(std::to_string(piece.size())).append(":").append(piece);
  const XXH128_hash_t hash = XXH3_128bits(all.data(), all.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

std::string stamp_of_program(const std::string& program) {
  const char* path = std::getenv("PATH");
  const bool is_searched = path != nullptr && program.find('/') == std::string::npos;
  for (const std::string& folder : split(is_searched ? path : "", ':')) {
    std::error_code error;
    const fs::path file = fs::path(folder) / program;
    const auto time = fs::last_write_time(file, error).time_since_epoch().count();
    if (!error) return fmt::format("{} {} {}", file.string(), time, fs::file_size(file, error));
  }
  return program;
}

Cache::Cache() : root_(preferred_root()) {
  std::error_code ignored;
  fs::create_directories(root_, ignored);
  if (!fs::is_directory(root_, ignored) || access(root_.c_str(), W_OK) != 0)
    root_ = fallback_.emplace().path();
}

Cache::Entry Cache::get(const std::string& key, const Build& build) const {
  const fs::path entry = root_ / key;
  const Descriptor lock(
      open((entry.string() + ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  if (lock.get() < 0)
    throw Error("cannot write in the cache {}: {}", root_.string(), system_message());
  while (flock(lock.get(), LOCK_EX | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK)
      throw Error("cannot lock the cache {}: {}", root_.string(), system_message());
    throw_if_interrupted();
    std::this_thread::sleep_for(kPollInterval);
  }
  if (is_sound(entry)) return {entry, false};

  clear_abandoned_folders(root_);
  const TempDir scratch(root_);
  const fs::path folder = scratch.path() / "entry";
  fs::create_directory(folder);
  std::string manifest;
  for (const fs::path& path : build(folder)) {
    manifest += fmt::format("{} {}\n", hash_of_file(folder / path), path.string());
  }
  write_file(folder / kManifest, manifest);
  fs::remove_all(entry);
  fs::rename(folder, entry);
  return {entry, true};
}

// The file has a line for each of `files`, with its hash and its path; an empty line; and the text.
void Cache::keep(const std::string& key, const std::vector<fs::path>& files,
                 const std::string& text) const {
  std::string manifest;
  for (const fs::path& file : files) {
    if (file.native().find('\n') != std::string::npos) return;
    manifest += fmt::format("{} {}\n", hash_of_file(file), file.string());
  }
  write_file(root_ / key, manifest + '\n' + text);
}

std::optional<std::string> Cache::recall(const std::string& key) const {
  try {
    const std::string whole = read_bytes(root_ / key, kProductLimit);
    const std::size_t gap = whole.find("\n\n");
    if (gap == std::string::npos || !all_unchanged(split(whole.substr(0, gap), '\n'), {}))
      return std::nullopt;
    return whole.substr(gap + 2);
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace eccsim::rtl
