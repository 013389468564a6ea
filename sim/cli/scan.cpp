#include "app/scan.hpp"

#include "commands.hpp"

namespace eccsim::cli {

void add_scan(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("scan", "Find, check and prove every ECC and CRC in a repository");
  const auto options = std::make_shared<ScanOptions>();
  TargetOptions& target = options->each.target;
  command.add_option("path", target.rtl.paths, "Folders, files or .f lists (default: this folder)")
      ->type_name("PATH");
  add_reading(command, target.rtl);
  add_path(command, "--binding", target.binding, "Hold each design to its binding in this folder")
      ->type_name("DIR");
  add_path(command, "--save-binding", target.save_binding,
           "Write a binding for each design, with its code")
      ->type_name("DIR");
  add_running(command, options->each, "For each design (default 60; 0 is no bound)");
  command.add_flag("--list", options->list, "Find the designs, and run nothing")
      ->excludes("--junit", "--html", "--save-binding");
  command.footer(R"(Examples:
  eccsim scan
  eccsim scan hw --exclude vendor --junit report.xml

Exit codes: 0 no design failed; 1 one did; 2 none got a verdict, wrong usage or bad input.)");
  command.callback([options, &invocation] {
    options->each.program = invocation.program;
    invocation.exit_code = run_scan(*options);
  });
}

}  // namespace eccsim::cli
