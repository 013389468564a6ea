#include "import/mentions.hpp"

#include "import/verilog/filter.hpp"
#include "import/verilog/functions.hpp"
#include "import/vhdl/units.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

using Top = Mentions::Top;

// The result has the name that the function's wrapper gives it.
template <class Function>
Top top_of(const Function& function, std::size_t offset) {
  Top top{.name = function.name, .offset = offset, .is_function = true};
  for (const auto& input : function.inputs) top.ports += lowercase(input.name) + ' ';
  top.ports += lowercase(function.name) + "_out ";
  return top;
}

void read_vhdl(const std::string& text, Mentions& mentions) {
  const auto units = vhdl::units_of(text);
  mentions.uses = uses_in(units);
  for (const vhdl::Unit& unit : units) {
    mentions.vhdl_units.insert(lowercase(unit.name));
    if (unit.kind == vhdl::Unit::Kind::entity)
      mentions.tops.push_back({.name = unit.name, .offset = unit.start, .ports = unit.ports});
    for (const vhdl::Function& function : unit.functions) {
      mentions.vhdl_functions.insert(lowercase(function.name));
      mentions.tops.push_back(top_of(function, function.offset));
      mentions.tops.back().is_unsized =
          std::ranges::any_of(function.inputs, vhdl::is_unsized, &vhdl::Function::Input::type);
    }
  }
}

void read_verilog(const std::string& text, Mentions& mentions) {
  const Tokens token(text);
  mentions.uses = uses_in(token, bare_name(mentions.path.native()));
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
    mentions.tops.push_back({.name = std::string(unit),
                             .offset = token.span(i, i).begin,
                             .ports = lowercase(ports_at(token, i))});
  }
  if (text.find("function") == std::string::npos) return;
  for (const Function& function : bare_functions(token)) {
    mentions.functions.insert(function.name);
    mentions.tops.push_back(top_of(function, function.span.begin));
  }
}

}  // namespace

std::string bare_name(std::string_view path) {
  return lowercase(path.substr(path.find_last_of("/\\") + 1));
}

Mentions mentions_in(const fs::path& path, const std::string& text) {
  Mentions mentions{path};
  (is_vhdl_source(path) ? read_vhdl : read_verilog)(text, mentions);
  Names stimulating;
  for (const Uses& uses : mentions.uses) {
    if (uses.has_stimulus) stimulating.insert(lowercase(uses.name));
  }
  std::size_t line = 1;
  std::size_t counted = 0;
  for (Top& top : mentions.tops) {
    if (top.offset < counted) line = 1, counted = 0;
    top.line = line += std::count(text.data() + counted, text.data() + top.offset, '\n');
    counted = top.offset;
    top.has_stimulus = stimulating.contains(lowercase(top.name));
  }
  return mentions;
}

Mentions mentions_of(const fs::path& path) { return mentions_in(path, read_source(path)); }

}  // namespace eccsim::rtl
