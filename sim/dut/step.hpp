#pragma once

#include "dut/design.hpp"

namespace eccsim::dut {

/// Cycle n lasts from its falling edge at 10n ns; its rising edge is at 10n + 5 ns.
inline constexpr std::uint64_t kClockPeriod = 10;

/// The pins at one moment, beside what they should be.
struct Step {
  std::uint64_t time = 0;
  std::uint64_t frame = 0;  ///< The latest frame to start.
  bool clk = false;
  Inputs inputs;
  Outputs got;
  Outputs expected;
  Word matters;  ///< The bits of the expected word at which not any value will do.
};

}  // namespace eccsim::dut
