// A scan for a terminal or a log.
#pragma once

#include "report/table.hpp"
#include "result/scan.hpp"

namespace eccsim {

/// The headings, and then the design, code, promise, check and prove of each row.
Table scan_table(const Scan& scan);

/// Why a row is not complete, if it did not fail.
std::string shortfall_of(const ScanRow& row);

/// The first failure of each kind, with its waveform and its replay.
std::string failures_text(const ScanRow& row, bool colour);

/// Why it has no row, and its waiver.
std::string reason_of(const Aside& aside);

/// A line for each module or file without a row.
std::string left_out_list(const Scan& scan);

/// One line that counts them by their reasons. Empty if there is none.
std::string left_out_counts(const Scan& scan);

/// The table, each failure, each row that falls short or has notes, what got no row, and last the
/// verdict.
std::string scan_text(const Scan& scan, bool colour, bool verbose);

}  // namespace eccsim
