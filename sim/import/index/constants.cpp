#include "import/index/constants.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <charconv>

#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

using Number = std::int64_t;

struct NotConstant {};

// From the loosest to the tightest. The two languages agree wherever brackets may be left out.
constexpr std::array kOperators = {
    "|| or", "&& and", "== != = /=", "< <= > >=", "<< >> <<< >>>", "+ -", "* / % mod rem", "**"};
constexpr int kWidestLiteral = 4096;
constexpr int kDeepestNesting = 100;

Constant of_number(Number number) {
  if (number < INT32_MIN || number > INT32_MAX) throw NotConstant();
  return {std::to_string(number), number};
}

Constant of_bits(const Word& bits, int width) {
  constexpr int kWidestNumber = 62;
  if (width < 1 || width > kWidestLiteral || (bits >> width).any()) throw NotConstant();
  Constant constant{fmt::format("{}'h{}", width, hex(bits, width)), {}, width, bits};
  if (!(bits >> kWidestNumber).any()) constant.number = static_cast<Number>(bits.limb(0));
  return constant;
}

Number number_in(std::string_view digits, int base) {
  Number number = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number, base);
  if (error != std::errc() || end != digits.end()) throw NotConstant();
  return number;
}

// As 8'hFF, 'd12 or '1, but not signed.
Constant based_literal(const std::string& text) {
  if (among(text, "'0 '1")) return {text};
  const std::size_t tick = text.find('\'');
  const std::size_t base = tick + 1;
  if (!among(text.substr(base, 1), "b o d h")) throw NotConstant();
  const std::string digits = text.substr(base + 1);
  const int step = text[base] == 'h' ? 4 : (text[base] == 'o' ? 3 : 1);
  Word bits = text[base] == 'd' ? number_in(digits, 10) : 0;
  for (const char digit : text[base] == 'd' ? "" : digits)
    bits = bits << step | Word(number_in({&digit, 1}, 1 << step));
  return of_bits(bits, tick == 0 ? 32 : static_cast<int>(number_in(text.substr(0, tick), 10)));
}

Constant literal_in(const std::string& word) {
  if (word.ends_with('"') || (word.size() == 3 && word[0] == '\'' && word[2] == '\''))
    return {word};
  const std::string text = replace_all(lowercase(word), "_", "");
  if (text.find('\'') != std::string::npos) return based_literal(text);
  const auto parts = split(text, '#');
  if (parts.size() == 1) return of_number(number_in(text, 10));
  if (parts.size() != 3 || !among(parts[0], "2 8 10 16")) throw NotConstant();
  return of_number(number_in(parts[1], static_cast<int>(number_in(parts[0], 10))));
}

Number number_of(const Constant& constant) {
  if (!constant.number) throw NotConstant();
  return *of_number(*constant.number).number;
}

Number power(Number base, Number exponent) {
  constexpr Number kLargestExponent = 31;
  if (exponent < 0 || exponent > kLargestExponent) throw NotConstant();
  return exponent == 0 ? 1 : number_of(of_number(base * power(base, exponent - 1)));
}

std::optional<bool> compared(const std::string& sign, Number a, Number b) {
  if (among(sign, "|| or")) return a != 0 || b != 0;
  if (among(sign, "&& and")) return a != 0 && b != 0;
  if (among(sign, "< >=")) return (a < b) == (sign == "<");
  if (among(sign, "> <=")) return (a > b) == (sign == ">");
  return std::nullopt;
}

Number applied(const std::string& sign, const Constant& left, const Constant& right) {
  if (among(sign, "== != = /=")) return (left.key() == right.key()) == among(sign, "== =") ? 1 : 0;
  const Number a = number_of(left);
  const Number b = number_of(right);
  if (const auto truth = compared(sign, a, b)) return *truth ? 1 : 0;
  if (among(sign, "+ -")) return sign == "+" ? a + b : a - b;
  if (among(sign, "* **")) return sign == "*" ? a * b : power(a, b);
  // The rest differ between the languages below 0.
  if (a < 0 || b < 0) throw NotConstant();
  if (sign[0] == '<' || sign[0] == '>') return sign[0] == '<' ? a * power(2, b) : a / power(2, b);
  if (b == 0) throw NotConstant();
  return sign == "/" ? a / b : a % b;
}

class Parser {
public:
  Parser(const Expression& tokens, const Lookup& lookup) : tokens_(tokens), lookup_(lookup) {}

  Constant whole() {
    if (tokens_.size() == 2 && tokens_[0] == "enum") return {tokens_[1]};
    if (tokens_.size() == 5 && tokens_[1] == "others" && among(tokens_[3], "'0' '1'"))
      return {fmt::format("(others => {})", tokens_[3])};
    Constant value = choice();
    if (at_ < tokens_.size()) throw NotConstant();
    return value;
  }

private:
  bool takes(std::string_view words) {
    const bool is_next = at_ < tokens_.size() && among(tokens_[at_], words);
    at_ += is_next ? 1 : 0;
    return is_next;
  }

  void expect(std::string_view word) {
    if (!takes(word)) throw NotConstant();
  }

  Constant choice() {
    Constant condition = binary(0);
    if (!takes("?")) return condition;
    const Constant first = choice();
    expect(":");
    const Constant second = choice();
    return number_of(condition) != 0 ? first : second;
  }

  Constant binary(std::size_t level) {
    if (level == kOperators.size()) return operand();
    Constant left = binary(level + 1);
    while (takes(kOperators.at(level))) {
      const std::string& sign = tokens_[at_ - 1];
      const Constant right = binary(level + 1);
      const Number result = applied(sign, left, right);
      // Whether a sum of sized numbers wraps depends on where it stands.
      const int width = left.width > 0 && right.width > 0 ? std::max(left.width, right.width) : 32;
      if (width < 32 && (result >> width) != 0) throw NotConstant();
      left = of_number(result);
    }
    return left;
  }

  // After its `{`.
  Constant concatenation() {
    std::vector<Constant> parts = {choice()};
    if (takes("{")) {
      const Number count = number_of(parts[0]);
      if (count < 1 || count > kWidestLiteral) throw NotConstant();
      parts.assign(count, concatenation());
    }
    while (takes(",")) parts.push_back(choice());
    expect("}");
    Constant all;
    for (const Constant& part : parts) {
      if (part.width == 0) throw NotConstant();
      all = of_bits(all.bits << part.width | part.bits, all.width + part.width);
    }
    return all;
  }

  Constant operand() {
    if (at_ == tokens_.size() || ++depth_ > kDeepestNesting) throw NotConstant();
    Constant value = operand_after(tokens_[at_++]);
    --depth_;
    return value;
  }

  Constant operand_after(const std::string& word) {
    if (word == "-") return of_number(-number_of(operand()));
    if (among(word, "! not")) return of_number(number_of(operand()) == 0 ? 1 : 0);
    if (word == "$clog2")
      return of_number(std::bit_width(
          static_cast<std::uint64_t>(std::max<Number>(number_of(operand()), 1) - 1)));
    if (word == "{") return concatenation();
    if (word == "(") {
      Constant value = choice();
      expect(")");
      return value;
    }
    if (word.find_first_of("\"'") != std::string::npos || (word[0] >= '0' && word[0] <= '9'))
      return literal_in(word);
    if (const auto value = lookup_(word)) return *value;
    if (among(word, "true false")) return {word, word == "true" ? 1 : 0};
    throw NotConstant();
  }

  const Expression& tokens_;
  const Lookup& lookup_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string Constant::key() const { return number ? std::to_string(*number) : literal; }

std::optional<Constant> evaluate(const Expression& expression, const Lookup& lookup) {
  try {
    return Parser(expression, lookup).whole();
  } catch (const NotConstant&) {
    return std::nullopt;
  }
}

}  // namespace eccsim::rtl
