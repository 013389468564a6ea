#include "import/ports.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <regex>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

struct Declared {
  std::string direction;
  int width = 1;

  bool operator==(const Declared&) const = default;

  [[nodiscard]] std::string text(const std::string& name) const {
    return fmt::format("{} {}{}", direction, width > 1 ? fmt::format("[{}:0] ", width - 1) : "",
                       name);
  }
};

// The class declares each port as, for one, VL_IN64(&rx,63,0). That form is the same in all of
// Verilator 5, which its XML and JSON dumps are not.
std::map<std::string, Declared> ports_in(const std::string& header) {
  static const std::regex kPort(R"(VL_(INOUT|IN|OUT)\w*\(&(\w+),(-?\d+),(-?\d+))");
  std::map<std::string, Declared> ports;
  for (std::sregex_iterator port(header.begin(), header.end(), kPort), end; port != end; ++port) {
    const std::string kind = lowercase(port->str(1));
    ports[port->str(2)] = {kind == "inout" ? kind : kind + "put",
                           std::abs(std::stoi(port->str(3)) - std::stoi(port->str(4))) + 1};
  }
  return ports;
}

std::map<std::string, Declared> ports_of(const dut::Interface& interface) {
  std::map<std::string, Declared> ports = {
      {"clk", {"input"}}, {"rst_n", {"input"}}, {"start", {"input"}}, {"done", {"output"}}};
  ports[interface.input.name] = {"input", interface.input.width};
  ports[interface.output.name] = {"output", interface.output.width};
  if (interface.aux) ports[interface.aux->name] = {"input", interface.aux->width};
  if (interface.valid) ports[interface.valid->name] = {"output", 1};
  return ports;
}

// The line that declares `port`, or else the module's first line.
std::string place_of(const std::string& port, const Staging& staging) {
  const Tokens token(staging.top_text);
  bool declaring = false;
  for (std::size_t i = 0; i < token.size(); ++i) {
    if (among(token[i], "input output inout ;")) declaring = token[i] != ";";
    if (declaring && token[i] == port)
      return place_in(staging.top_text, token.span(i, i).begin).text();
  }
  return staging.place().text();
}

}  // namespace

void check_ports(const dut::Interface& interface, const std::string& header,
                 const Staging& staging) {
  const auto found = ports_in(header);
  const auto wanted = ports_of(interface);
  std::vector<std::string> problems;
  const auto add = [&](const std::string& port, const std::string& problem) {
    problems.push_back(fmt::format("  {}: {}", place_of(port, staging), problem));
  };
  for (const auto& [name, declared] : wanted) {
    const auto port = found.find(name);
    if (port == found.end()) {
      add(name, fmt::format("no port {}; expected '{}'", name, declared.text(name)));
    } else if (port->second != declared) {
      add(name,
          fmt::format("found '{}'; expected '{}'", port->second.text(name), declared.text(name)));
    }
  }
  const bool wrong = !problems.empty();
  for (const auto& [name, declared] : found) {
    if (!wanted.contains(name) && (wrong || declared.direction != "output")) {
      add(name, fmt::format("'{}' is not a port of this interface", declared.text(name)));
    }
  }
  if (!problems.empty())
    throw Error("{} has the wrong ports:\n{}", interface.module, fmt::join(problems, "\n"));
}

std::string binding_of(const dut::Interface& interface) {
  std::string binding = fmt::format("#define ECCSIM_INPUT {}\n#define ECCSIM_OUTPUT {}\n",
                                    interface.input.name, interface.output.name);
  if (interface.valid) binding += fmt::format("#define ECCSIM_VALID {}\n", interface.valid->name);
  return binding;
}

}  // namespace eccsim::rtl
