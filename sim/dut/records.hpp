// The lines of a spool file. Ours start with '@', which no line of a VCD does.
#pragma once

#include <istream>

#include "dut/step.hpp"

namespace eccsim::dut {

/// Then the instance's name, its `done` or "-", whether that is active low, and the name and width
/// of each output.
inline constexpr std::string_view kBeginRecord = "@begin ";
inline constexpr std::string_view kStepRecord = "@step ";

std::string step_record(const Step& step);
Step parse_step(const std::string& line);

/// A last line without its line feed was cut off by a crash, and is left out.
inline bool whole_line(std::istream& in, std::string& line) {
  return std::getline(in, line) && !in.eof();
}

}  // namespace eccsim::dut
