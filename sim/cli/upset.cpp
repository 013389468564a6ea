#include "app/upset.hpp"

#include "commands.hpp"

namespace eccsim::cli {

void add_upset(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("upset", "Flip each flip-flop, and find what the receiver then gets");
  const auto options = std::make_shared<CheckOptions>();
  add_examination(command, *options, "The heaviest patterns on the link (default as for prove)",
                  "Bound Yosys, the proofs and the campaign (default 300; 0 is no bound)");
  add_require_safe(command, options->require_safe);
  CLI::Option* replay =
      add_text(command, "--replay", "MODULE:FLIP-FLOP:CYCLE", "Try just this upset",
               [options](const std::string& text) { options->replay = text; });
  replay->excludes(command.get_option("--shard"));
  command.footer(R"(Examples:
  eccsim upset --html upsets.html
  eccsim upset -G HARDENED=1 --require-safe
  eccsim upset --rtl rtl/ecc --max-flips 1

Exit codes: 0 finished; 1 the design fails without an upset, or is unsafe under --require-safe;
2 not finished, not settled under --require-safe, wrong usage or bad input.)");
  command.callback([options, &invocation] {
    options->program = invocation.program;
    invocation.exit_code = run_upset(*options);
  });
}

}  // namespace eccsim::cli
