// Which candidates are copies of one another, or lie in one another.
#pragma once

#include "discover/discover.hpp"

namespace eccsim {

/// The same for the identical copies of a module.
std::string identity_of(const dut::Sources& sources, const dut::Definition& module);

/// Sorts the designs by their evidence, and leaves out each copy of an earlier one.
void drop_copies(const dut::Sources& sources, Discovery& found);

/// For designs without copies, which must outlive it and stay as they are.
class Relations {
public:
  Relations(const dut::Sources& sources, const std::vector<Found>& designs);

  enum class Depth : std::uint8_t {
    tops,    ///< Its own modules,
    always,  ///< those too that they hold under any condition,
    maybe,   ///< and those that they hold under some.
  };

  /// The other designs that have no module but those of `design`, by index.
  [[nodiscard]] std::set<std::size_t> within(const Found& design, Depth depth) const;

  /// Whether a family with fixed names has one of its modules.
  [[nodiscard]] bool is_taken(const Found& design) const;

private:
  const dut::Sources& sources_;
  const std::vector<Found>& designs_;
  std::map<std::string, std::vector<std::size_t>> by_module_;  // by its identity
};

}  // namespace eccsim
