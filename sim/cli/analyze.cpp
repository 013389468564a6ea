#include "app/analyze.hpp"

#include "commands.hpp"

namespace eccsim::cli {

void add_analyze(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("analyze", "Exact distances, error counts and probabilities of a code");
  const auto options = std::make_shared<AnalyzeOptions>();
  options->target.for_analysis = true;
  add_target(command, options->target);
  add_real(command, "--p", options->p, 0, 1,
           "Give the probabilities on a channel that flips bits with this chance");
  command.add_flag("--full", options->full, "Print every row of the tables");
  add_path(command, "--json", options->json, "Write the result as JSON");
  add_html(command, options->html);
  command.footer(R"(Examples:
  eccsim analyze --p 0.001
  eccsim analyze --rtl my/rtl --html safety.html
  eccsim analyze --model CRC-32 --length 12112
  eccsim analyze --core crc --width 16 --poly 0x1021 --length 128)");
  command.callback([options, &invocation] { invocation.exit_code = run_analyze(*options); });
}

}  // namespace eccsim::cli
