#include "result/grades.hpp"

#include <fmt/ranges.h>

#include <set>

#include "support/text.hpp"

namespace eccsim {
namespace {

std::vector<std::string> items_with(const RunResult& run, bool (*test)(const ScoreItem&)) {
  std::vector<std::string> names;
  for (const ScoreCard& card : run.scores) {
    for (const ScoreItem& item : card.items) {
      if (test(item))
        names.push_back(card.name == "score" ? item.name : card.name + ' ' + item.name);
    }
  }
  return names;
}

// One mistake fails most suites, so each module has only its first failure told.
std::vector<std::string> first_faults(const RunResult& run) {
  std::set<std::string> told;
  std::vector<std::string> faults;
  for (const SuiteResult& suite : run.suites) {
    for (const PartResult* part : suite.first_failures()) {
      const Failure& failure = *part->first_failure;
      if (told.insert(failure.design).second)
        faults.push_back(failure.design + ": " + failure.message);
    }
  }
  return faults;
}

}  // namespace

int Grade::points(std::string_view card) const {
  const auto found = std::ranges::find(check.scores, card, &ScoreCard::name);
  return found == check.scores.end() ? 0 : found->earned();
}

std::vector<std::string> Grade::sampled() const {
  return items_with(check, [](const ScoreItem& item) { return item.sampled; });
}

std::vector<std::string> Grade::not_judged() const {
  return items_with(check, [](const ScoreItem& item) { return !item.earned; });
}

std::string Grade::cause() const {
  std::vector<std::string> clauses = first_faults(check);
  if (!check.error.empty()) append(clauses, split(check.error, '\n'));
  const auto add_list = [&](std::string_view lead, const std::vector<std::string>& names) {
    if (!names.empty()) clauses.push_back(fmt::format("{} {}", lead, fmt::join(names, ", ")));
  };
  // A missing module explains by itself what was not judged.
  if (check.error.empty()) add_list("not judged:", not_judged());
  add_list("sampled:", sampled());
  add_list("identical to", identical_to);
  return replace_all(fmt::format("{}", fmt::join(clauses, "; ")), "\n", " ");
}

std::string Grades::summary() const {
  if (!error.empty()) return "ERROR: " + error;
  const auto count = [this](Verdict verdict) {
    return std::ranges::count(rows, verdict, [](const Grade& row) { return row.check.verdict(); });
  };
  return fmt::format("GRADED: {}: {} pass, {} fail, {} error", counted(rows.size(), "submission"),
                     count(Verdict::pass), count(Verdict::fail), count(Verdict::error));
}

}  // namespace eccsim
