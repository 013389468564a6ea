#include "app/words.hpp"
#include "commands.hpp"

namespace eccsim::cli {

void add_decode(CLI::App& app, Invocation& invocation) {
  CLI::App& command = *app.add_subcommand("decode", "Run received words through the decoder RTL");
  const auto options = std::make_shared<WordOptions>();
  command.add_option("word", options->words, "As abcdef, 0xABCDEF or 64'hAB_CDEF")
      ->type_name("HEX")
      ->required();
  add_text(command, "--flip", "BIT,...", "Flip these bits first; bit 0 is the least significant",
           [options](const std::string& text) { options->flips = text; });
  command.add_flag("--explain", options->explain, "Show the syndrome and the error positions");
  add_path(command, "--vcd", options->vcd, "Record a waveform");
  add_target(command, options->target);
  command.footer("Example:\n  eccsim decode 0A174430AF172DFC --flip 0,1,63 --explain");
  command.callback([options, &invocation] { invocation.exit_code = run_decode(*options); });
}

}  // namespace eccsim::cli
