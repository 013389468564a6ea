#include "support/text.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <optional>

#include "support/error.hpp"

namespace eccsim {
namespace {

std::optional<std::uint64_t> whole_number(std::string_view digits, int base) {
  std::uint64_t value = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value, base);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return value;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  return text.size() <= kLongest ? std::string(text)
                                 : std::string(text.substr(0, kLongest)) + "...";
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlank = " \t\r\n\f\v";
  const auto first = text.find_first_not_of(kBlank);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kBlank) - first + 1);
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (std::size_t from = 0; from <= text.size();) {
    const auto to = std::min(text.find(separator, from), text.size());
    pieces.emplace_back(text.substr(from, to - from));
    from = to + 1;
  }
  return pieces;
}

bool mentions_any(const std::string& text, std::string_view pieces) {
  for (std::size_t at = 0; at < pieces.size();) {
    const std::size_t end = std::min(pieces.find(' ', at), pieces.size());
    if (text.find(pieces.data() + at, 0, end - at) != std::string::npos) return true;
    at = end + 1;
  }
  return false;
}

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  if (text.find(from) == std::string::npos) return text;
  std::string result;
  std::size_t done = 0;
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  return result.append(text, done);
}

std::string abridged(std::string_view text, std::size_t limit) {
  if (text.size() <= limit) return std::string(text);
  const auto mid_character = [&](std::size_t at) {
    return at < text.size() && (static_cast<unsigned char>(text[at]) & 0xC0U) == 0x80;
  };
  std::size_t head = limit / 4;
  std::size_t tail = text.size() - (limit - head);
  while (head > 0 && mid_character(head)) --head;
  while (mid_character(tail)) ++tail;
  return fmt::format("{}[...]{}", text.substr(0, head), text.substr(tail));
}

Word parse_word(std::string_view text, int width) {
  std::string digits = lowercase(trim(text));
  bool well_formed = true;
  if (const auto tick = digits.find("'h"); tick != std::string::npos) {
    if (tick > 0) {
      const auto declared = whole_number(std::string_view(digits).substr(0, tick), 10);
      well_formed = declared.value_or(0) > 0;
      if (well_formed) width = static_cast<int>(std::min<std::uint64_t>(*declared, width));
    }
    digits.erase(0, tick + 2);
  } else if (digits.starts_with("0x")) {
    digits.erase(0, 2);
  }
  std::erase(digits, '_');
  if (!well_formed || digits.empty() ||
      digits.find_first_not_of("0123456789abcdef") != std::string::npos) {
    throw Error("'{}' is not a hex value (write it as abcdef, 0xABCDEF or 24'hAB_CDEF)",
                excerpt(text));
  }
  Word value;
  for (std::size_t i = 0; 16 * i < digits.size(); ++i) {
    const std::size_t end = digits.size() - 16 * i;
    const std::size_t size = std::min<std::size_t>(end, 16);
    value.set_limb(i, whole_number(std::string_view(digits).substr(end - size, size), 16).value());
  }
  if (value.bit_width() > width) {
    throw Error("'{}' is too wide: it does not fit in {} bits", excerpt(text), width);
  }
  return value;
}

std::uint64_t parse_hex(std::string_view text, int width) {
  return parse_word(text, width).narrow();
}

std::uint64_t parse_count(std::string_view text, std::string_view what, std::uint64_t min,
                          std::uint64_t max) {
  std::string digits = lowercase(trim(text));
  std::erase(digits, '_');
  const auto value =
      digits.starts_with("0x") ? whole_number(digits.substr(2), 16) : whole_number(digits, 10);
  if (!value || *value < min || *value > max) {
    throw Error("{} must be a whole number from {} to {}, not '{}'", what, min, max, excerpt(text));
  }
  return *value;
}

double parse_real(std::string_view text, std::string_view what, double min, double max) {
  text = trim(text);
  double value = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc{} && stop == text.data() + text.size() && value >= min && value <= max)
    return value;
  throw Error("{} must be a number from {} to {}, not '{}'", what, min, max, excerpt(text));
}

std::string hex(const Word& value, int width) {
  const int low_limbs = static_cast<int>(value.limbs()) - 1;
  std::string text =
      fmt::format("{:0{}X}", value.limb(low_limbs), std::max(1, (width + 3) / 4 - 16 * low_limbs));
  for (int i = low_limbs - 1; i >= 0; --i) text += fmt::format("{:016X}", value.limb(i));
  return text;
}

std::string grouped(std::uint64_t value) {
  std::string digits = std::to_string(value);
  for (auto at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return digits;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

std::string first_few(std::vector<std::string> names) {
  constexpr std::size_t kMostNamed = 8;
  if (names.size() > kMostNamed) names.resize(kMostNamed + 1), names.back() = "...";
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string bit_list(const Word& mask) {
  const auto positions = mask.positions();
  return fmt::format("bit{} {}", positions.size() == 1 ? "" : "s", fmt::join(positions, ", "));
}

std::string shell_line(std::span<const std::string> arguments) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("+,-./:=@_").find(static_cast<char>(c)) != std::string_view::npos;
  };
  std::string line;
  for (const std::string& argument : arguments) {
    if (!line.empty()) line += ' ';
    const bool bare = !argument.empty() && std::ranges::all_of(argument, plain);
    line += bare ? argument : "'" + replace_all(argument, "'", R"('\'')") + "'";
  }
  return line;
}

}  // namespace eccsim
