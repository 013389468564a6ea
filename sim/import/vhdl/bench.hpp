// The VHDL around a user's entity that lets eccsim drive it.
#pragma once

#include "import/vhdl/elaboration.hpp"

namespace eccsim::rtl::vhdl {

inline constexpr const char* kBenchEntity = "eccsim_bench";
inline constexpr const char* kIdleBenchEntity = "eccsim_idle";  ///< Its inputs never change.
inline constexpr const char* kBenchInstance = "eccsim_dut";

/// The bench accepts connections on its standard input, and forks a newly powered-up design for
/// each. That reads a byte for each input bit and one more, each the position of '0' or '1' in
/// std_ulogic. It answers with what the design printed, a 0, and such a byte for each output bit.
std::string bench_for(const std::string& entity, const std::vector<Port>& ports);

}  // namespace eccsim::rtl::vhdl
