// A large RAM would make more gates than Yosys can write.
#pragma once

#include "import/netlist/blif.hpp"
#include "import/netlist/rtlil.hpp"

namespace eccsim::rtl {

inline constexpr std::int64_t kLargestMemory = 16'384;

/// Starts the key of a label whose `what` is such a memory's name, and whose `place` is its bits.
inline constexpr std::string_view kMemoryKey = "%memory.";

/// Takes out each memory of more bits than that, unless it is a ROM. What is read from it becomes
/// free, so a proof still holds for all that it may contain.
Labels forget_large_memories(rtlil::Module& module);

}  // namespace eccsim::rtl
