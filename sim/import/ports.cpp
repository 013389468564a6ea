#include "import/ports.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <regex>
#include <tuple>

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
  const dut::Controls& controls = interface.controls;
  std::map<std::string, Declared> ports = {{controls.clock.name, {"input"}},
                                           {controls.reset.name, {"input"}},
                                           {controls.start.name, {"input"}},
                                           {controls.done.name, {"output"}}};
  for (const dut::Port& port : interface.inputs) ports[port.name] = {"input", port.width};
  for (const dut::Port& port : interface.outputs) ports[port.name] = {"output", port.width};
  return ports;
}

// Where `port` is declared, or else the module's start.
std::size_t offset_of(const std::string& port, const Staging& staging) {
  const Tokens token(staging.top_text);
  bool declaring = false;
  for (std::size_t i = 0; i < token.size(); ++i) {
    if (among(token[i], "input output inout ;")) declaring = token[i] != ";";
    if (declaring && token[i] == port) return token.span(i, i).begin;
  }
  return staging.top_text.find('\n') + 1;
}

}  // namespace

void check_ports(const dut::Interface& interface, const std::string& header,
                 const Staging& staging) {
  const auto found = ports_in(header);
  const auto wanted = ports_of(interface);
  std::vector<std::string> problems;
  const auto add = [&](const std::string& port, const std::string& problem) {
    problems.push_back(fmt::format(
        "  {}: {}", place_in(staging.top_text, offset_of(port, staging)).text(), problem));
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

Staging behind_plain_names(Staging staging, const std::string& header) {
  std::vector<std::string> ports;
  std::vector<std::string> pins;
  for (const auto& [member, declared] : ports_in(header)) {
    const std::string name = dut::rtl_name(member);
    ports.push_back(declared.text(fmt::format("\\{}{} ", dut::kPortPrefix, name)));
    pins.push_back(fmt::format(".\\{1} (\\{0}{1} )", dut::kPortPrefix, name));
  }
  staging.wrap(fmt::format("{}", fmt::join(ports, ", ")), "",
               fmt::format("{}", fmt::join(pins, ", ")));
  return staging;
}

std::string pins_macro(const std::string& header, const Staging& staging) {
  static const std::regex kArray(R"(\(&(\w+)\)\[|VlUnpacked<.*&(\w+);)");
  if (std::smatch array; std::regex_search(header, array, kArray)) {
    throw Error(
        "{}: the port {}{} of {} is an unpacked array; wrap it in a module with packed ports",
        staging.place().text(), array.str(1), array.str(2), staging.module);
  }
  std::set<std::tuple<bool, std::size_t, std::string, int>> pins;
  for (const auto& [name, declared] : ports_in(header)) {
    if (!name.starts_with("_strobe_"))
      pins.emplace(declared.direction != "input", offset_of(dut::rtl_name(name), staging), name,
                   declared.width);
  }
  if (pins.empty()) throw Error("{}: {} has no ports", staging.place().text(), staging.module);
  std::string macro = "#define ECCSIM_PINS(ECCSIM_EACH)";
  for (const auto& [is_output, offset, name, width] : pins)
    macro += fmt::format(" ECCSIM_EACH({}, {}, {})", name, !is_output, width);
  return macro + '\n';
}

}  // namespace eccsim::rtl
