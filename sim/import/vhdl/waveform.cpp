#include "import/vhdl/waveform.hpp"

#include <fmt/format.h>

#include <utility>

#include "import/vhdl/bench.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

char in_four_states(char level) {
  if (level == '0' || level == 'L') return '0';
  if (level == '1' || level == 'H') return '1';
  return level == 'Z' || level == 'z' ? 'z' : 'x';
}

dut::Ports all_ports(const dut::Module& module) {
  dut::Ports ports = module.inputs;
  ports.insert(ports.end(), module.outputs.begin(), module.outputs.end());
  return ports;
}

}  // namespace

std::string Waveform::declarations() {
  std::string text = "$scope module TOP $end\n";
  int number = 0;
  for (const auto& [name, width] : all_ports(module_)) {
    text += fmt::format("$var wire {} port{} {}{} $end\n", width, number++, name,
                        width > 1 ? fmt::format(" [{}:0]", width - 1) : "");
  }
  trace_.open(path_);
  int depth = 0;
  for (std::string line; std::getline(trace_, line) && !line.starts_with("$enddefinitions");) {
    const auto words = split(line, ' ');
    if (depth == 0 && words.size() > 2 && words[0] == "$scope" && words[2] == kBenchInstance) {
      line = fmt::format("$scope module {} $end", module_.name);
    } else if (depth == 0 || words[0] == "$comment") {
      continue;
    }
    depth += (words[0] == "$scope" ? 1 : 0) - (words[0] == "$upscope" ? 1 : 0);
    if (words[0] == "$var") values_[words.at(3)] = "";
    text += line + '\n';
  }
  return text + "$upscope $end\n$enddefinitions $end\n";
}

std::string Waveform::changes(std::string_view levels) {
  std::string text = trace_.is_open() ? "" : declarations();
  trace_.clear();
  for (std::string line; std::getline(trace_, line);) {
    if (line.empty() || line[0] == '#') continue;
    const std::size_t space = line.find(' ');
    const auto value = values_.find(line.substr(space == std::string::npos ? 1 : space + 1));
    if (value == values_.end()) continue;
    value->second = line.substr(0, space == std::string::npos ? 1 : space + 1);
    for (char& level : value->second) {
      if (line[0] != 'r' && level != 'b' && level != ' ') level = in_four_states(level);
    }
  }
  int number = 0;
  for (const auto& [name, width] : all_ports(module_)) {
    std::string digits(levels.rend() - width, levels.rend());
    for (char& level : digits) level = in_four_states(level);
    values_[fmt::format("port{}", number++)] = width > 1 ? 'b' + digits + ' ' : digits;
    levels.remove_prefix(width);
  }
  for (const auto& [identifier, value] : values_) {
    if (!value.empty() && std::exchange(shown_[identifier], value) != value)
      text += value + identifier + '\n';
  }
  return text;
}

}  // namespace eccsim::rtl::vhdl
