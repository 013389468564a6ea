#include "cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "import/verilog/tokens.hpp"
#include "import/vhdl/constructs.hpp"
#include "support/text.hpp"

namespace eccsim::constructs {
namespace {

using rtl::among;

constexpr const char* kModesOfFunction = R"(
  function f(a, b : word) return std_logic_vector is {0} end;
  function with_left(x : word) return digest is variable s : digest := NONE; begin
    for i in {1} to 4 loop s := fold(s, f(EDGES(i), x)); end loop; return s; end;
  function with_right(x : word) return digest is variable s : digest := NONE; begin
    for i in {1} to 4 loop s := fold(s, f(x, EDGES(i))); end loop; return s; end;
  function with_both return digest is variable s : digest := NONE; begin
    for i in EDGES'range loop for j in EDGES'range loop s := fold(s, f(EDGES(i), EDGES(j))); end loop; end loop;
    return s; end;
begin
)";

// `numeric_std."<" [unsigned, natural return boolean]`, taken apart.
struct Call {
  explicit Call(const std::string& construct) {
    const std::size_t open = construct.find(" [");
    name = construct.substr(0, open);
    if (const std::size_t dot = name.find('.'); dot != std::string::npos)
      package = name.substr(0, dot), name.erase(0, dot + 1);
    is_operator = name[0] == '"';
    name = replace_all(name, "\"", "");
    const std::string list = construct.substr(open + 2, construct.size() - open - 3);
    types = split(replace_all(replace_all(list, " return ", ","), ", ", ","), ',');
    result = types.back();
    types.pop_back();
  }

  static bool is_vector(const std::string& type) {
    return type.ends_with("vector") || type.ends_with("signed") || type == "array";
  }
  [[nodiscard]] bool divides() const { return among(name, "/ mod rem"); }
  [[nodiscard]] bool shifts() const {
    return name.starts_with("shift_") || name.starts_with("rotate_") ||
           among(name, "sll srl sla sra rol ror shl shr");
  }
  [[nodiscard]] bool has_size() const {
    return types.size() == 2 && !is_vector(types[1]) && is_vector(result) && !is_operator &&
           !shifts() && among(types[1], "natural integer");
  }

  // Of the two operands, or of one and of the result.
  [[nodiscard]] std::vector<std::pair<int, int>> widths() const {
    if (has_size()) return {{4, 4}, {3, 8}, {5, 3}, {4, 2}, {30, 40}, {40, 34}};
    const auto vectors = std::ranges::count_if(types, is_vector);
    if (vectors == 0) return {{4, 4}};
    const int wide = result == "integer" || result == "natural" ? 31 : 34;
    // Wide products and quotients take too long, so none with a sign has a row unless it is
    // corrected.
    if (vectors == 1 && (divides() || name == "*")) return {{4, 4}};
    if (vectors == 1) return {{4, 4}, {3, 3}, {wide, wide}};
    if (shifts()) return {{4, 4}, {3, 5}, {wide, 6}};
    if (among(name, "and or xor nand nor xnor std_match") || (package.empty() && name[0] == '?'))
      return {{4, 4}, {3, 3}};
    if (divides() || name == "*" || types[0] == "array") return {{4, 4}, {3, 5}, {5, 3}};
    return {{4, 4}, {3, 5}, {5, 3}, {wide, 5}};
  }

  // So that the integer that it makes stays in range.
  [[nodiscard]] int bits_of_integer(std::size_t place) const {
    if (shifts()) return 6;
    if (name == "**") return place == 0 ? 6 : 2;
    if (package.empty() && name == "*") return 15;
    if (package.starts_with("std_logic_")) return 31;
    return package.empty() && result == "integer" ? 30 : 32;
  }

  [[nodiscard]] std::string operand(std::size_t place, int width, bool ascends) const {
    if (place == 1 && has_size()) return std::to_string(width);
    std::string type = types[place];
    if (type == "element") type = replace_all(result, "_vector", "");
    if (type == "integer" && result == "array") type = "digit";
    if (type == "integer" && name == "**" && place == 1) type = "natural";
    if (among(type, "integer natural"))
      width = std::min(bits_of_integer(place), type == "natural" ? 31 : 32);
    if (among(type, "record real")) width = 5;
    if (among(type, "enumeration digit")) width = 3;
    std::string bits = fmt::format("{}({} downto 0)", place == 0 ? 'a' : 'b', width - 1);
    if (divides() && place == 1) bits = "nonzero(" + bits + ')';
    if (ascends && is_vector(type) && type != "array") bits = "up(" + bits + ')';
    if (type == "real" && (package == "math_real" || name == "**") && place == 0 &&
        !among(name, "ceil floor round trunc sign realmax realmin"))
      return "(abs real_of(" + bits + ") + 0.25)";
    const std::map<std::string, std::string> forms = {
        {"std_logic_vector", "{0}"},      {"std_logic", "{1}(0)"},
        {"bit", "to_bit({1}(0))"},        {"bit_vector", "to_bitvector({0})"},
        {"boolean", "is_one({0})"},       {"integer", "int({0})"},
        {"natural", "nat({0})"},          {"digit", "nat({0})"},
        {"enumeration", "level_of({0})"}, {"array", "digits_of({0})"},
        {"record", "pair_of({0})"},       {"real", "real_of({0})"}};
    return fmt::format(fmt::runtime(forms.contains(type) ? forms.at(type) : type + "({0})"), bits,
                       place == 0 ? 'a' : 'b');
  }

  [[nodiscard]] std::string expression(std::pair<int, int> width, bool ascends) const {
    const std::string left = operand(0, width.first, ascends);
    const std::string right = types.size() == 1 ? "" : operand(1, width.second, false);
    std::string text = fmt::format("{}({}{}{})", name, left, right.empty() ? "" : ", ", right);
    if (is_operator)
      text = right.empty() ? fmt::format("{} {}", name, left)
                           : fmt::format("{} {} {}", left, name, right);
    const std::string type = result == "array"         ? "digits"
                             : result == "enumeration" ? "level"
                                                       : result;
    text = fmt::format("{}'({})", type, text);
    return result.ends_with("signed") ? "std_logic_vector(" + text + ')' : text;
  }

  std::string package;
  std::string name;
  bool is_operator = false;
  std::vector<std::string> types;
  std::string result;
};

}  // namespace

std::string Case::entity(const std::string& name) const {
  const std::map<char, const char*> digests = {{'v', "fold(NONE, f(a, b))"},
                                               {'l', "with_left(a)"},
                                               {'r', "with_right(a)"},
                                               {'c', "with_both"}};
  std::string text = fmt::format(
      "{}\nlibrary ieee; use ieee.std_logic_1164.all; use work.helpers.all;\n"
      "entity @ is port (clk : in std_logic; a, b : in word; y : out std_logic_vector(63 downto "
      "0)); end;\n"
      "architecture test of @ is\n",
      context);
  text += is_function ? fmt::format(fmt::runtime(kModesOfFunction), body, is_costly ? 3 : 0)
                      : "signal q : std_logic_vector(15 downto 0);\n" + body;
  for (std::size_t i = 0; i < kModes.size(); ++i) {
    const bool is_on = modes.find(kModes[i]) != std::string::npos;
    text += fmt::format("  y({} downto {}) <= {};\n", kDigestBits * (i + 1) - 1, kDigestBits * i,
                        !is_on ? "NONE" : (is_function ? digests.at(kModes[i]) : "q"));
  }
  return replace_all(text + "end;\n", "@", name);
}

std::vector<Case> written_cases(const std::string& text) {
  constexpr const char* kClauses = "library ieee; use ieee.numeric_std.all;\n";
  std::vector<Case> cases;
  for (const std::string& line : split(text, '\n')) {
    const bool is_function = line.starts_with("function: ");
    if (is_function || line.starts_with("architecture: ")) {
      cases.push_back({line.substr(line.find(' ') + 1), kClauses, "", is_function,
                       std::string(is_function ? kModes : "v")});
    } else if (line == "  ----") {
      cases.back().context =
          "library ieee; use ieee.std_logic_1164.all;\n" + cases.back().body + kClauses;
      cases.back().body.clear();
    } else if (line.starts_with(' ')) {
      cases.back().body += line + '\n';
    }
  }
  return cases;
}

std::optional<Case> case_for_call(const std::string& construct) {
  if (construct.find(" [") == std::string::npos) return std::nullopt;
  const bool of_bounds = construct.starts_with(rtl::vhdl::kBoundsOf);
  const Call call(construct.substr(of_bounds ? rtl::vhdl::kBoundsOf.size() : 0));
  Case made{construct, "", "variable s : digest := NONE; begin\n"};
  if (!call.package.empty()) made.context = "library ieee; use ieee." + call.package + ".all;";
  const bool is_bits = call.result == "std_logic_vector" || call.result.ends_with("signed");
  for (const auto& width : call.widths()) {
    if (of_bounds && width.first > 4) continue;
    made.body +=
        fmt::format("s := fold(s, {}({}));\n", of_bounds ? "bounds" : (is_bits ? "" : "bits"),
                    call.expression(width, width.first == 3));
  }
  made.body += "return s;";
  made.is_costly = call.divides() || call.name == "*";
  if (of_bounds) made.modes = "vc";
  return made;
}

}  // namespace eccsim::constructs
