#include "import/vhdl/units.hpp"

#include <cctype>

#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

bool is_letter(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

std::size_t end_of_token(std::string_view text, std::size_t at) {
  const std::string_view rest = text.substr(at);
  // After a name, a tick starts an attribute or a qualified expression, as in bit'('1').
  const bool after_name = at > 0 && is_letter(text[at - 1]) && rest.starts_with("'(");
  if (rest[0] == '\'' && !after_name && rest.size() > 2 && rest[2] == '\'') return at + 3;
  if (rest[0] == '"' || rest[0] == '\\')
    return std::min(text.find_first_of(rest[0] == '"' ? "\"\n" : "\\\n", at + 1), text.size() - 1) +
           1;
  std::size_t end = at + (rest.starts_with(":=") ? 2 : 1);
  while (is_letter(rest[0]) && end < text.size() && is_letter(text[end])) ++end;
  return end;
}

class Lister {
public:
  explicit Lister(std::string_view text) : text_(text), tokens_(tokens_of(text)) {}

  std::vector<Unit> run() {
    std::vector<std::pair<std::size_t, std::size_t>> starts;  // of the clauses, and of the unit
    std::size_t clauses = 0;
    bool may_start = true;
    for (std::size_t i = 0, end = 0; i < tokens_.size(); i = end + 1) {
      end = find(";", i);
      const bool is_start = starts_unit(i);
      if (!is_start && among(at(i), "library use context")) continue;
      // Only a package may lie inside another unit.
      if (is_start && (may_start || at(i) != "package")) starts.emplace_back(clauses, i);
      clauses = end + 1;
      may_start = starts.empty() || ends_unit(starts.back().second, i, end);
    }
    std::vector<Unit> units;
    for (std::size_t i = 0; i < starts.size(); ++i) {
      units.push_back(unit_in(starts[i].first, starts[i].second,
                              i + 1 < starts.size() ? starts[i + 1].first : tokens_.size()));
    }
    return units;
  }

private:
  [[nodiscard]] std::string_view at(std::size_t i) const {
    return i < tokens_.size() ? std::string_view(tokens_[i].text) : "";
  }
  [[nodiscard]] bool is_name(std::size_t i) const {
    return i < tokens_.size() && tokens_[i].is_name();
  }

  [[nodiscard]] std::string spelled(std::size_t first, std::size_t last) const {
    return std::string(text_.substr(tokens_[first].span.begin,
                                    tokens_[last].span.end - tokens_[first].span.begin));
  }

  [[nodiscard]] std::size_t find(std::string_view word, std::size_t i) const {
    while (i < tokens_.size() && at(i) != word) ++i;
    return i;
  }

  [[nodiscard]] bool starts_unit(std::size_t i) const {
    if (among(at(i), "architecture configuration")) return at(i + 2) == "of" && is_name(i + 3);
    if (at(i) == "package" && at(i + 1) == "body") return at(i + 3) == "is";
    return among(at(i), "entity package context") && at(i + 2) == "is";
  }

  // Whether the statement may be the last of the unit at `unit`.
  [[nodiscard]] bool ends_unit(std::size_t unit, std::size_t first, std::size_t end) const {
    const std::size_t last = std::min(find("end", first), end);
    const std::string_view name = at(at(unit + 1) == "body" ? unit + 2 : unit + 1);
    return (first == unit && at(unit + 3) == "new") ||
           (last < end &&
            (at(last + 1) == name ||
             among(at(last + 1), "; entity architecture package configuration context")));
  }

  [[nodiscard]] std::size_t closing(std::size_t i, std::size_t end) const {
    for (int depth = 0; i + 1 < end; ++i) {
      depth += (at(i) == "(" ? 1 : 0) - (at(i) == ")" ? 1 : 0);
      if (depth == 0) break;
    }
    return i;
  }

  // The names and types of the list whose bracket is at `open`.
  [[nodiscard]] std::vector<Function::Input> list_at(std::size_t open, std::size_t end) const {
    std::vector<Function::Input> inputs;
    std::size_t typed = 0;
    std::size_t type = 0;
    int depth = 0;
    for (std::size_t i = open + 1; i < end && depth >= 0; ++i) {
      depth += (at(i) == "(" ? 1 : 0) - (at(i) == ")" ? 1 : 0);
      if (type == 0 && is_name(i) && among(at(i + 1), ", :")) inputs.push_back({spelled(i, i), ""});
      if (type == 0 && at(i) == ":") type = at(i + 1) == "in" ? i + 2 : i + 1;
      if (type == 0 || (depth >= 0 && at(i) != ";")) continue;
      for (; typed < inputs.size() && type < i; ++typed) inputs[typed].type = spelled(type, i - 1);
      type = 0;
    }
    return inputs;
  }

  // A routine that lies in another is given what follows it in that one, so the outer calls it.
  void read_logic(std::size_t i, bool in_body, Unit& unit) const {
    const std::string_view word = at(i);
    if (in_body && among(at(i - 1), "function procedure") && at(i - 2) != "end") {
      if (!unit.routines.empty() && !among(at(i - 3), "end function procedure") &&
          at(i - 4) != "end")
        unit.routines.back().second.calls.emplace(word);
      unit.routines.emplace_back(word, Logic());
    }
    Logic& logic = unit.routines.empty() ? unit.logic : unit.routines.back().second;
    logic.has_xor = logic.has_xor || word.starts_with("xor") || word.starts_with("xnor");
    if (word[0] == '"' && word.find(' ') == std::string::npos) ++logic.literals;
    if (is_name(i) && at(i + 1) == "(") logic.calls.emplace(word);
  }

  void read_token(std::size_t i, std::size_t end, Unit& unit) const {
    const std::string_view word = at(i);
    unit.wording.append(word).push_back(' ');
    for (std::size_t name = i + 1; word == "library" && is_name(name); name += 2) {
      unit.libraries.emplace(at(name));
      if (at(name + 1) != ",") break;
    }
    if (!is_name(i)) return;
    if (at(i + 1) == "." && at(i - 1) != ".") unit.selected.emplace(word, at(i + 2));
    if (among(at(i - 1), ": component entity") && among(at(i + 1), "generic port") &&
        at(i + 2) == "map")
      unit.components.emplace(word);
    if (unit.kind == Unit::Kind::entity && among(word, "generic port") && at(i + 1) == "(") {
      const auto list = list_at(i + 1, end);
      for (const auto& [name, type] : list)
        unit.ports += word == "port" ? lowercase(name) + ' ' : "";
      if (word == "generic" && !list.empty() && !list.back().type.empty()) {
        unit.generics = list;
        unit.generic_list = {tokens_[i + 1].span.end, tokens_[closing(i + 1, end)].span.begin};
      }
    }
    if (unit.kind == Unit::Kind::package && at(i - 1) == "function" && at(i + 1) == "(") {
      Function function{spelled(i, i), tokens_[i].span.begin, list_at(i + 1, end)};
      if (const std::size_t result = closing(i + 1, end) + 2; is_name(result))
        function.type = spelled(result, std::min(find(";", result), end) - 1);
      if (!function.inputs.empty() && function.inputs.size() <= kMostFunctionInputs)
        unit.functions.push_back(std::move(function));
    }
  }

  [[nodiscard]] Unit unit_in(std::size_t first, std::size_t start, std::size_t end) const {
    Unit unit{at(start) == "entity" ? Unit::Kind::entity : Unit::Kind::package};
    std::size_t name = start + 1;
    if (at(start) == "architecture" || at(start + 1) == "body") {
      unit.kind = Unit::Kind::secondary;
      name = start + (at(start) == "architecture" ? 3 : 2);
    }
    unit.name = spelled(name, name);
    unit.span = {tokens_[first].span.begin, tokens_[end - 1].span.end};
    unit.start = tokens_[start].span.begin;
    if (at(start) == "configuration") unit.components.emplace(at(start + 3));
    for (std::size_t i = first; i < end; ++i) {
      read_token(i, end, unit);
      read_logic(i, at(start + 1) == "body", unit);
    }
    return unit;
  }

  std::string_view text_;
  std::vector<Token> tokens_;
};

}  // namespace

bool Token::is_name() const {
  return std::isalpha(static_cast<unsigned char>(text[0])) != 0 || text[0] == '\\';
}

bool is_unsized(const std::string& type) {
  return among(lowercase(type), "std_logic_vector std_ulogic_vector bit_vector unsigned signed");
}

std::vector<Token> tokens_of(std::string_view text) {
  std::vector<Token> tokens;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    const char first = text[at];
    const char second = at + 1 < text.size() ? text[at + 1] : ' ';
    end = at + 1;
    if (first == '-' && second == '-') {
      end = text.find('\n', at);
    } else if (first == '/' && second == '*') {
      end = std::min(text.find("*/", at + 2), text.size()) + 2;
    } else if (std::isspace(static_cast<unsigned char>(first)) == 0) {
      end = end_of_token(text, at);
      const std::string_view word = text.substr(at, end - at);
      tokens.push_back({is_letter(first) ? lowercase(word) : std::string(word), {at, end}});
    }
  }
  return tokens;
}

std::vector<Unit> units_of(std::string_view text) { return Lister(text).run(); }

}  // namespace eccsim::rtl::vhdl
