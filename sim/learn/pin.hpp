// A port of a user's module, or some of its bits, and what it is for.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "dut/role.hpp"
#include "learn/names.hpp"
#include "reference/word.hpp"

namespace eccsim::learn {

using dut::Role;

struct RoleName {
  Role role;
  std::string_view name;
  bool has_level = false;  ///< It may be active low.
};

std::span<const RoleName> role_names();
std::string_view name_of(Role role);

/// Counted from the port's least significant bit, whatever range it is declared with.
struct Bits {
  int lowest = 0;
  int width = 1;

  bool operator==(const Bits&) const = default;
};

/// Why a pin has its role and its level.
enum class Basis : std::uint8_t {
  guessed,   ///< From its width and behaviour alone.
  named,     ///< Its name says so.
  contrary,  ///< It behaves so, though its name says otherwise.
  given,     ///< The user says so.
};

struct Pin {
  std::string name;
  Role role = Role::open;
  bool active_low = false;
  Word value = {};                ///< If tied.
  std::optional<Bits> bits = {};  ///< Empty for the whole port.
  /// Its variant, such as the order of its bytes. A list of numbers has commas between them.
  std::map<std::string, std::string> details = {};
  std::string remark = {};  ///< A binding's comment on it. On port map one, "file:line".

  // A PortMap sets these.
  int width = 0;
  bool is_input = false;
  Basis basis = Basis::guessed;
  std::optional<Word> preset = {};  ///< The default value that an input declares.
  bool keeps_name = false;          ///< It is a slice of a port whose slices are all alike.

  [[nodiscard]] std::string label() const;  ///< "out" or "out[7:0]".
  [[nodiscard]] int lowest() const { return bits ? bits->lowest : 0; }
  [[nodiscard]] bool given() const { return basis == Basis::given; }
  [[nodiscard]] bool level(bool active) const { return active != active_low; }

  /// The name of a port tells nothing of a slice of it.
  [[nodiscard]] Name hints() const { return Name(bits && !keeps_name ? "" : name); }
  [[nodiscard]] Hint meaning() const { return hints().meaning(width); }

  /// Some of its bits, counted from its own lowest.
  [[nodiscard]] Pin slice(int from, int count) const;

  /// Whether the detail is this, or is left open.
  [[nodiscard]] bool allows(const std::string& key, std::string_view choice) const;

  /// Empty if the detail is left open.
  [[nodiscard]] std::vector<std::uint64_t> numbers(const std::string& key) const;

  /// "reset_n", "status", or the value of a tie in hex.
  [[nodiscard]] std::string role_text() const;
};

}  // namespace eccsim::learn
