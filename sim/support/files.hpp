#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <span>
#include <string>
#include <string_view>

namespace eccsim {

namespace fs = std::filesystem;

inline constexpr std::uint64_t kMebibyte = 1 << 20;

/// Throws Error if the file cannot be read or is larger than `limit` bytes.
std::string read_bytes(const fs::path& path, std::uint64_t limit);

/// As read_bytes(), then through decode_text().
std::string read_text(const fs::path& path, std::uint64_t limit);

/// Writes the file whole or not at all, and makes its folder if need be. Throws Error.
void write_file(const fs::path& path, const std::function<void(std::ostream&)>& write);
void write_file(const fs::path& path, std::string_view content);

/// Throws Error, before any work is spent, if one of `outputs` cannot be written, is named twice,
/// or would replace an HDL source or one of `inputs`. Empty paths are ignored.
void check_outputs(std::span<const fs::path> outputs, std::span<const fs::path> inputs);

/// Removes what an earlier run wrote there, lest this one be killed and that pass for its result.
/// A file that is no report of eccsim's stays until it is replaced.
void discard_reports(std::span<const fs::path> reports);

/// Removes the folders that a TempDir of a killed run has left in `parent`.
void clear_abandoned_folders(const fs::path& parent);

/// Verilog or VHDL, by its extension.
bool is_hdl_source(const fs::path& path);
bool is_vhdl_source(const fs::path& path);

/// Owns a file descriptor.
class Descriptor {
public:
  explicit Descriptor(int descriptor = -1) : descriptor_(descriptor) {}
  ~Descriptor() { reset(); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  [[nodiscard]] int get() const { return descriptor_; }
  void reset(int descriptor = -1);

  /// Returns false if not all of `bytes` could be written.
  [[nodiscard]] bool write(std::string_view bytes) const;

private:
  int descriptor_;
};

/// A new folder that is removed, with its content, when this object goes.
class TempDir {
public:
  explicit TempDir(const fs::path& parent = fs::temp_directory_path());
  ~TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;

  [[nodiscard]] const fs::path& path() const { return path_; }

private:
  fs::path path_;
  Descriptor lock_;  // shows that its owner lives
};

/// The text for the current errno.
std::string system_message();

}  // namespace eccsim
