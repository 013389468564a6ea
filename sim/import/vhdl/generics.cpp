#include "import/vhdl/generics.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

// From 0101, "0101", 4'b0101, x"5", 0x5 or 4'h5.
std::string bits_of(const std::string& value) {
  const std::string bare = replace_all(replace_all(lowercase(value), "\"", ""), "_", "");
  const std::size_t start = bare.find_first_of("xhb");
  if (start == std::string::npos || bare[start] == 'b') return bare.substr(start + 1);
  const std::string digits = bare.substr(start + 1);
  const std::size_t tick = bare.find('\'');
  const int width = tick == std::string::npos
                        ? 4 * static_cast<int>(digits.size())
                        : static_cast<int>(parse_count(bare.substr(0, tick),
                                                       "the width of " + value, 1, kAnyWidth));
  const Word word = parse_word(digits, width);
  std::string bits;
  for (int i = width - 1; i >= 0; --i) bits += word.test(i) ? '1' : '0';
  return bits;
}

std::string literal_of(const std::string& value, const std::string& subtype) {
  if (value.starts_with('(')) return value;  // an aggregate
  const std::string type = tokens_of(subtype).at(0).text;
  if (type.ends_with("vector") || type.ends_with("signed")) return '"' + bits_of(value) + '"';
  if (among(type, "std_logic std_ulogic bit") && value.size() == 1) return '\'' + value + '\'';
  if (type == "boolean" && among(value, "0 1")) return value == "1" ? "true" : "false";
  if (type == "string" && !value.starts_with('"')) return '"' + value + '"';
  return value.starts_with("0x") ? "16#" + value.substr(2) + '#' : value;
}

// A vector without a range would count up from its left bit, where designs expect it to count down.
std::string with_value(const std::string& declared, const std::string& value) {
  std::string subtype(trim(declared.substr(0, declared.find(":="))));
  const std::string literal = literal_of(value, subtype);
  if (is_unsized(subtype) && literal.starts_with('"'))
    subtype += fmt::format("({} downto 0)", std::ssize(literal) - 3);
  return subtype + " := " + literal;
}

}  // namespace

std::string with_generics(std::string text, const Unit& entity,
                          const std::map<std::string, std::string>& values) {
  if (values.empty()) return text;
  std::string list;
  for (const auto& [name, declared] : entity.generics) {
    const auto value = values.find(lowercase(name));
    list += (list.empty() ? "" : "; ") + name + " : " +
            (value == values.end() ? declared : with_value(declared, value->second));
  }
  const auto [begin, end] = entity.generic_list;
  const auto lines = std::count(&text[begin], &text[end], '\n') - std::ranges::count(list, '\n');
  return text.replace(begin, end - begin,
                      list + std::string(std::max<std::ptrdiff_t>(lines, 0), '\n'));
}

}  // namespace eccsim::rtl::vhdl
