#include "app/vectors.hpp"

#include "commands.hpp"
#include "formats/vector_file.hpp"

namespace eccsim::cli {

void add_vectors(CLI::App& app, Invocation& /*invocation*/) {
  CLI::App& command = *app.add_subcommand("vectors", "Write golden vectors for another simulator");
  const auto options = std::make_shared<VectorOptions>();
  command.add_option("--module", options->module, "Whose vectors (default decoder)")
      ->check(CLI::IsMember({"encoder", "decoder"}));
  command.add_option("--format", options->format, "Default csv")
      ->check(CLI::IsMember({"csv", "readmemh"}));
  add_count<std::uint64_t>(command, "--frames", options->frames, 1, kMostVectors,
                           "How many (default 1000)");
  add_seed(command, options->seed);
  add_path(command, "-o,--output", options->output, "Write here, not to standard output");
  add_target(command, options->target);
  command.footer(R"(Examples:
  eccsim vectors --module encoder -o encoder.csv
  eccsim vectors --format readmemh --code my-code.json -o decoder.mem)");
  command.callback([options] { write_vectors(*options); });
}

}  // namespace eccsim::cli
