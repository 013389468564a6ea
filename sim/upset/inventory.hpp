// Which flip-flops a module has.
#pragma once

#include "prove/property.hpp"

namespace eccsim::upset {

/// A larger register or memory is left out.
inline constexpr std::size_t kMostBits = 4096;

struct Inventory {
  struct Register {
    std::string name;
    std::vector<std::size_t> flops = {};  ///< In Netlist::registers, the lowest bit first.
  };

  std::vector<Register> registers;  ///< By name.
  std::vector<bool> live;           ///< For each of Netlist::registers: an output depends on it,
  std::vector<bool> steering;       ///< and a judged one does.
  std::vector<std::string> left_out;
  /// The outputs that are neither result nor `done`. They count as flags.
  std::vector<std::string> flags;
};

/// It omits the flip-flops that any synthesis removes: those whose input is a constant, and those
/// that no output depends on. If the module has another job, the outputs of that do not count.
Inventory inventory_of(const dut::Netlist& netlist, const prove::Property& property,
                       const prove::Property* other_job);

}  // namespace eccsim::upset
