// Register allocation: turns LUTs into instructions of the forms that x86 has.
#pragma once

#include "prove/lut.hpp"

namespace eccsim::prove {

/// A register, or a slot in memory.
struct Location {
  bool in_memory = false;
  std::uint32_t number = 0;
};

struct Instruction {
  enum class Kind : std::uint8_t {
    input,    ///< to = the sieve's input `input`
    move,     ///< to = b. One of the two may be in memory.
    and_op,   ///< to = a & b. From here on, only b may be in memory.
    and_not,  ///< to = ~a & b
    or_op,    ///< to = a | b
    xor_op,   ///< to = a ^ b
    ternary,  ///< to = table(to, a, b)
  };
  Kind kind = Kind::move;
  Location to = {};
  Location a = {};
  Location b = {};
  TruthTable table = 0;
  std::uint32_t input = 0;
};

/// The last instruction leaves the last LUT in a register.
struct Allocation {
  std::vector<Instruction> instructions;
  std::uint32_t slots = 0;
};

/// It takes at least four registers: three operands and a result.
Allocation allocate_registers(const std::vector<Lut>& luts, std::uint32_t registers);

}  // namespace eccsim::prove
