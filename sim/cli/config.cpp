#include "config.hpp"

#include <fmt/ranges.h>
#include <toml++/toml.h>

#include "support/error.hpp"

namespace eccsim::cli {
namespace {

constexpr const char* kDefaultConfig = "eccsim.toml";

class ConfigReader {
public:
  ConfigReader(CLI::App& command, ScanOptions& options) : command_(command), options_(options) {}

  // It goes on after a mistake, so that the reports that the file names are still written.
  void run() {
    const toml::table file = toml::parse(read_text(options_.config, kMebibyte));
    for (const auto& [key, node] : file) {
      try {
        read(std::string(key.str()), node);
      } catch (const std::exception& error) {
        if (options_.bad_config.empty())
          options_.bad_config = fmt::format("{}: {}", place_, abridged(error.what()));
      }
    }
  }

private:
  void go_to(const toml::node& node) {
    place_ = fmt::format("{}:{}", options_.config.string(), node.source().begin.line);
  }

  static std::string text_of(const std::string& key, const toml::node& node, bool is_flag) {
    if (is_flag != node.is_boolean())
      throw Error("{} must be {}", key, is_flag ? "true or false" : "text or a number");
    if (node.is_boolean()) return node.value_or(false) ? "true" : "false";
    if (node.is_integer()) return std::to_string(node.as_integer()->get());
    if (node.is_floating_point()) return fmt::format("{}", node.as_floating_point()->get());
    if (!node.is_string()) throw Error("{} must be text or a number", key);
    return node.as_string()->get();
  }

  [[nodiscard]] CLI::Option& option_for(const std::string& key) const {
    std::vector<std::string> keys = {"waiver"};
    for (CLI::Option* option : command_.get_options()) {
      const std::string& name = option->get_single_name();
      if (name == "help" || name == "config") continue;
      if (name == replace_all(key, "_", "-")) return *option;
      keys.push_back(name);
    }
    throw Error("unknown key '{}'; choose from {}", key, fmt::join(keys, ", "));
  }

  void read(const std::string& key, const toml::node& node) {
    go_to(node);
    if (key == "waiver") {
      if (!node.is_array_of_tables()) throw Error("start each waiver with [[waiver]]");
      for (const toml::node& each : *node.as_array()) read_waiver(*each.as_table());
      return;
    }
    CLI::Option& option = option_for(key);
    const bool is_flag = option.get_expected_max() == 0;
    std::vector<std::string> values;
    if (!node.is_array()) {
      values.push_back(text_of(key, node, is_flag));
    } else if (option.get_items_expected_max() <= 1) {
      throw Error("{} takes one value, not a list", key);
    } else {
      for (const toml::node& each : *node.as_array()) values.push_back(text_of(key, each, false));
    }
    // A list must not replace the reports of a scan.
    const bool is_report =
        key == "json" || key == "junit" || key == "html" || key.starts_with("save");
    if (option.count() > 0 || values.empty() || (options_.list && is_report)) return;
    option.add_result(values);
    option.run_callback();
  }

  void read_waiver(const toml::table& table) {
    go_to(table);
    Waiver waiver{.place = place_};
    const std::map<std::string_view, std::string*> fields = {
        {"module", &waiver.module}, {"reason", &waiver.reason}, {"suite", &waiver.suite}};
    for (const auto& [key, node] : table) {
      if (!fields.contains(key.str()))
        throw Error("a waiver has no key '{}'; choose from module, reason, suite", key.str());
      if (!node.is_string() || trim(node.as_string()->get()).empty())
        throw Error("the {} of a waiver must be some text in quotes", key.str());
      *fields.at(key.str()) = trim(node.as_string()->get());
    }
    if (waiver.module.empty()) throw Error("the waiver names no module");
    if (waiver.reason.empty()) throw Error("the waiver of {} has no reason", waiver.module);
    options_.waivers.push_back(std::move(waiver));
  }

  CLI::App& command_;
  ScanOptions& options_;
  std::string place_;
};

}  // namespace

void read_config(CLI::App& command, ScanOptions& options) {
  std::error_code ignored;
  if (options.config.empty() && !fs::exists(fs::symlink_status(kDefaultConfig, ignored))) return;
  if (options.config.empty()) options.config = kDefaultConfig;
  try {
    ConfigReader(command, options).run();
  } catch (const toml::parse_error& error) {
    options.bad_config = fmt::format("{}:{}: {}", options.config.string(),
                                     error.source().begin.line, abridged(error.description()));
  } catch (const Error& error) {
    options.bad_config = error.what();
  }
}

}  // namespace eccsim::cli
