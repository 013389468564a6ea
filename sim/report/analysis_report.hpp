// The result of `eccsim analyze`, and its forms.
#pragma once

#include "analysis/measured.hpp"
#include "report/table.hpp"

namespace eccsim {

struct AnalysisReport {
  std::string family;
  std::string title;
  std::string design;
  std::map<std::string, std::string> tools;
  Card card;  ///< It may be blank.
  analysis::Analysis exact;
  std::vector<analysis::Measured> measured;
  std::optional<double> p;

  Word payload;                   ///< That the fooling pattern is shown on.
  std::optional<bool> confirmed;  ///< By the RTL; empty if no RTL has this code.
  std::vector<std::string> notes;

  /// The chief findings, a sentence each.
  [[nodiscard]] std::vector<std::string> findings() const;
};

/// Rows of text cells, the header first.
/// The tables of an analysis, with their captions. Of a long one, only the first rows.
/// Without `full`, only the rows that matter most.
std::vector<std::pair<std::string, Table>> tables_of(const AnalysisReport& report,
                                                     bool full = true);

std::string to_text(const AnalysisReport& report, bool full);
std::string to_json(const AnalysisReport& report);

}  // namespace eccsim
