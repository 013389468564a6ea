#include "app/grade.hpp"

#include "commands.hpp"

namespace eccsim::cli {

void add_grade(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("grade", "Score each folder of a class as a polar encoder and decoder");
  const auto options = std::make_shared<GradeOptions>();
  CheckOptions& each = options->each;
  each.target.core = graded_family().name;
  add_path(command, "folder", options->folder, "Has one folder for each submission")
      ->type_name("DIR")
      ->required();
  add_path(command, "--csv", options->csv, "Write a row for each submission");
  add_path(command, "--json", each.reports.json, "Write the grades as JSON");
  add_html(command, each.reports.html);
  add_time(command, each.settings,
           "Of simulation, for each submission (default 30; 0 is no bound)");
  add_jobs(command, each.settings.jobs);
  add_seed(command, each.settings.seed);
  add_out(command, each.settings);
  for (const Flag& flag : graded_family().flags) add_family_flag(command, flag, each.target);
  command.footer(R"(Example:
  eccsim grade class --csv grades.csv --html grades.html
Exit codes: 0 each folder has its row, whatever the scores; 2 wrong usage, or interrupted.)");
  command.callback([options, &invocation] {
    options->each.program = invocation.program;
    invocation.exit_code = run_grade(*options);
  });
}

}  // namespace eccsim::cli
