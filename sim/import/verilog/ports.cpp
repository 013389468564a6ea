#include "import/verilog/ports.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <regex>
#include <tuple>
#include <utility>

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

struct Array {
  std::string name;
  int width = 1;           // of an element
  std::vector<int> sizes;  // the outermost first
};

// As VL_IN8((&d)[4][2],7,0), or in later releases VlUnpacked<VlUnpacked<CData/*7:0*/, 2>, 4> &d.
std::vector<Array> arrays_in(const std::string& header) {
  static const std::regex kArray(R"(VL_\w+\(\(&(\w+)\)([\[\]\d]+),(-?\d+),(-?\d+))"
                                 R"(|VlUnpacked<.*/\*(-?\d+):(-?\d+)\*/([,\d> ]+)&(\w+);)");
  static const std::regex kNumber(R"(\d+)");
  std::vector<Array> arrays;
  for (std::sregex_iterator port(header.begin(), header.end(), kArray), end; port != end; ++port) {
    const bool is_macro = (*port)[1].matched;
    const int range = is_macro ? 3 : 5;
    Array array{dut::rtl_name(port->str(is_macro ? 1 : 8)),
                std::abs(std::stoi(port->str(range)) - std::stoi(port->str(range + 1))) + 1,
                {}};
    const std::string sizes = port->str(is_macro ? 2 : 7);
    for (std::sregex_iterator size(sizes.begin(), sizes.end(), kNumber); size != end; ++size)
      array.sizes.insert(is_macro ? array.sizes.end() : array.sizes.begin(),
                         std::stoi(size->str()));
    arrays.push_back(std::move(array));
  }
  return arrays;
}

// The direction of an array's port, and ranges from 0 that run the way its own do: arrays connect
// from left to right, whatever their indices.
std::pair<std::string, std::string> declaration_of(const Array& array, const Staging& staging) {
  const std::size_t offset = offset_of(array.name, staging);
  const Tokens token(staging.top_text);
  std::string direction = "input";
  std::size_t i = 0;
  for (; i < token.size() && token.span(i, i).begin <= offset; ++i) {
    if (among(token[i], "input output inout")) direction = token[i];
  }
  std::string ranges;
  for (const int size : array.sizes) {
    const std::size_t last = token[i] == "[" ? token.closing(i, "[", "]") : i;
    const bool descends = token[last - 2] == ":" && among(token[last - 1], "0 1") &&
                          !(token[i + 1] == "0" && token[i + 2] == ":");
    ranges += descends ? fmt::format("[{}:0]", size - 1) : fmt::format("[0:{}]", size - 1);
    i = last + 1;
  }
  return {direction, ranges};
}

}  // namespace

bool has_unpacked_ports(const std::string& header) { return !arrays_in(header).empty(); }

Staging behind_packed_ports(Staging staging, const std::string& header) {
  std::vector<std::string> ports;
  std::vector<std::string> pins;
  for (const auto& [member, declared] : ports_in(header)) {
    ports.push_back(declared.text('\\' + dut::rtl_name(member) + ' '));
    pins.push_back(fmt::format(".\\{0} (\\{0} )", dut::rtl_name(member)));
  }
  std::string body;
  for (const Array& array : arrays_in(header)) {
    const auto [direction, ranges] = declaration_of(array, staging);
    std::vector<std::string> indices = {""};
    for (const int size : array.sizes) {
      for (const std::string& outer : std::exchange(indices, {})) {
        for (int i = 0; i < size; ++i) indices.push_back(fmt::format("{}[{}]", outer, i));
      }
    }
    const std::string inner = fmt::format("_array{}", pins.size());
    body += fmt::format("  wire [{}:0] {} {};\n", array.width - 1, inner, ranges);
    int width = 0;
    for (const std::string& index : indices) {
      const std::string bits = fmt::format("\\{} [{} +: {}]", array.name, width, array.width);
      body += direction == "input" ? fmt::format("  assign {}{} = {};\n", inner, index, bits)
                                   : fmt::format("  assign {} = {}{};\n", bits, inner, index);
      width += array.width;
    }
    ports.push_back(fmt::format("{} [{}:0] \\{} ", direction, width - 1, array.name));
    pins.push_back(fmt::format(".\\{} ({})", array.name, inner));
  }
  staging.wrap(fmt::format("{}", fmt::join(ports, ", ")), body,
               fmt::format("{}", fmt::join(pins, ", ")));
  return staging;
}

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
