// One design of a scan: it is built and learned once, then checked, then proved.
#pragma once

#include "app/scan_jobs.hpp"
#include "import/tools/yosys.hpp"

namespace eccsim {

/// The options of the scan, for this design.
CheckOptions options_for(const ScanJob& job, CheckOptions options);

/// A row without a result.
ScanRow row_for(const ScanJob& job, const CheckOptions& options, const std::string& error);

/// A scan with one row, or with one aside if the design turns out to be other logic. With a
/// verdict, it saves its binding in `bindings`, unless that is empty.
Scan scan_one(const ScanJob& job, const CheckOptions& options,
              const std::optional<rtl::Yosys>& yosys, const fs::path& bindings);

}  // namespace eccsim
