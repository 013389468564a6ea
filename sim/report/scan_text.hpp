// A scan for a terminal or a log.
#pragma once

#include "report/table.hpp"
#include "result/scan.hpp"

namespace eccsim {

/// The headings, and then the design, code, promise, check and prove of each row.
Table scan_table(const Scan& scan);

/// Why a row is not complete, if it did not fail.
std::string shortfall_of(const ScanRow& row);

/// The table, each failure, each row that falls short, what got no row, and last the verdict.
std::string scan_text(const Scan& scan, bool colour);

}  // namespace eccsim
