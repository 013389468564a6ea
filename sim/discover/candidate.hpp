// Modules that may be a design of some family, and what the families' searches share.
#pragma once

#include <map>

#include "dut/sources.hpp"
#include "learn/binding.hpp"

namespace eccsim {

/// Why modules are taken for a design, the best reason first.
enum class Evidence : std::uint8_t {
  fixed_names,
  pair,        ///< Their names differ by enc and dec,
  other_pair,  ///< by gen and check or the like,
  link_pair,   ///< or by tx and rx.
  only_pair,   ///< The only encoder and the only decoder of a folder,
  far_pair,    ///< or of all the sources.
  codec,
  memory,      ///< Its ports are those of one.
  one_module,  ///< Its name says what it does.
  hint,        ///< Its name or its ports speak of such a code, though it may only hold one.
  none,        ///< There is little else.
};

struct Candidate {
  std::string label = {};
  std::map<std::string, dut::Definition> parts = {};  ///< By the table of a binding.
  Evidence evidence = Evidence::none;
  bool sure = false;       ///< Its names say error control, so it is never taken for other logic.
  std::string guess = {};  ///< If no name says that this is meant, how it was taken.

  /// Empty if it has no such part.
  [[nodiscard]] std::string module(const std::string& table) const {
    return parts.contains(table) ? parts.at(table).name : "";
  }

  [[nodiscard]] bool is_pair() const { return evidence < Evidence::codec; }
  [[nodiscard]] bool has_xor() const;
  [[nodiscard]] bool shares_module(const Candidate& other) const;
};

/// The modules and functions that a family chooses from.
struct Pool {
  std::vector<const dut::Definition*> by_name = {};   ///< Those whose names or ports speak of it.
  std::vector<const dut::Definition*> any_name = {};  ///< Each, as every kind that it may be of.
};

/// A family's candidates, in agreement with the user's binding.
using Propose = std::vector<Candidate>(const dut::Sources& sources, const Pool& pool,
                                       const learn::Binding& given);

namespace block {
/// Encoders and decoders, in pairs or alone.
Propose find_candidates;

/// "a -> b", "a (no decoder)" or "b (no encoder)".
std::string label_of(const std::string& encoder, const std::string& decoder);
}  // namespace block

namespace crc {
/// The module that the binding names, or else the modules and functions whose names say CRC.
Propose find_candidates;
}  // namespace crc

namespace memory {
/// The modules that have an XOR and the ports of a memory.
Propose find_candidates;
}  // namespace memory

/// Whether its name, or a port such as `syndrome`, says that it is a block code.
bool says_ecc(const dut::Definition& module);

/// The same, or that it is a CRC.
bool says_code(const dut::Definition& module);

bool is_named_testbench(const dut::Definition& module);

/// It has such a name, and either stimulus or no ports.
bool is_testbench(const dut::Definition& module);

/// Why its ports are not those of a code, as "it has the ports of a queue". Empty if they may be.
std::string why_other_ports(const dut::Definition& module);

}  // namespace eccsim
