#include "learn/binding.hpp"

#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>

#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::learn {
namespace {

constexpr int kBindingFormat = 1;
constexpr int kLongestGap = 10'000'000;

class BindingReader {
public:
  BindingReader(fs::path path, const std::vector<Schema>& schemas) : path_(std::move(path)) {
    for (const Schema& schema : schemas) {
      for (const std::string& table : schema.tables) {
        if (std::ranges::count(known_.tables, table) == 0) known_.tables.push_back(table);
      }
      known_.settings.insert(known_.settings.end(), schema.settings.begin(), schema.settings.end());
    }
  }

  [[nodiscard]] Binding read(const toml::table& file) const {
    const auto format = file["format"].value_exact<std::int64_t>();
    if (format.value_or(0) < 1)
      throw Error("{}: not a binding file: it has no `format = 1`", path_.string());
    if (format > kBindingFormat)
      throw Error("{}: format {} is newer than this eccsim reads (up to {})", path_.string(),
                  *format, kBindingFormat);
    Binding binding;
    for (const auto& [name, node] : file) {
      const std::string key(name.str());
      const auto setting = std::ranges::find(known_.settings, key, &Schema::Setting::key);
      if (std::ranges::count(known_.tables, key) != 0) {
        binding.tables[key] = table_from(node);
      } else if (setting != known_.settings.end()) {
        binding.settings[key] =
            setting->most == 0 ? text_of(node) : std::to_string(number_of(node, 1, setting->most));
      } else if (key != "format") {
        refuse(node, fmt::format("unknown key '{}'; choose from {}", key, keys()));
      }
    }
    return binding;
  }

private:
  [[nodiscard]] std::string keys() const {
    std::vector<std::string> all = {"format"};
    for (const Schema::Setting& setting : known_.settings) all.push_back(setting.key);
    append(all, known_.tables);
    return fmt::format("{}", fmt::join(all, ", "));
  }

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

  [[nodiscard]] Protocol::Kind protocol_from(const toml::node& node) const {
    const std::string name = text_of(node);
    try {
      return protocol_named(name);
    } catch (const Error& error) {
      refuse(node, error.what());
    }
  }

  [[nodiscard]] Table table_from(const toml::node& from) const {
    Table table;
    std::multimap<toml::source_index, Pin> by_line;
    for (const auto& [key, node] : table_of(from)) {
      if (key == "module") {
        table.module = text_of(node);
      } else if (key == "latency") {
        table.latency = number_of(node, 0, kLongestLatency);
      } else if (key == "gap") {
        table.gap = number_of(node, 0, kLongestGap);
      } else if (key == "protocol") {
        table.protocol = protocol_from(node);
      } else if (key == "ports") {
        for (const auto& [name, value] : table_of(node))
          by_line.emplace(value.source().begin.line, pin_from(std::string(name.str()), value));
      } else {
        refuse(node,
               fmt::format("unknown key '{}'; choose from module, protocol, latency, gap and ports",
                           key.str()));
      }
    }
    for (auto& [line, pin] : by_line) table.pins.push_back(std::move(pin));
    return table;
  }

  [[nodiscard]] std::string detail_from(const toml::node& node) const {
    if (node.is_string()) return lowercase(text_of(node));
    if (!node.is_array()) return std::to_string(number_of(node, 0, INT32_MAX));
    std::vector<int> numbers;
    for (const toml::node& each : *node.as_array())
      numbers.push_back(number_of(each, 0, INT32_MAX));
    if (numbers.empty()) refuse(node, "expected at least one number");
    return fmt::format("{}", fmt::join(numbers, ","));
  }

  [[nodiscard]] Pin pin_from(const std::string& key, const toml::node& entry) const {
    Pin pin{.name = key, .role = Role::tied, .remark = where(entry)};
    const toml::node* role = entry.is_table() ? entry.as_table()->get("role") : &entry;
    if (role == nullptr) refuse(entry, "expected a key `role`");
    if (entry.is_table()) {
      for (const auto& [detail, node] : *entry.as_table()) {
        if (&node != role) pin.details[std::string(detail.str())] = detail_from(node);
      }
    }
    try {
      read_bits(pin);
      if (role->is_string()) {
        read_role(lowercase(trim(role->as_string()->get())), pin);
      } else if (role->is_boolean() || (role->is_integer() && role->as_integer()->get() >= 0)) {
        pin.value = role->value_or<std::int64_t>(0);
      } else {
        throw Error("expected a role in quotes, or a number from 0 up");
      }
    } catch (const Error& error) {
      refuse(entry, error.what());
    }
    return pin;
  }

  static void read_bits(Pin& pin) {
    const auto open = pin.name.rfind('[');
    if (open == std::string::npos || !pin.name.ends_with(']')) return;
    const auto ends = split(pin.name.substr(open + 1, pin.name.size() - open - 2), ':');
    const auto high = static_cast<int>(parse_count(ends.front(), "a bit", 0, kAnyWidth));
    const auto low = static_cast<int>(parse_count(ends.back(), "the low bit", 0, high));
    pin.name.resize(open);
    pin.bits = {low, high - low + 1};
  }

  static void read_role(const std::string& text, Pin& pin) {
    if (text.starts_with("0x") || text.find("'h") != std::string::npos) {
      pin.value = parse_word(text, kAnyWidth);
      return;
    }
    pin.active_low = text.ends_with("_n");
    std::vector<std::string_view> names;
    for (const auto& [role, name, has_level] : role_names()) {
      pin.role = role;
      if (text == name || (has_level && text == std::string(name) + "_n")) return;
      names.push_back(name);
    }
    throw Error("unknown role '{:.40}'; choose from {}", text, fmt::join(names, ", "));
  }

  fs::path path_;
  Schema known_;
};

std::string in_quotes(const std::string& text) {
  return '"' + replace_all(replace_all(printable(text), "\\", "\\\\"), "\"", "\\\"") + '"';
}

std::string value_of(const Pin& pin) {
  constexpr int kWidestInteger = 63;
  if (pin.role == Role::tied)
    return pin.value.bit_width() > kWidestInteger ? in_quotes("0x" + hex(pin.value, 0))
                                                  : std::to_string(pin.value.narrow());
  if (pin.details.empty()) return in_quotes(pin.role_text());
  std::string text = "{ role = " + in_quotes(pin.role_text());
  for (const auto& [key, detail] : pin.details) {
    const bool numeric = detail.find_first_not_of("0123456789,") == std::string::npos;
    const bool listed = detail.find(',') != std::string::npos;
    text += fmt::format(", {} = {}", key,
                        !numeric ? in_quotes(detail)
                                 : (listed ? '[' + replace_all(detail, ",", ", ") + ']' : detail));
  }
  return text + " }";
}

std::string line_of(const Pin& pin) {
  std::string key = pin.name;
  if (pin.bits) key += fmt::format("[{}:{}]", pin.lowest() + pin.bits->width - 1, pin.lowest());
  if (!std::ranges::all_of(key, [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; }))
    key = in_quotes(key);
  return fmt::format("{:<32} # {}\n", key + " = " + value_of(pin),
                     replace_all(printable(pin.remark), "\n", " "));
}

}  // namespace

Binding read_binding(const fs::path& path, const std::vector<Schema>& schemas) {
  std::string text = read_text(path, 4 * kMebibyte);
  // Names of ports are ASCII, so a legacy code page can only be in a comment.
  if (!is_utf8(text))
    std::ranges::replace_if(
        text, [](unsigned char c) { return c >= 0x80; }, '?');
  try {
    return BindingReader(path, schemas).read(toml::parse(text));
  } catch (const toml::parse_error& error) {
    throw Error("{}:{}: {}", path.string(), error.source().begin.line,
                abridged(error.description()));
  }
}

std::string to_toml(const Binding& binding, const Schema& schema, std::string_view heading) {
  std::string text = fmt::format(
      "# {}\n#\n# Anything that is left out, or is \"?\", is learned from the design.\n{}"
      "# Add _n for active low, as in \"reset_n\". Some bits of a port are \"name[7:0]\", from bit "
      "0.\n\nformat = {}\n",
      replace_all(printable(heading), "\n", "\n# "), schema.help, kBindingFormat);
  for (const auto& [key, comment, most] : schema.settings) {
    const std::string value = binding.setting(key);
    if (!value.empty())
      text += fmt::format("{} = {}  # {}\n", key, most == 0 ? in_quotes(value) : value, comment);
  }
  for (const std::string& job : schema.tables) {
    if (!binding.tables.contains(job)) continue;
    const Table& table = binding.tables.at(job);
    text += fmt::format("\n[{}]\nmodule = {}\n", job, in_quotes(table.module));
    if (table.module == kNoModule) continue;
    if (table.protocol) text += fmt::format("protocol = \"{}\"\n", name_of(*table.protocol));
    if (table.latency) text += fmt::format("latency = {}  # clock edges\n", *table.latency);
    if (table.gap) text += fmt::format("gap = {}  # idle clock edges between frames\n", *table.gap);
    text += fmt::format("\n[{}.ports]\n", job);
    for (const Pin& pin : table.pins) text += line_of(pin);
  }
  return text;
}

std::string generator_text(std::span<const Word> rows, const Word& offset, int length) {
  std::string text = fmt::format("n={} k={} offset={}", length, rows.size(), hex(offset, length));
  for (std::size_t i = 0; i < rows.size(); ++i)
    text += fmt::format(" row{}={}", i, hex(rows[i], length));
  return text;
}

}  // namespace eccsim::learn
