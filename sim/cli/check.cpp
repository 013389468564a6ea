#include "commands.hpp"

namespace eccsim::cli {

void add_check(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("check", "Check RTL against the reference, clock by clock");
  const auto options = std::make_shared<CheckOptions>();
  Settings& settings = options->settings;

  command.add_option("--suite", options->suites, "Run only these suites (see `eccsim list`)")
      ->type_name("NAME")
      ->delimiter(',');
  add_examination(command, *options, "For polar/exhaustive (default 5, or 4 with --rtl)",
                  "Bound all but the essential frames (default 30 with --rtl; 0 is no bound)");
  add_path(command, "--vectors", options->vectors, "Run this CSV as the suite `vectors`");
  add_text(command, "--replay", "WORDS", "Run a counterexample of `prove` as the suite `replay`",
           [options](const std::string& text) { options->replay = text; });
  add_count<std::uint64_t>(command, "--frames", settings.frames, 1, kMostFrames,
                           "Frames for `random`, and the most for any other suite");
  add_count<std::uint64_t>(command, "--frame", settings.frame, 0, kMostFrames,
                           "Replay this one frame of one suite")
      ->excludes("--shard");
  command.add_flag("--fail-fast", settings.fail_fast, "Stop at the first failure");
  add_path(command, "--vcd", settings.vcd, "Record the whole run, up to 100 MiB");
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
