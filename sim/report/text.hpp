// Results for a terminal or a log.
#pragma once

#include "report/table.hpp"

namespace eccsim {

std::string table_header();
std::string table_row(const SuiteResult& suite, bool colour);

/// "2", "2,12", "3-12" or "-".
std::string latency_text(const Tally& tally);

/// The name, stimulus, outputs, latency and verdict of a named frame.
std::vector<std::string> case_cells(const CaseResult& each);

/// Those of each named frame. Empty if none of them ran.
Table case_table(const RunResult& run);

/// "10/10", "10/10 (sampled)" or "not judged".
std::string points_text(const ScoreItem& item);

/// A failure, and where it was found.
struct Told {
  std::string title;
  std::string part;
  const Failure* failure = nullptr;
};

Told told_of(const SuiteResult& suite, const PartResult& part);
Told told_of(const Claim& claim);

/// The first of each design in each suite, and that of each refuted claim.
std::vector<Told> failures_of(const RunResult& run);

/// "PASS (sampled)", and the rest of the line.
std::pair<std::string, std::string> head_and_gist(const std::string& verdict_line);

/// "frame 2113, cycle 2115: 3 flips (bits 0, 9, 41) were not corrected".
std::string failure_headline(const Failure& failure);

/// The labelled lines under its headline.
std::vector<std::pair<std::string, std::string>> failure_details(const Told& told);

/// Such lines, for a terminal.
std::string details_text(const std::vector<std::pair<std::string, std::string>>& details);

/// What happened, and what to do next.
std::string failure_text(const Told& told, bool colour);

/// The lines that show what was learned of the design.
std::string learned_text(const RunResult& run);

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
