// Results for a terminal or a log.
#pragma once

#include "result/result.hpp"

namespace eccsim {

std::string table_header();
std::string table_row(const SuiteResult& suite, bool colour);

/// "2", "2,12", "3-12" or "-".
std::string latency_text(const Tally& tally);

/// "frame 2113, cycle 2115: 3 flips (bits 0, 9, 41) were not corrected".
std::string failure_headline(const Failure& failure);

/// The labelled lines under the headline of the part's first failure.
std::vector<std::pair<std::string, std::string>> failure_details(const PartResult& part);

/// The part's first failure: what happened, and what to do next.
std::string failure_text(const SuiteResult& suite, const PartResult& part, bool colour);

std::string code_text(const PolarCard& code);

/// The ports, the code, its promise and what lies beyond that.
std::vector<std::string> block_lines(const BlockCard& code);

/// "the full check would take about 9 hours".
std::string full_check_text(const FullCheck& full);

/// All that follows the table: design output, failures, notes, scores and, last, the verdict.
std::string closing_text(const RunResult& run, bool colour);

/// A run's label, verdict, code, promise and the gist of its verdict line.
std::vector<std::string> sweep_cells(const RunResult& run);
std::string sweep_row(const RunResult& run, std::size_t label_width, bool colour);

/// All that follows the rows: the first runs that did not pass, and the verdict.
std::string closing_text(const Sweep& sweep, bool colour);

}  // namespace eccsim
