#include "import/mentions.hpp"

#include "import/verilog/filter.hpp"
#include "import/verilog/functions.hpp"
#include "import/vhdl/units.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {

std::string bare_name(std::string_view path) {
  return lowercase(path.substr(path.find_last_of("/\\") + 1));
}

Mentions mentions_of(const fs::path& path) {
  const std::string text = read_source(path);
  Mentions mentions{path};
  std::size_t line = 1;
  std::size_t counted = 0;
  const auto add_top = [&](std::string_view name, std::size_t offset, bool is_function) {
    if (offset < counted) line = 1, counted = 0;
    line += std::count(text.data() + counted, text.data() + offset, '\n');
    counted = offset;
    mentions.tops.push_back({std::string(name), line, is_function});
  };
  for (const vhdl::Unit& unit :
       is_vhdl_source(path) ? vhdl::units_of(text) : std::vector<vhdl::Unit>()) {
    mentions.vhdl_units.insert(lowercase(unit.name));
    if (unit.kind == vhdl::Unit::Kind::entity) {
      add_top(unit.name, unit.start, false);
      mentions.tops.back().ports = unit.ports;
    }
    for (const vhdl::Function& function : unit.functions) {
      mentions.vhdl_functions.insert(lowercase(function.name));
      add_top(function.name, function.offset, true);
    }
  }
  const Tokens token(is_vhdl_source(path) ? std::string_view() : text);
  for (std::size_t i = 0; i < token.size(); ++i) {
    const std::string_view word = token[i];
    const std::string_view next = token[i + 1];
    if (word == "bind") mentions.bound.emplace(next);
    if (word == "`define") mentions.defines.emplace(next);
    if (word[0] == '`' && among(word, "`ifdef `ifndef `elsif")) mentions.tested.emplace(next);
    if (word == "`include" && next.size() > 2)
      mentions.includes.insert(bare_name(next.substr(1, next.size() - 2)));
    const std::string_view unit = unit_at(token, i);
    if (unit.empty() || unit[0] == '`') continue;
    mentions.units.emplace(unit);
    if (!word.ends_with("module")) continue;
    add_top(unit, token.span(i, i).begin, false);
    mentions.tops.back().ports = lowercase(ports_at(token, i));
  }
  if (text.find("function") == std::string::npos) return mentions;
  for (const Function& function : bare_functions(token)) {
    mentions.functions.insert(function.name);
    add_top(function.name, function.span.begin, true);
  }
  return mentions;
}

}  // namespace eccsim::rtl
