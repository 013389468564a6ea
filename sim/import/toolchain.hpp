// Verilator and the C++ compiler, as a user's design needs them at run time.
#pragma once

#include "dut/design.hpp"
#include "import/cache.hpp"
#include "import/staging.hpp"

namespace eccsim::rtl {

inline constexpr const char* kModelLibrary = "model.so";
inline constexpr const char* kFactorySymbol = "eccsim_make_model";

class Toolchain {
public:
  /// Finds $VERILATOR or `verilator`, and $CXX or `c++`. Throws Error if one is missing.
  Toolchain();

  [[nodiscard]] const std::string& verilator_version() const { return verilator_version_; }

  /// Changes whenever the same sources might build into something else.
  [[nodiscard]] const std::string& identity() const { return identity_; }

  struct Verilated {
    std::string warnings;                  ///< One on each line.
    std::string header;                    ///< The C++ class of the top module.
    std::vector<fs::path> outside_inputs;  ///< Files that Verilator found by itself.
  };

  /// Turns the staged files into C++ in `folder`. Throws Error with Verilator's message.
  [[nodiscard]] Verilated verilate(const Staging& staging, const std::string& module,
                                   const std::vector<std::string>& options,
                                   const fs::path& folder) const;

  /// Compiles what verilate() left, with the adapter, into kModelLibrary, and clears the rest away.
  void link(const dut::Interface& interface, const Cache& cache, const fs::path& folder) const;

private:
  void compile(const std::vector<std::string>& arguments, const fs::path& folder) const;
  [[nodiscard]] fs::path runtime(const Cache& cache) const;

  std::string verilator_;
  std::vector<std::string> compiler_;
  std::string verilator_version_;
  fs::path include_dir_;
  std::string identity_;
};

}  // namespace eccsim::rtl
