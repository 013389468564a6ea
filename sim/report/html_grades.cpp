#include <fmt/format.h>

#include <set>

#include "report/grade_text.hpp"
#include "report/html.hpp"
#include "report/html_page.hpp"
#include "report/html_run.hpp"

namespace eccsim {
namespace {

std::string submission_card(const Grade& grade, const std::string& id) {
  const RunResult& run = grade.check;
  const std::string_view status = name_of(run.verdict());
  std::string body = fmt::format("<h2 id=\"{}\">{} <span class=\"{}\">{}</span></h2>\n", id,
                                 html::escaped(grade.name), status, status);
  if (!grade.cause().empty()) body += html::element("p", grade.cause());
  if (run.scores.empty()) body += html::element("p", "No item could be judged.", "dim");
  body += html::score_cards(run.scores) + html::named_cases(run) + html::list(run.all_notes());
  std::set<std::string> told;
  for (const Told& each : failures_of(run)) {
    if (told.insert(each.failure->design).second) body += html::failure_section(each);
  }
  return "<section class=\"submission\">" + body + "</section>\n";
}

}  // namespace

std::string to_html(const Grades& grades) {
  std::map<std::size_t, std::string> links;
  std::string cards;
  for (std::size_t i = 0; i < grades.rows.size(); ++i) {
    links[i + 1] = fmt::format("submission-{}", i + 1);
    cards += submission_card(grades.rows[i], links[i + 1]);
  }
  const auto [word, gist] = head_and_gist(grades.summary());
  return html::page(
      "eccsim: grades",
      html::element("h1", word, grades.error.empty() ? "" : "error") + html::element("p", gist) +
          html::element("p", fmt::format("Folder: {}.", grades.folder), "dim") +
          html::table(grade_table(grades), links) + html::list(grade_notes(grades)) + cards,
      grades.rows.empty() ? decltype(RunResult::tools)() : grades.rows[0].check.tools);
}

}  // namespace eccsim
