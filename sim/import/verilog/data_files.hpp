// The files that a design reads while it runs, such as those of $readmemh.
#pragma once

#include "dut/design.hpp"
#include "import/verilog/staging.hpp"

namespace eccsim::rtl {

/// The working folder comes first, as for Verilator; then the places of the design's sources.
class DataFiles {
public:
  DataFiles(const Preprocessor& preprocessor, const Staging& staging)
      : preprocessor_(preprocessor), staging_(staging) {}

  /// Whether the design opens any.
  [[nodiscard]] bool any() const;

  [[nodiscard]] fs::path find(const std::string& name) const;

  /// Those that the text names outright.
  [[nodiscard]] std::vector<fs::path> quoted() const;
  [[nodiscard]] std::map<std::string, fs::path> named() const;

  /// Points the model's reads here, so this must outlive its use. Then powers it up in a child
  /// process, and returns the files that it read, by the names that it gave. Throws Error that
  /// names a ROM file that is missing.
  std::map<std::string, fs::path> attach(dut::SetFinder set_finder,
                                         const dut::Module& module) const;

private:
  const Preprocessor& preprocessor_;
  const Staging& staging_;
};

std::string hash_of_files(const std::vector<fs::path>& files);

}  // namespace eccsim::rtl
