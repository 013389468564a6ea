// Some CRC is nearest to any logic at all, so a misfit alone proves nothing. A module fails only if
// it is meant to be a CRC, or all but is one. The functions that run it throw Died.
#pragma once

#include "learn/crc/design.hpp"
#include "learn/crc/fit.hpp"

namespace eccsim::crc {

struct Fitted {
  Design design;
  Response response;
  Fit fit;
  double sizes_right = 1;
};

/// What was seen under the port maps that gave no design.
struct Setbacks {
  std::string other_logic;  ///< The first reason of why_other_logic().
  std::string death;        ///< The first that a guess may have caused.
  bool forgets = false;     ///< It gives the CRC of each word alone, and may be meant not to.
};

/// Whether the user, the name of the module or that of its output says that it is a CRC.
bool is_meant(const learn::PortMap& map, const Intent& intent);

/// Whether the module is to blame if it stops under this port map.
bool is_death_a_fault(const learn::PortMap& map, const Intent& intent);

/// Empty if it may be a CRC, sound or faulty.
std::string why_other_logic(const Fitted& fitted, const Intent& intent);

/// Why a failure under this fit may not be the design's. Empty if it is.
std::string guess_at_taps(const Fitted& fitted, const Intent& intent);

/// For a module that is a CRC under none of `maps`.
learn::Refusal why_no_crc(const dut::Module& module, std::span<const learn::PortMap> maps,
                          const Intent& intent, const Setbacks& setbacks);

}  // namespace eccsim::crc
