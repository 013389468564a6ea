// The commands that take or give single words.
#include "formats/vector_file.hpp"
#include "options.hpp"
#include "plan/crc/calculator.hpp"

namespace eccsim::cli {

void add_encode(CLI::App& app, Invocation& invocation) {
  CLI::App& command = *app.add_subcommand("encode", "Run payloads through the encoder RTL");
  auto& options = invocation.options_for<WordOptions>(command, run_encode);
  command.add_option("payload", options.words, "As abcdef, 0xABCDEF or 24'hAB_CDEF")
      ->type_name("HEX")
      ->required();
  command.add_flag("--explain", options.explain, "Show the steps");
  add_path(command, "--vcd", options.vcd, "Record a waveform");
  add_target(command, options.target);
  command.footer("Example:\n  eccsim encode ABCDEF --explain");
}

void add_decode(CLI::App& app, Invocation& invocation) {
  CLI::App& command = *app.add_subcommand("decode", "Run received words through the decoder RTL");
  auto& options = invocation.options_for<WordOptions>(command, run_decode);
  command.add_option("word", options.words, "As abcdef, 0xABCDEF or 64'hAB_CDEF")
      ->type_name("HEX")
      ->required();
  add_text(command, "--flip", "BIT,...", "Flip these bits first; bit 0 is the least significant",
           [&options](const std::string& text) { options.flips = text; });
  command.add_flag("--explain", options.explain, "Show the syndrome and the error positions");
  add_path(command, "--vcd", options.vcd, "Record a waveform");
  add_target(command, options.target);
  command.footer("Example:\n  eccsim decode 0A174430AF172DFC --flip 0,1,63 --explain");
}

void add_vectors(CLI::App& app, Invocation& invocation) {
  CLI::App& command = *app.add_subcommand("vectors", "Write golden vectors for another simulator");
  auto& options = invocation.options_for<VectorOptions>(command, run_vectors);
  command.add_option("--module", options.module, "Whose vectors (default decoder)")
      ->check(CLI::IsMember({"encoder", "decoder"}));
  command.add_option("--format", options.format, "Default csv")
      ->check(CLI::IsMember({"csv", "readmemh"}));
  add_count<std::uint64_t>(command, "--frames", options.frames, 1, kMostVectors,
                           "How many (default 1000)");
  add_seed(command, options.seed);
  add_path(command, "-o,--output", options.output, "Write here, not to standard output");
  add_target(command, options.target);
  command.footer(R"(Examples:
  eccsim vectors --module encoder -o encoder.csv
  eccsim vectors --format readmemh --code my-code.json -o decoder.mem)");
}

void add_crc(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("crc", "Divide by a polynomial, or compute a catalogue CRC");
  auto& options = invocation.options_for<CrcOptions>(command, run_crc);
  command.add_option("--poly", options.poly,
                     "Binary with its leading 1; with --width, hex without it");
  CLI::Option* width =
      command.add_option("--width", options.width, "Bits of the CRC, 1 to 64")->type_name("W");
  command.add_option("BITS", options.bits, "The data, or with --check a received word")
      ->excludes(width);
  command.add_flag("--check", options.check, "Print the remainder, and whether it is accepted")
      ->excludes(width);
  command.add_flag("--explain", options.explain, "Show the long division")->excludes(width);
  command.add_option("--init", options.init, "Initial value (default 0)")
      ->type_name("HEX")
      ->needs(width);
  command.add_option("--xorout", options.xorout, "Final XOR (default 0)")
      ->type_name("HEX")
      ->needs(width);
  command.add_flag("--refin", options.refin, "Take each byte from its lowest bit")->needs(width);
  command.add_flag("--refout", options.refout, "Reflect the result, before the final XOR")
      ->needs(width);
  command.add_option_function<std::string>(
      "--text", [&options](const std::string& text) { options.text = text; }, "The message");
  add_path(command, "--file", options.file, "The message; - is standard input")->excludes("--text");
  add_text(command, "--model", "NAME", "A CRC of `eccsim list`, in place of its parameters",
           [&options](const std::string& text) { options.model = text; })
      ->excludes("--poly", "--width", "BITS", "--check", "--explain");
  command.footer(R"(Examples:
  eccsim crc --poly 1011 1001 --explain
  eccsim crc --poly 1011 --check 1001110
  eccsim crc --model CRC-32 --file firmware.bin
  eccsim crc --width 16 --poly 0x1021 --init 0xFFFF --xorout 0 --text 123456789)");
}

}  // namespace eccsim::cli
