#include "commands.hpp"
#include "plan/crc/calculator.hpp"

namespace eccsim::cli {

void add_crc(CLI::App& app, Invocation& /*invocation*/) {
  CLI::App& command =
      *app.add_subcommand("crc", "Divide by a polynomial, or compute a catalogue CRC");
  const auto options = std::make_shared<CrcOptions>();
  command.add_option("--poly", options->poly,
                     "Binary with its leading 1; with --width, hex without it");
  CLI::Option* width =
      command.add_option("--width", options->width, "Bits of the CRC, 1 to 64")->type_name("W");
  command.add_option("BITS", options->bits, "The data, or with --check a received word")
      ->excludes(width);
  command.add_flag("--check", options->check, "Print the remainder, and whether it is accepted")
      ->excludes(width);
  command.add_flag("--explain", options->explain, "Show the long division")->excludes(width);
  command.add_option("--init", options->init, "Initial value (default 0)")
      ->type_name("HEX")
      ->needs(width);
  command.add_option("--xorout", options->xorout, "Final XOR (default 0)")
      ->type_name("HEX")
      ->needs(width);
  command.add_flag("--refin", options->refin, "Take each byte from its lowest bit")->needs(width);
  command.add_flag("--refout", options->refout, "Reflect the result, before the final XOR")
      ->needs(width);
  command.add_option_function<std::string>(
      "--text", [options](const std::string& text) { options->text = text; }, "The message");
  add_path(command, "--file", options->file, "The message; - is standard input")
      ->excludes("--text");
  add_text(command, "--model", "NAME", "A CRC of `eccsim list`, in place of its parameters",
           [options](const std::string& text) { options->model = text; })
      ->excludes("--poly", "--width", "BITS", "--check", "--explain");
  command.footer(R"(Examples:
  eccsim crc --poly 1011 1001 --explain
  eccsim crc --poly 1011 --check 1001110
  eccsim crc --model CRC-32 --file firmware.bin
  eccsim crc --width 16 --poly 0x1021 --init 0xFFFF --xorout 0 --text 123456789)");
  command.callback([options] { run_crc(*options); });
}

}  // namespace eccsim::cli
