#include "commands.hpp"

namespace eccsim::cli {

void add_list(CLI::App& app, Invocation& /*invocation*/) {
  CLI::App& command = *app.add_subcommand("list", "List the cores and their suites");
  const auto core = std::make_shared<std::string>();
  add_core(command, *core);
  command.callback([core] { list_suites(*core); });
}

}  // namespace eccsim::cli
