// The designs that a scan takes: those that it finds, and those that bindings name.
#pragma once

#include "app/check.hpp"
#include "result/scan.hpp"

namespace eccsim {

struct ScanJob {
  Found design;           ///< No other has its label.
  fs::path binding = {};  ///< Holds it, if not empty.
  std::string gone = {};  ///< If set, the module of that binding that no source defines.
  std::size_t group = 0;  ///< Designs that stand behind one another have the same, counted from 0.

  /// For its binding and its waveforms.
  [[nodiscard]] std::string file_name() const;
  [[nodiscard]] std::vector<std::string> places() const;
};

/// `bindings` is a folder, or empty. Throws Error on a bad binding.
std::vector<ScanJob> jobs_in(const dut::Sources& sources, const fs::path& bindings);

/// One line for all of them, or none.
std::vector<Aside> testbenches_in(const dut::Sources& sources);

}  // namespace eccsim
