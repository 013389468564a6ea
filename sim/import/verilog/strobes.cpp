#include "import/verilog/strobes.hpp"

#include "import/verilog/verilation.hpp"

namespace eccsim::rtl {

bool has_input_logic(const fs::path& folder) {
  return std::ranges::any_of(generated_sources(folder), [](const fs::path& source) {
    const std::string text = read_bytes(source, 1024 * kMebibyte);
    return text.find("_ico_sequent") != std::string::npos ||
           text.find("_ico_comb") != std::string::npos ||
           text.find("VicoTriggered") != std::string::npos;
  });
}

namespace {

dut::Ports strobed_ports(const dut::Interface& interface) {
  dut::Ports ports = interface.inputs;
  ports.insert(ports.end(), {{interface.controls.start.name}, {interface.controls.reset.name}});
  return ports;
}

}  // namespace

std::string strobes_macro(const dut::Interface& interface) {
  std::string macro = fmt::format("#define ECCSIM_CLOCK {}\n#define ECCSIM_STROBED(ECCSIM_EACH)",
                                  interface.controls.clock.name);
  for (const dut::Port& port : strobed_ports(interface))
    macro += fmt::format(" ECCSIM_EACH({})", port.name);
  return macro + '\n';
}

// Names that start with an underscore stay out of the waveform.
Staging behind_strobes(Staging staging, const dut::Interface& interface) {
  dut::Ports outputs = interface.outputs;
  outputs.push_back({interface.controls.done.name});
  std::string ports = "input wire " + interface.controls.clock.name;
  std::string pins = fmt::format(".{0}({0})", interface.controls.clock.name);
  std::string copies;
  for (const auto& [name, width] : outputs) {
    ports += fmt::format(", output wire [{}:0] {}", width - 1, name);
    pins += fmt::format(", .{0}({0})", name);
  }
  for (const auto& [name, width] : strobed_ports(interface)) {
    ports += fmt::format(", input wire [{0}:0] {1}, input wire _strobe_{1}", width - 1, name);
    pins += fmt::format(", .{0}(_{0})", name);
    copies += fmt::format(
        "  reg [{0}:0] _{1} = {2:d};\n  always @(posedge _strobe_{1} or negedge _strobe_{1}) _{1} "
        "<= {1};\n",
        width - 1, name, name == interface.controls.reset.name);
  }
  staging.wrap(ports, copies, pins);
  return staging;
}

}  // namespace eccsim::rtl
