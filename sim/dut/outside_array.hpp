// A plain RAM on a second set of a module's ports, for a controller whose array lies outside it.
#pragma once

#include "dut/design.hpp"

namespace eccsim::dut {

/// All but `read_data` and `clock` are outputs of the module. Only `select` and `mask` may be
/// empty.
struct ArrayPorts {
  std::string clock;
  Control select;
  Control write;
  std::string write_address;
  std::string read_address;
  std::string write_data;
  std::string mask;
  std::string read_data;
  int latency = 1;  ///< From 0 to 2.
};

inline constexpr int kWidestOutsideAddress = 24;

/// The RAM powers up with zeros, and is the last of Model::arrays().
ModulePtr with_outside_array(ModulePtr module, const ArrayPorts& ports);

}  // namespace eccsim::dut
