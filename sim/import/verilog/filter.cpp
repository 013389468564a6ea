#include "import/verilog/filter.hpp"

#include <algorithm>
#include <charconv>
#include <iostream>

#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr std::string_view kFilterFlag = "--verilator-filter";
constexpr const char* kRules = "rules";

// Each rule is a line: "link LINK PATH", or "include FILE NAME LINK", with every word marked.
std::string filtered(fs::path path, const std::string& rules) {
  const auto lines = split(rules, '\n');
  for (const std::string& line : lines) {
    const auto words = split(line, ' ');
    const std::string asked = marked(path);
    if (words[0] == "link" && (asked == words[1] || asked.starts_with(words[1] + '/')))
      path = unmarked(words[2] + asked.substr(words[1].size()));
  }
  // Without links in it, the folder's name means the same after `..` is worked out.
  std::error_code ignored;
  if (fs::equivalent(path, path.lexically_normal(), ignored)) path = path.lexically_normal();
  std::string text;
  try {
    text = read_source(path);
  } catch (const Error& error) {
    text = fmt::format("`error \"{}\"\n", replace_all(error.what(), "\"", "'"));
  }
  for (const std::string& line : lines) {
    const auto words = split(line, ' ');
    if (words[0] == "include" && (words[1].empty() || words[1] == marked(path))) {
      text = replace_all(std::move(text), '"' + unmarked(words[2]).string() + '"',
                         '"' + unmarked(words[3]).string() + '"');
    }
  }
  return fmt::format("`line 1 \"{}\" 0\n{}\n", marked(path), text);
}

}  // namespace

std::string marked(const fs::path& path) {
  std::string name;
  for (const unsigned char c : path.string()) {
    const bool plain = std::isalnum(c) != 0 || c == '/' || c == '.' || c == '_' || c == '-';
    name += plain ? std::string(1, static_cast<char>(c)) : fmt::format("@{:02X}", c);
  }
  return name;
}

fs::path unmarked(std::string_view name) {
  std::string path;
  for (std::size_t i = 0; i < name.size(); ++i) {
    unsigned char code = name[i];
    if (code == '@' && i + 2 < name.size()) {
      std::from_chars(name.data() + i + 1, name.data() + i + 3, code, 16);
      i += 2;
    }
    path += static_cast<char>(code);
  }
  return path;
}

std::string read_source(const fs::path& path) {
  if (fs::is_other(path)) throw Error("{} is not a regular file", path.string());
  std::string text = read_text(path, kSourceLimit);
  if (is_utf8(text)) return text;
  // The second byte of a GBK, Big5 or Shift JIS character may be a backslash.
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (static_cast<unsigned char>(text[i]) < 0x80) continue;
    text[i] = '?';
    if (static_cast<unsigned char>(text[i + 1]) >= 0x40) text[++i] = '?';
  }
  return text;
}

std::string Filter::link_to(const fs::path& path) {
  auto [entry, added] = links_.try_emplace(path);
  if (added) {
    entry->second = folder_.path() / fmt::format("{}{}", links_.size(), marked(path.extension()));
    fs::create_symlink(fs::absolute(path), entry->second);
    rules_ += fmt::format("link {} {}\n", marked(entry->second), marked(path));
  }
  return entry->second;
}

std::string Filter::alias(const fs::path& path) {
  std::string name = path.string();
  const bool safe = name.find_first_of("$\"\\\n") == std::string::npos &&
                    name.find_first_of("+-") != 0 && name.find('+') == std::string::npos;
  return safe ? name : link_to(path);
}

bool Filter::redirect(const fs::path& file, const std::string& name, const fs::path& target) {
  const std::string rule = fmt::format("include {} {} ", marked(file), marked(name));
  if (rules_.find(rule) != std::string::npos) return false;
  const std::string link = link_to(target);
  rules_ += rule + marked(link) + '\n';
  return true;
}

std::vector<std::string> Filter::options() const {
  const std::string rules = folder_.path() / kRules;
  write_file(rules, rules_);
  // Verilator hands this one argument to a shell.
  const std::vector<std::string> command = {fs::read_symlink("/proc/self/exe").string(),
                                            std::string(kFilterFlag), rules};
  return {"--pipe-filter", shell_line(command), "-Mdir", folder_.path() / "unused"};
}

std::optional<int> serve_as_filter(std::span<char*> arguments) {
  if (arguments.size() != 3 || arguments[1] != kFilterFlag) return std::nullopt;
  constexpr std::string_view kRequest = "read \"";
  const std::string rules = read_bytes(arguments[2], kSourceLimit);
  for (std::string line; std::getline(std::cin, line) && line.starts_with(kRequest);) {
    line.pop_back();
    const std::string text = filtered(line.substr(kRequest.size()), rules);
    std::cout << "Content-Length: " << text.size() << '\n' << text << std::flush;
  }
  return 0;
}

}  // namespace eccsim::rtl
