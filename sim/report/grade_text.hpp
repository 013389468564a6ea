// The grades of a class, for a terminal and for a spreadsheet.
#pragma once

#include "report/table.hpp"
#include "result/grades.hpp"

namespace eccsim {

/// The headings, and then the name, points and status of each submission. A * marks points that
/// rest on a sample.
Table grade_table(const Grades& grades);

/// The notes of the class, and what a * means if the table has one.
std::vector<std::string> grade_notes(const Grades& grades);

/// That table with each cause, the notes, and last the summary.
std::string grade_text(const Grades& grades, bool colour);

std::string to_csv(const Grades& grades);

}  // namespace eccsim
