#include "app/generate.hpp"

#include "options.hpp"

namespace eccsim::cli {

void add_generate(CLI::App& app, Invocation& invocation) {
  CLI::App& command =
      *app.add_subcommand("generate", "Write SECDED or CRC RTL, checked and proved");
  auto& options = invocation.options_for<GenerateOptions>(command, run_generate);
  options.examination.program = invocation.program;
  command.add_option("KIND", options.kind, "What to write, unless --binding says so")
      ->check(CLI::IsMember({"secded", "crc"}));
  add_count(command, "--data-bits", options.data_bits, 1, generate::kMostSecdedBits,
            "In a word: up to 2,000 for secded, and 1,024 a clock for crc");
  command.add_flag("--invert", options.invert,
                   "For secded: all zeros and all ones are uncorrectable");
  add_count(command, "--latency", options.latency, 0, 2,
            "For secded: clock edges through each module (default 0)");
  CrcOptions& polynomial = options.polynomial;
  CLI::Option* model =
      command.add_option("--model", polynomial.model, "For crc: a CRC of `eccsim list`")
          ->type_name("NAME");
  CLI::Option* width =
      command.add_option("--width", polynomial.width, "Or else the bits of the CRC, 1 to 64")
          ->type_name("W");
  for (CLI::Option* option :
       {width,
        command.add_option("--poly", polynomial.poly,
                           "With --width, hex without its leading 1; else binary with it"),
        command.add_option("--init", polynomial.init, "Hex (default 0)"),
        command.add_option("--xorout", polynomial.xorout, "Hex (default 0)"),
        command.add_flag("--refin", polynomial.refin, "Take each byte from its lowest bit"),
        command.add_flag("--refout", polynomial.refout, "Reverse the bits of the result")})
    option->excludes(model);
  command
      .add_option("--form", options.form,
                  "For crc: AXI-Stream (the default), or the next state alone")
      ->check(CLI::IsMember({"step", "stream"}));
  add_path(command, "--binding", options.binding,
           "Take the code that eccsim saved from another design");
  command.add_option("--name", options.name, "Of the module, or ahead of _enc and _dec")
      ->type_name("NAME")
      ->required();
  add_path(command, "--out", options.out, "The folder to write to")->type_name("DIR")->required();
  command.add_option("--language", options.language, "Default sv")
      ->check(CLI::IsMember({"sv", "verilog", "vhdl"}));
  command.add_flag("--force", options.force, "Replace files that exist");
  add_jobs(command, options.examination.settings.jobs);
  command.footer(R"(Examples:
  eccsim generate secded --data-bits 128 --name mem_ecc --out rtl
  eccsim generate crc --model CRC-32 --data-bits 64 --name eth_fcs --out rtl
  eccsim generate --binding theirs.toml --name compat --out rtl --language vhdl)");
}

}  // namespace eccsim::cli
