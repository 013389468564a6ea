// What the ports of a user's modules are for, and the TOML file that says so.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "reference/word.hpp"
#include "support/files.hpp"

namespace eccsim::binding {

enum class Role : std::uint8_t {
  open,  ///< "?" in a file: not yet known.
  clock,
  reset,
  valid,   ///< An input or an output: this cycle has a word.
  enable,  ///< While it is off, the whole pipeline stands still.
  tied,    ///< A number in a file.
  data,
  check,
  codeword,
  mask,  ///< The flips that a decoder found.
  syndrome,
  error,  ///< Any error.
  corrected,
  uncorrectable,
  check_error,  ///< An error in the check bits, or in the overall parity bit, alone.
  status,       ///< A number with one value for each kind of error.
  unchecked,
  // For a CRC.
  crc,
  clear,
  last,
  bytes,  ///< Byte enables, or a count of bytes.
};

std::string_view name_of(Role role);

/// Counted from the port's least significant bit, whatever range it is declared with.
struct Bits {
  int lowest = 0;
  int width = 1;

  bool operator==(const Bits&) const = default;
};

/// `name = "role"`, `name = "role_n"`, `name = 5`, or for some of its bits `"name[7:0]" = "role"`.
struct Port {
  std::string name;
  Role role = Role::open;
  bool active_low = false;
  Word value = {};                ///< If tied.
  std::optional<Bits> bits = {};  ///< Empty for the whole port.
  std::string remark = {};        ///< Written as a comment. On reading, "file:line".

  [[nodiscard]] std::string label() const;  ///< "out" or "out[7:0]".
};

struct Module {
  std::string name;  ///< Empty if not given.
  std::optional<int> latency = {};
  std::vector<Port> ports = {};  ///< In the file's order.
};

/// Anything may be left out of a file.
struct Binding {
  std::map<std::string, Module> modules;  ///< By table: "encoder" and "decoder", or "crc".
  std::string expect;                     ///< As for --expect, or empty.
  std::optional<int> symbol;
};

/// "a=data b=0 -> q=codeword". The first `inputs` ports are the inputs.
std::string roles_text(const Module& module, std::size_t inputs);

/// Throws Error that names the file, the line and what is wrong.
Binding read_file(const fs::path& path);

/// With comments that tell a newcomer how to edit it. `heading` comes first, as a comment.
std::string to_toml(const Binding& binding, std::string_view heading);

}  // namespace eccsim::binding
