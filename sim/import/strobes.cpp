#include "import/strobes.hpp"

#include "import/verilation.hpp"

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
  std::string macro = "#define ECCSIM_STROBED(X)";
  for (const dut::Port& port : strobed_ports(interface)) macro += fmt::format(" X({})", port.name);
  return macro + '\n';
}

// Names that start with an underscore stay out of the waveform.
Staging behind_strobes(Staging staging, const dut::Interface& interface) {
  dut::Ports outputs = interface.outputs;
  outputs.push_back({interface.controls.done.name});
  std::string ports = "input wire clk";
  std::string pins = ".clk(clk)";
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
  // A -G would reach only the outer module.
  std::string parameters;
  std::erase_if(staging.options, [&](const std::string& option) {
    const auto setting = parameter_setting(option);
    if (!setting) return false;
    parameters +=
        fmt::format("{}.{}({})", parameters.empty() ? "" : ", ", setting->first, setting->second);
    return true;
  });
  staging.files.push_back(
      {"strobes.sv",
       fmt::format("module eccsim({0});\n{1}  {2} {3} {2}({4});\nendmodule\n", ports, copies,
                   staging.module, parameters.empty() ? "" : "#(" + parameters + ")", pins)});
  staging.module = "eccsim";
  return staging;
}

}  // namespace eccsim::rtl
