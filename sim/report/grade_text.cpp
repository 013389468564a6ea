#include "report/grade_text.hpp"

#include <fmt/ranges.h>

#include "support/encoding.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

bool rests_on_sample(const Grade& grade, std::string_view name) {
  const auto card = std::ranges::find(grade.check.scores, name, &ScoreCard::name);
  return card != grade.check.scores.end() && std::ranges::any_of(card->items, &ScoreItem::sampled);
}

}  // namespace

Table grade_table(const Grades& grades) {
  Table table = {{"submission"}};
  table[0].insert(table[0].end(), kGradeCards.begin(), kGradeCards.end());
  table[0].emplace_back("status");
  for (const Grade& grade : grades.rows) {
    auto& row = table.emplace_back(std::vector{replace_all(grade.name, "\n", " ")});
    for (const char* card : kGradeCards)
      row.push_back(
          fmt::format("{}{}", grade.points(card), rests_on_sample(grade, card) ? "*" : ""));
    row.emplace_back(name_of(grade.check.verdict()));
  }
  return table;
}

std::vector<std::string> grade_notes(const Grades& grades) {
  std::vector<std::string> notes = grades.notes;
  if (std::ranges::any_of(grades.rows, [](const Grade& row) { return !row.sampled().empty(); }))
    notes.emplace_back(
        "* marks points that rest on a sample of the frames; --time 0 runs them all");
  return notes;
}

std::string grade_text(const Grades& grades, bool colour) {
  Table table = grade_table(grades);
  table[0].emplace_back("cause");
  for (std::size_t i = 0; i < grades.rows.size(); ++i)
    table[i + 1].push_back(grades.rows[i].cause());
  std::string text = grades.rows.empty() ? "" : aligned(table, colour) + '\n';
  for (const std::string& note : grade_notes(grades)) text += printable("note: " + note + '\n');
  return text + printable(grades.summary()) + '\n';
}

std::string to_csv(const Grades& grades) {
  std::string text = fmt::format("submission,{},status,cause\n", fmt::join(kGradeCards, ","));
  for (const Grade& grade : grades.rows) {
    text += csv_text(grade.name);
    for (const char* card : kGradeCards) text += fmt::format(",{}", grade.points(card));
    text += fmt::format(",{},{}\n", name_of(grade.check.verdict()), csv_text(grade.cause()));
  }
  return text;
}

}  // namespace eccsim
