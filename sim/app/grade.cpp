#include <fmt/format.h>

#include <iostream>

#include "app/commands.hpp"
#include "app/terminal.hpp"
#include "import/tools/toolchain.hpp"
#include "report/grade_text.hpp"
#include "report/html.hpp"
#include "result/json.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"
#include "support/workers.hpp"

namespace eccsim {
namespace {

// A row without a result for each folder, and a note for whatever else lies there.
void list_submissions(const GradeOptions& options, Grades& grades) {
  constexpr std::size_t kMostSubmissions = 10'000;
  std::error_code error;
  const fs::directory_iterator entries(options.folder, error);
  if (error) throw Error("cannot read the folder {}: {}", grades.folder, error.message());
  std::vector<std::string> names;
  std::size_t loose_files = 0;
  for (const fs::directory_entry& entry : entries) {
    const std::string name = entry.path().filename();
    if (name == ".git" || fs::equivalent(entry, options.each.settings.out, error)) continue;
    // A link that leads nowhere stands for a submission that has gone.
    if (entry.is_directory(error) || !entry.exists(error)) {
      names.push_back(name);
    } else {
      ++loose_files;
    }
    if (names.size() > kMostSubmissions)
      throw Error("{} has more than {} folders", grades.folder, grouped(kMostSubmissions));
  }
  if (names.empty())
    throw Error("{} has no folder in it; each submission must be one", grades.folder);
  if (loose_files > 0)
    grades.notes.push_back(fmt::format("not graded, as only folders are submissions: {} in {}",
                                       counted(loose_files, "file"), grades.folder));
  std::ranges::sort(names);
  for (const std::string& name : names) {
    grades.rows.push_back({name, blank_run(options.each)});
    grades.rows.back().check.error = "interrupted";
  }
}

// Each submission has a process of its own, so that a hang or a crash costs only its row.
void check_each(const GradeOptions& options, std::vector<Grade>& rows) {
  const std::size_t cores = options.each.settings.jobs;
  Workers workers;
  Progress progress;
  std::size_t started = 0;
  const auto start_more = [&] {
    for (; started < rows.size() && workers.running() < cores && !interrupted(); ++started) {
      const std::string& name = rows[started].name;
      CheckOptions one = options.each;
      one.settings.out /= name;
      one.settings.jobs = static_cast<unsigned>(std::max<std::size_t>(1, cores / rows.size()));
      one.reports = {};
      workers.start(
          started, [&] { return to_json(check_submission(options.folder / name, one)); },
          time_with_build(one.settings.time.value_or(kDefaultRtlTime)));
    }
  };
  for (start_more(); workers.running() > 0; start_more()) {
    const auto [index, outcome] = workers.next(
        [&] { progress.update("grade", started - workers.running(), rows.size(), "submissions"); });
    RunResult& run = rows[index].check;
    if (const std::string why = why_no_reply(outcome); !why.empty()) {
      run.error = why;
    } else {
      run = std::get<RunResult>(result_from_json(outcome.reply, card_readers()));
    }
    run.design = (options.folder / rows[index].name).string();
  }
}

// The fingerprint of a design that builds leaves out comments, and files that it does not need.
void find_copies(const fs::path& folder, std::vector<Grade>& rows) {
  std::map<std::string, std::vector<Grade*>> by_digest;
  for (Grade& row : rows) {
    const RunResult& run = row.check;
    by_digest[run.error.empty() ? run.fingerprint : digest_of_sources(folder / row.name)].push_back(
        &row);
  }
  by_digest.erase("");
  for (const auto& [digest, copies] : by_digest) {
    for (Grade* row : copies) {
      for (const Grade* other : copies) {
        if (other != row) row->identical_to.push_back(other->name);
      }
    }
  }
}

// A broken tool or a bad flag must not look like a class in which nobody earned a point.
void refuse_bad_setup(const TargetOptions& target) {
  const Target built_in(target);
  const rtl::Toolchain tools(rtl::find_verilator());
}

}  // namespace

const Family& graded_family() {
  return *std::ranges::find_if(families(),
                               [](const Family& each) { return each.conclude != nullptr; });
}

int run_grade(const GradeOptions& options) {
  const ReportPaths& reports = options.each.reports;
  check_outputs(std::vector{options.csv, reports.json, reports.html}, options.each.target.files());
  Grades grades{options.folder.string()};
  try {
    refuse_bad_setup(options.each.target);
    list_submissions(options, grades);
    discard_reports(std::array{options.csv, reports.json, reports.html});
    check_each(options, grades.rows);
    throw_if_interrupted();
    find_copies(options.folder, grades.rows);
  } catch (const std::exception& error) {
    grades.error = error.what();
  }
  // A table without a row must not replace the marks of an earlier run.
  if (!grades.rows.empty()) {
    if (!options.csv.empty()) write_file(options.csv, to_csv(grades));
    if (!reports.json.empty()) write_file(reports.json, to_json(grades));
    if (!reports.html.empty()) write_file(reports.html, to_html(grades));
  }
  std::cout << grade_text(grades, use_colour());
  return grades.error.empty() ? 0 : exit_code(Verdict::error);
}

}  // namespace eccsim
