// The TOML file that says what the ports of a user's modules are for.
#pragma once

#include "learn/pin.hpp"
#include "protocol/protocol.hpp"
#include "support/files.hpp"

namespace eccsim::learn {

/// In the place of a module, this says that the design has none for that job.
inline constexpr std::string_view kNoModule = "none";

/// One module's part of a binding. A pin is `name = "role"`, `name = "role_n"`, `name = 5` or
/// `name = { role = "role", detail = ... }`, and for some of its bits `"name[7:0]" = ...`.
struct Table {
  std::string module;  ///< Empty if not given.
  std::optional<int> latency = {};
  std::vector<Pin> pins = {};  ///< In the file's order.
  std::optional<Protocol::Kind> protocol = {};
  std::optional<int> gap = {};  ///< The idle clock edges that a stream needs between frames.
};

/// Anything may be left out of a file.
struct Binding {
  std::map<std::string, Table> tables = {};
  std::map<std::string, std::string> settings = {};

  /// These are empty if it is not there.
  [[nodiscard]] Table table(const std::string& key) const {
    return tables.contains(key) ? tables.at(key) : Table();
  }
  [[nodiscard]] std::string setting(const std::string& key) const {
    return settings.contains(key) ? settings.at(key) : "";
  }
};

/// What the bindings of one family may hold.
struct Schema {
  struct Setting {
    std::string key;
    std::string comment;
    int most = 0;  ///< A number from 1 to this; or, if this is 0, text.
  };

  std::vector<std::string> tables = {};
  std::vector<Setting> settings = {};
  std::string help = {};  ///< Comment lines that tell a newcomer what to write.
};

/// The setting that records a code, beside the one of `code_key` that holds a design to it.
inline Schema::Setting learned_setting(const std::string& code_key) {
  return {"learned_" + code_key, "for `eccsim generate`; the design is not held to it"};
}

/// Takes what any of `schemas` has. Throws Error that names the file, the line and what is wrong.
Binding read_binding(const fs::path& path, const std::vector<Schema>& schemas);

/// `heading` comes first, as a comment.
std::string to_toml(const Binding& binding, const Schema& schema, std::string_view heading);

/// A linear code as a setting has it: "n=7 k=4 offset=00 row0=31 ...".
std::string generator_text(std::span<const Word> rows, const Word& offset, int length);

}  // namespace eccsim::learn
