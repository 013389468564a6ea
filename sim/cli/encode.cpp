#include "app/words.hpp"
#include "commands.hpp"

namespace eccsim::cli {

void add_encode(CLI::App& app, Invocation& invocation) {
  CLI::App& command = *app.add_subcommand("encode", "Run payloads through the encoder RTL");
  const auto options = std::make_shared<WordOptions>();
  command.add_option("payload", options->words, "As abcdef, 0xABCDEF or 24'hAB_CDEF")
      ->type_name("HEX")
      ->required();
  command.add_flag("--explain", options->explain, "Show the steps");
  add_path(command, "--vcd", options->vcd, "Record a waveform");
  add_target(command, options->target);
  command.footer("Example:\n  eccsim encode ABCDEF --explain");
  command.callback([options, &invocation] { invocation.exit_code = run_encode(*options); });
}

}  // namespace eccsim::cli
