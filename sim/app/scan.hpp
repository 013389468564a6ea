// The designs that a scan takes, found or named by bindings, and what it does with each.
#pragma once

#include "app/commands.hpp"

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

/// The options of the scan, for this design.
CheckOptions options_for(const ScanJob& job, CheckOptions options);

/// A row without a result.
ScanRow row_for(const ScanJob& job, const CheckOptions& options, const std::string& error);

/// A scan with one row, or with one aside if the design turns out to be other logic. With a
/// verdict, it saves its binding in `bindings`, unless that is empty.
Scan scan_one(const ScanJob& job, const CheckOptions& options,
              const std::optional<rtl::Yosys>& yosys, const fs::path& bindings);

}  // namespace eccsim
