#include "import/verilog/parameters.hpp"

#include <cmath>
#include <cstdlib>
#include <regex>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

// As in C, which is how Verilator reads them: 016 is 14, and 0x10 is 16.
std::optional<long long> whole_number(const std::string& text) {
  for (const auto& [digits, base] : {std::pair{text, 0}, {replace_all(text, "_", ""), 10}}) {
    char* end = nullptr;
    const long long value = std::strtoll(digits.c_str(), &end, base);
    if (!digits.empty() && *end == '\0') return value;
  }
  return std::nullopt;
}

std::string literal_of(const std::string& name, const std::string& given) {
  static const std::regex kString(R"("[^"\\\n]*")");
  static const std::regex kBased(R"((\d*)('s?(b[01xz]+|o[0-7xz]+|d\d+|h[\da-fxz]+)))");
  if (std::regex_match(given, kString) || is_left_to_verilator(given)) return given;
  const std::string text = lowercase(trim(given));
  if (const auto value = whole_number(text)) {
    if (*value < INT32_MIN || *value > UINT32_MAX)
      throw Error("-G {}={}: a number of over 32 bits needs its size, as in 64'h1", name, given);
    if (*value >= 0 && *value <= INT32_MAX) return std::to_string(*value);
    // Verilator wraps it to an int, unless a digit E makes it pass for a real, which has no sign
    // bit to extend.
    const bool wraps = *value < 0 || text.find('e') == std::string::npos;
    return fmt::format("32'{}h{:x}", wraps ? "s" : "", static_cast<std::uint32_t>(*value));
  }
  char* end = nullptr;
  const double real = std::strtod(text.c_str(), &end);
  if (!text.empty() && *end == '\0' && std::isfinite(real)) return fmt::format("{:.17e}", real);
  const std::string plain = replace_all(replace_all(text, "_", ""), " ", "");
  if (std::smatch based; std::regex_match(plain, based, kBased))
    return (based.length(1) > 0 ? based.str(1) : "32") + based.str(2);
  if (plain == "'0") return "1'b0";
  throw Error("-G {}={}: give a number such as 12, 0x1F, 8'hFF or 0.5, or a \"string\"", name,
              given);
}

}  // namespace

bool is_left_to_verilator(const std::string& value) {
  static const std::regex kOdd(R"('[1xXzZ]|".*\\.*")");
  return std::regex_match(value, kOdd);
}

Parameters take_parameters(std::vector<std::string>& options, const std::optional<Names>& wanted,
                           const std::string& module) {
  Parameters parameters;
  std::erase_if(options, [&](const std::string& option) {
    const bool is_long = option.starts_with("-pvalue+") || option.starts_with("--pvalue+");
    if (!is_long && !option.starts_with("-G") && !option.starts_with("--G")) return false;
    const std::size_t start = option.find(is_long ? '+' : 'G') + 1;
    const std::size_t equals = std::min(option.find('='), option.size());
    std::string name = option.substr(start, equals - start);
    if (name.starts_with(module + '.')) name.erase(0, module.size() + 1);
    if (!wanted || wanted->contains(name))
      parameters[name] = option.substr(std::min(equals + 1, option.size()));
    return true;
  });
  for (auto& [name, value] : parameters) value = literal_of(name, value);
  return parameters;
}

Parameters defaults_in(std::string_view module, const Names& names) {
  const Tokens token(module);
  Parameters defaults;
  for (std::size_t i = 0; i < token.size(); ++i) {
    if (token[i + 1] != "=" || !names.contains(token[i]) || token[i + 2].empty()) continue;
    const std::size_t last = token[i + 3] == "'" ? i + 4 : i + 2;
    const auto [begin, end] = token.span(i + 2, last);
    if (std::isdigit(static_cast<unsigned char>(module[begin])) != 0 &&
        among(token[last + 1], ", ) ;"))
      defaults.emplace(token[i], module.substr(begin, end - begin));
  }
  return defaults;
}

}  // namespace eccsim::rtl
