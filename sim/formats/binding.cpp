#include "formats/binding.hpp"

#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <array>

#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::binding {
namespace {

constexpr int kBindingFormat = 1;

// In the order of Role.
constexpr auto kRoleNames = std::to_array<std::string_view>(
    {"?",           "clock",    "reset",     "valid",    "enable", "tied",      "data",
     "check",       "codeword", "mask",      "syndrome", "error",  "corrected", "uncorrectable",
     "check_error", "status",   "unchecked", "crc",      "clear",  "last",      "bytes"});
static_assert(kRoleNames.size() == static_cast<std::size_t>(Role::bytes) + 1);

constexpr std::string_view kCrcHelp =
    R"(# Anything that is left out, or is "?", is learned from the design.
# Inputs:  "clock", "reset", "valid", "clear", "last", "data", "bytes" (enables or a count), "crc" (of a step),
#          or a number to tie it to. Add _n for active low, as in "reset_n".
# Outputs: "crc", "valid" or "unchecked".
)";

constexpr std::string_view kHelp =
    R"(# Anything that is left out, or is "?", is learned from the design.
# Inputs:  "clock", "reset", "valid", "enable", "data", "check", "codeword", or a number to tie it to.
# Outputs: "valid", "data", "check", "codeword", "mask", "syndrome", "unchecked", and the flags "error",
#          "corrected", "uncorrectable", "check_error" and "status" (a number for each kind of error).
# Add _n for active low, as in "reset_n". Some bits of an output are "out[7:0]" = "data", from bit 0.
)";

bool may_be_inverted(Role role) {
  return (role >= Role::clock && role <= Role::enable) ||
         (role >= Role::error && role <= Role::check_error) || role == Role::clear ||
         role == Role::last;
}

class BindingReader {
public:
  explicit BindingReader(fs::path path) : path_(std::move(path)) {}

  [[nodiscard]] Binding read(const toml::table& file) const {
    const auto format = file["format"].value_exact<std::int64_t>();
    if (format.value_or(0) < 1)
      throw Error("{}: not a binding file: it has no `format = 1`", path_.string());
    if (format > kBindingFormat)
      throw Error("{}: format {} is newer than this eccsim reads (up to {})", path_.string(),
                  *format, kBindingFormat);
    Binding binding;
    for (const auto& [key, node] : file) {
      if (key == "encoder" || key == "decoder" || key == "crc") {
        binding.modules[std::string(key.str())] = module_from(node);
      } else if (key == "expect") {
        binding.expect = text_of(node);
      } else if (key == "symbol") {
        binding.symbol = number_of(node, 1, 32);
      } else if (key != "format") {
        refuse(node,
               fmt::format(
                   "unknown key '{}'; choose from format, expect, symbol, encoder, decoder and crc",
                   key.str()));
      }
    }
    return binding;
  }

private:
  [[nodiscard]] std::string where(const toml::node& node) const {
    return fmt::format("{}:{}", path_.string(), node.source().begin.line);
  }
  [[noreturn]] void refuse(const toml::node& node, const std::string& why) const {
    throw Error("{}: {}", where(node), abridged(why));
  }

  [[nodiscard]] std::string text_of(const toml::node& node) const {
    if (!node.is_string()) refuse(node, "expected text in quotes");
    return std::string(trim(node.as_string()->get()));
  }

  [[nodiscard]] int number_of(const toml::node& node, int least, int most) const {
    const auto number = node.value_exact<std::int64_t>();
    if (!number || number < least || number > most)
      refuse(node, fmt::format("expected a whole number from {} to {}", least, most));
    return static_cast<int>(*number);
  }

  [[nodiscard]] const toml::table& table_of(const toml::node& node) const {
    if (!node.is_table()) refuse(node, "expected a table");
    return *node.as_table();
  }

  [[nodiscard]] Module module_from(const toml::node& table) const {
    constexpr int kMostCycles = 1000;
    Module module;
    std::multimap<toml::source_index, Port> by_line;
    for (const auto& [key, node] : table_of(table)) {
      if (key == "module") {
        module.name = text_of(node);
      } else if (key == "latency") {
        module.latency = number_of(node, 0, kMostCycles);
      } else if (key == "ports") {
        for (const auto& [name, value] : table_of(node))
          by_line.emplace(value.source().begin.line, port_from(std::string(name.str()), value));
      } else {
        refuse(node,
               fmt::format("unknown key '{}'; choose from module, latency and ports", key.str()));
      }
    }
    for (auto& [line, port] : by_line) module.ports.push_back(std::move(port));
    return module;
  }

  [[nodiscard]] Port port_from(const std::string& key, const toml::node& node) const {
    Port port{.name = key, .role = Role::tied, .remark = where(node)};
    try {
      if (const auto open = key.rfind('['); open != std::string::npos && key.ends_with(']')) {
        const auto ends = split(key.substr(open + 1, key.size() - open - 2), ':');
        const auto high = static_cast<int>(parse_count(ends.front(), "a bit", 0, kAnyWidth));
        const auto low = static_cast<int>(parse_count(ends.back(), "the low bit", 0, high));
        port.name = key.substr(0, open);
        port.bits = {low, high - low + 1};
      }
      if (node.is_string()) {
        read_role(lowercase(trim(node.as_string()->get())), port);
      } else if (node.is_boolean() || (node.is_integer() && node.as_integer()->get() >= 0)) {
        port.value = node.value_or<std::int64_t>(0);
      } else {
        throw Error("expected a role in quotes, or a number from 0 up");
      }
    } catch (const Error& error) {
      refuse(node, error.what());
    }
    return port;
  }

  static void read_role(std::string text, Port& port) {
    if (text.starts_with("0x") || text.find("'h") != std::string::npos) {
      port.value = parse_word(text, kAnyWidth);
      return;
    }
    port.active_low = text.ends_with("_n");
    const auto* const found =
        std::ranges::find(kRoleNames, text.substr(0, text.size() - (port.active_low ? 2 : 0)));
    port.role = static_cast<Role>(found - kRoleNames.begin());
    if (found == kRoleNames.end() || (port.active_low && !may_be_inverted(port.role)))
      throw Error("unknown role '{:.40}'; choose from {}", text, fmt::join(kRoleNames, ", "));
  }

  fs::path path_;
};

std::string in_quotes(const std::string& text) {
  return '"' + replace_all(replace_all(printable(text), "\\", "\\\\"), "\"", "\\\"") + '"';
}

std::string line_of(const Port& port) {
  constexpr int kWidestInteger = 63;
  std::string key = port.name;
  if (port.bits)
    key += fmt::format("[{}:{}]", port.bits->lowest + port.bits->width - 1, port.bits->lowest);
  if (!std::ranges::all_of(key, [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; }))
    key = in_quotes(key);
  std::string value = in_quotes(std::string(name_of(port.role)) + (port.active_low ? "_n" : ""));
  if (port.role == Role::tied)
    value = port.value.bit_width() > kWidestInteger ? in_quotes("0x" + hex(port.value, 0))
                                                    : std::to_string(port.value.narrow());
  if (port.remark.empty()) return fmt::format("{} = {}\n", key, value);
  return fmt::format("{:<32} # {}\n", key + " = " + value,
                     replace_all(printable(port.remark), "\n", " "));
}

}  // namespace

std::string_view name_of(Role role) { return kRoleNames.at(static_cast<std::size_t>(role)); }

std::string Port::label() const {
  if (!bits) return name;
  const auto [low, count] = *bits;
  return count == 1 ? fmt::format("{}[{}]", name, low)
                    : fmt::format("{}[{}:{}]", name, low + count - 1, low);
}

std::string roles_text(const Module& module, std::size_t inputs) {
  std::vector<std::string> words;
  for (const Port& port : module.ports) {
    if (words.size() == inputs) words.emplace_back("->");
    words.push_back(port.label() + '=' +
                    (port.role == Role::tied
                         ? hex(port.value, 0)
                         : std::string(name_of(port.role)) + (port.active_low ? "_n" : "")));
  }
  return fmt::format("{}", fmt::join(words, " "));
}

Binding read_file(const fs::path& path) {
  std::string text = read_text(path, kMebibyte);
  // Names in Verilog are ASCII, so a legacy code page can only be in a comment.
  if (!is_utf8(text))
    std::ranges::replace_if(
        text, [](unsigned char c) { return c >= 0x80; }, '?');
  try {
    return BindingReader(path).read(toml::parse(text));
  } catch (const toml::parse_error& error) {
    throw Error("{}:{}: {}", path.string(), error.source().begin.line,
                abridged(error.description()));
  }
}

std::string to_toml(const Binding& binding, std::string_view heading) {
  std::string text =
      fmt::format("# {}\n#\n{}\nformat = {}\n", replace_all(printable(heading), "\n", "\n# "),
                  binding.modules.contains("crc") ? kCrcHelp : kHelp, kBindingFormat);
  if (!binding.expect.empty())
    text += fmt::format("expect = {}  # corrects C errors, and flags up to D\n",
                        in_quotes(binding.expect));
  if (binding.symbol) text += fmt::format("symbol = {}  # bits in one error\n", *binding.symbol);
  for (const char* job : {"encoder", "decoder", "crc"}) {
    if (!binding.modules.contains(job)) continue;
    const Module& module = binding.modules.at(job);
    text += fmt::format("\n[{}]\nmodule = {}\n", job, in_quotes(module.name));
    if (module.latency) text += fmt::format("latency = {}  # clock edges\n", *module.latency);
    text += fmt::format("\n[{}.ports]\n", job);
    for (const Port& port : module.ports) text += line_of(port);
  }
  return text;
}

}  // namespace eccsim::binding
