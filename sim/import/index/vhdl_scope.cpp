#include "import/index/scope.hpp"
#include "import/vhdl/units.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

// Joins x"1F", 16#1F#, work.pkg.name and the operators of two signs.
Expression joined(const std::vector<std::string>& words) {
  Expression out;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const auto at = [&](std::size_t ahead) {
      return i + ahead < words.size() ? words[i + ahead] : "";
    };
    if (at(1) == "." && at(3) == ".") {
      out.push_back(at(2) + "::" + at(4));
      i += 4;
    } else if (at(1) == "#" && at(3) == "#") {
      out.push_back(at(0) + '#' + at(2) + '#');
      i += 3;
    } else if (among(at(0) + at(1), "** /= <= >= =>") ||
               (among(at(0), "x b") && at(1).starts_with('"'))) {
      out.push_back(at(0) + at(1));
      ++i;
    } else {
      out.push_back(at(0));
    }
  }
  return out;
}

Expression vhdl_expression(std::string_view text) {
  std::vector<std::string> words;
  for (const vhdl::Token& token : vhdl::tokens_of(text)) words.push_back(token.text);
  return joined(words);
}

class VhdlReader {
public:
  VhdlReader(std::string_view text, const vhdl::Unit& unit, Scope& scope)
      : tokens_(vhdl::tokens_of(text.substr(unit.span.begin, unit.span.end - unit.span.begin))),
        unit_(unit),
        scope_(scope) {}

  void run() {
    for (const auto& [library, name] : unit_.selected) scope_.packages.insert(name);
    for (const auto& [name, type] : unit_.generics) {
      const std::size_t equals = type.find(":=");
      scope_.parameters.push_back(name);
      scope_.define(lowercase(name), equals == std::string::npos
                                         ? kUnknownExpression
                                         : vhdl_expression(type.substr(equals + 2)));
    }
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      if (at(i) == "constant" && at(i + 2) == ":") read_constant(i);
      if (at(i) == "type" && at(i + 2) == "is" && at(i + 3) == "(") read_enumeration(i + 3);
      if (at(i) == "generate") read_generate(i);
      if (among(at(i), "generic port") && at(i + 1) == "map" && at(i - 1) != ")") read_instance(i);
      if (among(at(i), "generic port") && at(i + 1) == "map" && at(i - 3) == "(" &&
          at(i - 4) != "map")
        read_instance(i, 3);  // after `entity work.name(architecture)`
    }
  }

private:
  [[nodiscard]] std::string at(std::size_t i) const {
    return i < tokens_.size() ? tokens_[i].text : "";
  }

  // The first of `ends` from `i` on that is in no brackets.
  [[nodiscard]] std::size_t find(std::size_t i, std::string_view ends) const {
    for (int depth = 0; i < tokens_.size() && (depth > 0 || !among(at(i), ends)); ++i)
      depth += (at(i) == "(" ? 1 : 0) - (at(i) == ")" ? 1 : 0);
    return i;
  }

  [[nodiscard]] Expression between(std::size_t first, std::size_t end) const {
    std::vector<std::string> words;
    for (std::size_t i = first; i < end; ++i) words.push_back(at(i));
    return joined(words);
  }

  void read_constant(std::size_t i) {
    const std::size_t equals = find(i, ":= ; )");
    if (at(equals) == ":=") scope_.define(at(i + 1), between(equals + 1, find(equals, "; )")));
  }

  void read_enumeration(std::size_t open) {
    for (std::size_t i = open; among(at(i), "( ,"); i += 2)
      scope_.define(at(i + 1), {"enum", at(i + 1)});
  }

  // Each entry of `branches_` has the conditions of one open generate statement so far.
  void read_generate(std::size_t i) {
    if (at(i - 1) == "end") {
      if (!branches_.empty()) branches_.pop_back();
      return;
    }
    std::size_t start = i;
    while (start > 0 && !among(at(start), "if elsif else for case")) --start;
    const std::string keyword = at(start);
    if (!among(keyword, "elsif else") || branches_.empty()) branches_.emplace_back();
    std::vector<Expression>& conditions = branches_.back();
    if (!conditions.empty()) conditions.back() = negated(conditions.back());
    if (among(keyword, "if elsif")) conditions.push_back(between(start + 1, i));
    if (keyword == "case") conditions.push_back(kUnknownExpression);
  }

  // The name of the entity or component lies `gap` tokens before the last one ahead of the map.
  void read_instance(std::size_t i, std::size_t gap = 0) {
    Scope::Instance instance{at(i - 1 - gap), unit_.span.begin + tokens_[i - 1 - gap].span.begin};
    for (const auto& conditions : branches_)
      instance.conditions.insert(instance.conditions.end(), conditions.begin(), conditions.end());
    for (std::size_t open = i + 2; at(i) == "generic" && among(at(open), "( ,");) {
      const std::size_t end = find(open + 1, ", )");
      const bool is_named = at(open + 2) == "=" && at(open + 3) == ">";
      const Expression value = between(open + (is_named ? 4 : 1), end);
      if (value != Expression{"open"})
        instance.actuals.emplace_back(is_named ? at(open + 1) : "", value);
      open = end;
    }
    scope_.instances.push_back(std::move(instance));
  }

  std::vector<vhdl::Token> tokens_;
  const vhdl::Unit& unit_;
  Scope& scope_;
  std::vector<std::vector<Expression>> branches_;
};

}  // namespace

Scopes vhdl_scopes(std::string_view text) {
  Scopes scopes;
  for (const vhdl::Unit& unit : vhdl::units_of(text))
    VhdlReader(text, unit, scopes[lowercase(unit.name)]).run();
  return scopes;
}

}  // namespace eccsim::rtl
