#include "support/files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <vector>

#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

// A device or pipe cannot be replaced by renaming, and has no content to lose.
bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return path == "/dev/stdout" || fs::is_other(path, ignored);
}

fs::path resolved(const fs::path& path) {
  std::error_code error;
  fs::path real = fs::weakly_canonical(fs::absolute(path), error);
  return error ? fs::absolute(path) : real;
}

void check_writable(const fs::path& path) {
  if (fs::is_directory(path) || !path.has_filename()) {
    throw Error("cannot write {}: it is a folder", path.string());
  }
  fs::path folder = resolved(path).parent_path();
  while (!fs::exists(folder)) folder = folder.parent_path();
  if (!fs::is_directory(folder)) {
    throw Error("cannot write {}: {} is not a folder", path.string(), folder.string());
  }
  if (access(folder.c_str(), W_OK) != 0) {
    throw Error("cannot write {}: {}", path.string(), system_message());
  }
}

// It has the host's name, as a lock on a shared file system may not be seen from another host.
std::string scratch_prefix() {
  std::array<char, 64> host{};
  gethostname(host.data(), host.size() - 1);
  return fmt::format(".eccsim-{:04x}-", std::hash<std::string_view>()(host.data()) & 0xFFFF);
}

int open_folder(const fs::path& path) {
  return open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
}

}  // namespace

std::string system_message() { return std::generic_category().message(errno); }

std::string read_bytes(const fs::path& path, std::uint64_t limit) {
  std::error_code error;
  if (fs::is_directory(path, error)) throw Error("cannot read {}: it is a folder", path.string());
  std::ifstream in(path, std::ios::binary);
  if (!in) throw Error("cannot read {}: {}", path.string(), system_message());
  const auto size = fs::file_size(path, error);
  bool too_large = !error && size > limit;
  std::string bytes;
  std::array<char, 1 << 16> buffer{};
  while (in && !too_large) {
    in.read(buffer.data(), buffer.size());
    bytes.append(buffer.data(), static_cast<std::size_t>(in.gcount()));
    too_large = bytes.size() > limit;
  }
  if (too_large) {
    throw Error("{} is larger than the limit of {} MiB", path.string(), limit / kMebibyte);
  }
  if (in.bad()) throw Error("cannot read {}: {}", path.string(), system_message());
  return bytes;
}

std::string read_text(const fs::path& path, std::uint64_t limit) {
  std::string bytes = read_bytes(path, limit);
  try {
    return decode_text(std::move(bytes));
  } catch (const Error& error) {
    throw Error("{}: {}", path.string(), error.what());
  }
}

void write_file(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  const auto write_to = [&](const fs::path& file) {
    std::ofstream out(file, std::ios::binary | std::ios::app);
    if (out) write(out);
    out.close();
    if (!out) throw Error("cannot write {}: {}", path.string(), system_message());
  };
  if (is_stream(path)) {
    std::cout.flush();
    write_to(path);
    return;
  }
  try {
    const fs::path target = resolved(path);
    const TempDir beside(target.parent_path());
    write_to(beside.path() / "partial");
    fs::rename(beside.path() / "partial", target);
  } catch (const fs::filesystem_error& error) {
    throw Error("cannot write {}: {}", path.string(), error.code().message());
  }
}

void write_file(const fs::path& path, std::string_view content) {
  write_file(path, [content](std::ostream& out) { out << content; });
}

bool is_hdl_source(const fs::path& path) {
  const std::string extension = lowercase(path.extension().string());
  return extension == ".sv" || extension == ".v" || extension == ".svh" || extension == ".vh" ||
         is_vhdl_source(path);
}

bool is_vhdl_source(const fs::path& path) {
  const std::string extension = lowercase(path.extension().string());
  return extension == ".vhd" || extension == ".vhdl";
}

void check_outputs(std::span<const fs::path> outputs, std::span<const fs::path> inputs) {
  std::vector<fs::path> seen;
  for (const fs::path& output : outputs) {
    if (output.empty() || is_stream(output)) continue;
    check_writable(output);
    const fs::path target = resolved(output);
    bool is_input = is_hdl_source(target) && fs::exists(target);
    for (const fs::path& input : inputs) {
      is_input = is_input || (!input.empty() && resolved(input) == target);
    }
    if (is_input) throw Error("refusing to overwrite the input file {}", output.string());
    for (const fs::path& other : seen) {
      if (other == target) throw Error("{} is named for two outputs", output.string());
    }
    seen.push_back(target);
    clear_abandoned_folders(target.parent_path());
  }
}

void discard_reports(std::span<const fs::path> reports) {
  for (const fs::path& report : reports) {
    std::error_code ignored;
    if (report.empty() || is_stream(report) || !fs::is_regular_file(report, ignored)) continue;
    std::string start(1024, ' ');
    std::ifstream(report).read(start.data(), std::ssize(start));
    if (start.find("eccsim") != std::string::npos || report.extension() == ".csv")
      fs::remove(resolved(report), ignored);
  }
}

void clear_abandoned_folders(const fs::path& parent) {
  const std::string prefix = scratch_prefix();
  std::error_code error;
  for (fs::directory_iterator entry(parent, error), end; !error && entry != end;
       entry.increment(error)) {
    if (!entry->path().filename().native().starts_with(prefix)) continue;
    const Descriptor folder(open_folder(entry->path()));
    struct stat status {};
    std::error_code ignored;
    if (fstat(folder.get(), &status) == 0 && status.st_uid == geteuid() &&
        flock(folder.get(), LOCK_EX | LOCK_NB) == 0)
      fs::remove_all(entry->path(), ignored);
  }
}

TempDir::TempDir(const fs::path& parent) {
  fs::create_directories(parent);
  // Another run may clear it away before it is locked.
  do {
    std::string name = parent / (scratch_prefix() + "XXXXXX");
    if (mkdtemp(name.data()) == nullptr)
      throw Error("cannot write in {}: {}", parent.string(), system_message());
    path_ = name;
    lock_.reset(open_folder(path_));
    flock(lock_.get(), LOCK_SH);
  } while (!fs::exists(path_));
}

TempDir::~TempDir() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

void Descriptor::reset(int descriptor) {
  if (descriptor_ >= 0) close(descriptor_);
  descriptor_ = descriptor;
}

bool Descriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const auto written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) return false;
    bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

}  // namespace eccsim
