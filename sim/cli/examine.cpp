// The commands that give a verdict on a design.
#include "config.hpp"

namespace eccsim::cli {
namespace {

void add_verbose(CLI::App& command, ReportPaths& reports) {
  command.add_flag("--verbose", reports.verbose, "List each module that a scan left out, and why");
}

}  // namespace

void add_check(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("check", "Check RTL against the reference, clock by clock");
  auto& options = invocation.options_for<CheckOptions>(command, run_check);
  options.program = invocation.program;
  Settings& settings = options.settings;

  command.add_option("--suite", options.suites, "Run only these suites (see `eccsim list`)")
      ->type_name("NAME")
      ->delimiter(',');
  add_examination(command, options, "For polar/exhaustive (default 5, or 4 with --rtl)",
                  "Bound all but the essential frames (default 30 with --rtl; 0 is no bound)");
  add_path(command, "--vectors", options.vectors, "Run this CSV as the suite `vectors`");
  add_text(command, "--replay", "WORDS", "Run a counterexample of `prove` as the suite `replay`",
           [&options](const std::string& text) { options.replay = text; });
  add_count<std::uint64_t>(command, "--frames", settings.frames, 1, kMostFrames,
                           "Frames for `random`, and the most for any other suite");
  add_count<std::uint64_t>(command, "--frame", settings.frame, 0, kMostFrames,
                           "Replay this one frame of one suite")
      ->excludes("--shard");
  command.add_flag("--fail-fast", settings.fail_fast, "Stop at the first failure");
  add_path(command, "--vcd", settings.vcd, "Record the whole run, up to 100 MiB");
  add_path(command, "--save-code", options.save_code, "Write the polar code, for --code");
  command.footer(R"(Examples:
  eccsim check
  eccsim check --suite random --seed random --frames 1000000
  eccsim check --rtl my/rtl --junit report.xml)");
}

void add_grade(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("grade", "Score each folder of a class as a polar encoder and decoder");
  auto& options = invocation.options_for<GradeOptions>(command, run_grade);
  options.each.program = invocation.program;
  CheckOptions& each = options.each;
  each.target.core = graded_family().name;
  add_path(command, "folder", options.folder, "Has one folder for each submission")
      ->type_name("DIR")
      ->required();
  add_path(command, "--csv", options.csv, "Write a row for each submission");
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
}

void add_scan(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("scan", "Find, check and prove every ECC and CRC in a repository");
  auto& options = invocation.options_for<ScanOptions>(command, [&command](ScanOptions& given) {
    read_config(command, given);
    return run_scan(given);
  });
  options.each.program = invocation.program;
  TargetOptions& target = options.each.target;
  command.add_option("path", target.rtl.paths, "Folders, files or .f lists (default: this folder)")
      ->type_name("PATH");
  add_reading(command, target.rtl);
  add_path(command, "--binding", target.binding, "Hold each design to its binding in this folder")
      ->type_name("DIR");
  add_path(command, "--save-binding", target.save_binding,
           "Write a binding for each design, with its code")
      ->type_name("DIR");
  add_running(command, options.each, "For each design (default 60; 0 is no bound)");
  add_path(command, "--config", options.config, "Read flags and waivers (default eccsim.toml)");
  command.add_flag("--fresh", options.fresh, "Take no outcome of an earlier scan from the cache");
  add_verbose(command, options.each.reports);
  command.add_flag("--list", options.list, "Find the designs, and run nothing")
      ->excludes("--junit", "--html", "--save-binding");
  command.footer(R"(Examples:
  eccsim scan
  eccsim scan hw --exclude vendor --junit report.xml

Exit codes: 0 no design failed; 1 one did; 2 none got a verdict, wrong usage or bad input.)");
}

void add_prove(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("prove", "Prove RTL right on every payload and every error pattern");
  auto& options = invocation.options_for<CheckOptions>(command, run_prove);
  options.program = invocation.program;
  add_examination(command, options,
                  "The heaviest patterns (default 4 for polar, the promise for a block code)",
                  "Bound Yosys and the proofs (default 300; 0 is no bound)");
  command.footer(R"(Examples:
  eccsim prove --rtl rtl/ecc
  eccsim prove --core polar --max-flips 8

Exit codes: 0 proved; 1 refuted; 2 unknown, wrong usage or bad input.)");
}

void add_upset(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("upset", "Flip each flip-flop, and find what the receiver then gets");
  auto& options = invocation.options_for<CheckOptions>(command, run_upset);
  options.program = invocation.program;
  add_examination(command, options, "The heaviest patterns on the link (default as for prove)",
                  "Bound Yosys, the proofs and the campaign (default 300; 0 is no bound)");
  add_require_safe(command, options.require_safe);
  CLI::Option* replay =
      add_text(command, "--replay", "MODULE:FLIP-FLOP:CYCLE", "Try just this upset",
               [&options](const std::string& text) { options.replay = text; });
  replay->excludes(command.get_option("--shard"));
  command.footer(R"(Examples:
  eccsim upset --html upsets.html
  eccsim upset -G HARDENED=1 --require-safe
  eccsim upset --rtl rtl/ecc --max-flips 1

Exit codes: 0 finished; 1 the design fails without an upset, or is unsafe under --require-safe;
2 not finished, not settled under --require-safe, wrong usage or bad input.)");
}

void add_merge(CLI::App& app, Invocation& invocation) {
  CLI::App& command = *app.add_subcommand("merge", "Join the results of --shard into one verdict");
  auto& options = invocation.options_for<MergeOptions>(command, run_merge);
  command.add_option("shard", options.files, "The --json file of every shard")
      ->type_name("FILE")
      ->required();
  command.add_flag("--require-complete", options.require_complete,
                   "Exit with 2 if a pass is sampled or partial");
  add_require_safe(command, options.require_safe);
  add_reports(command, options.reports);
  add_verbose(command, options.reports);
  command.footer("Example:\n  eccsim merge shard-*.json --json result.json");
}

}  // namespace eccsim::cli
