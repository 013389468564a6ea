#include "app/prove.hpp"

#include "commands.hpp"

namespace eccsim::cli {

void add_prove(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("prove", "Prove RTL right on every payload and every error pattern");
  const auto options = std::make_shared<CheckOptions>();
  add_examination(command, *options,
                  "The heaviest patterns (default 4 for polar, the promise for a block code)",
                  "Bound Yosys and the proofs (default 300; 0 is no bound)");
  command.footer(R"(Examples:
  eccsim prove --rtl rtl/ecc
  eccsim prove --core polar --max-flips 8

Exit codes: 0 proved; 1 refuted; 2 unknown, wrong usage or bad input.)");
  command.callback([options, &invocation] {
    options->program = invocation.program;
    invocation.exit_code = run_prove(*options);
  });
}

}  // namespace eccsim::cli
