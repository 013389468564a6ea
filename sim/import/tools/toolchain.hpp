// The C++ compiler, as a user's design needs it at run time.
#pragma once

#include "import/tools/cache.hpp"
#include "import/tools/verilator.hpp"

namespace eccsim::rtl {

inline constexpr const char* kModelLibrary = "model.so";
inline constexpr const char* kBlueprintSymbol = "eccsim_model";

class Toolchain {
public:
  /// Finds $CXX or `c++`. Throws Error if it is missing.
  explicit Toolchain(const Verilator& verilator);

  /// Changes whenever the same sources might build into something else.
  [[nodiscard]] const std::string& identity() const { return identity_; }

  /// Compiles what verilate() left, with the adapter, into kModelLibrary, and clears the rest away.
  /// `binding` tells the adapter of the ports.
  void link(std::string binding, const Cache& cache, const fs::path& folder) const;

private:
  void compile(const std::vector<std::string>& arguments, const fs::path& folder) const;
  [[nodiscard]] fs::path header(const Cache& cache) const;
  [[nodiscard]] std::vector<std::string> prebuilt_runtime() const;
  [[nodiscard]] std::vector<std::string> compiled_runtime(const Cache& cache) const;

  std::vector<std::string> compiler_;
  fs::path include_dir_;
  std::string identity_;
};

}  // namespace eccsim::rtl
