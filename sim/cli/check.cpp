#include "commands.hpp"

namespace eccsim::cli {

void add_check(CLI::App& app, Invocation& invocation) {
  constexpr int kMostFlips = 8;
  CLI::App& command =
      *app.add_subcommand("check", "Check RTL against the reference, clock by clock");
  const auto options = std::make_shared<CheckOptions>();
  Settings& settings = options->settings;

  command.add_option("--suite", options->suites, "Run only these suites (see `eccsim list`)")
      ->type_name("NAME")
      ->delimiter(',');
  add_target(command, options->target);
  command.add_flag("--all", options->all, "Check every pair of encoder and decoder in your RTL");
  command.add_flag("--strict", options->target.strict,
                   "Hold your RTL to the timing of the project's own");
  add_path(command, "--vectors", options->vectors, "Run this CSV as the suite `vectors`");
  add_seed(command, settings.seed);
  add_count<std::uint64_t>(command, "--frames", settings.frames, 1, kMostFrames,
                           "Frames for `random`, and the most for any other suite");
  add_count<std::uint64_t>(command, "--frame", settings.frame, 0, kMostFrames,
                           "Replay this one frame of one suite");
  add_count(command, "--max-flips", options->max_flips, 0, kMostFlips,
            "For polar/exhaustive (default 5, or 4 with --rtl)");
  add_text(command, "--time", "SECONDS",
           "Bound all but the essential frames (default 30 with --rtl; 0 is no bound)",
           [&settings](const std::string& text) {
             settings.time = Seconds{parse_real(text, "--time", 0, 1e9)};
           });
  command.add_flag("--fail-fast", settings.fail_fast, "Stop at the first failure");
  command.add_flag("--require-complete", options->require_complete,
                   "Exit with 2 if a pass is sampled or partial");
  add_jobs(command, settings.jobs);
  add_text(command, "--shard", "I/N", "Run slice I of N, from 1, for `eccsim merge`",
           [&settings](const std::string& text) { settings.shard = parse_shard(text); })
      ->excludes("--frame");
  add_reports(command, options->reports);
  add_path(command, "--vcd", settings.vcd, "Record the whole run, up to 100 MiB");
  add_path(command, "--out", settings.out,
           "Where the waveforms of failures go (default eccsim-out)")
      ->type_name("DIR");
  add_path(command, "--save-code", options->save_code, "Write the polar code, for --code");
  command.footer(R"(Examples:
  eccsim check
  eccsim check --suite random --seed random --frames 1000000
  eccsim check --rtl my/rtl --junit report.xml)");
  command.callback([options, &invocation] {
    options->program = invocation.program;
    invocation.exit_code = run_check(*options);
  });
}

}  // namespace eccsim::cli
