// A module as gates and registers of one bit each.
#pragma once

#include <array>
#include <map>
#include <optional>

#include "dut/design.hpp"

namespace eccsim::dut {

struct Netlist {
  /// Nets are numbered from 0. One that nothing drives may have any value, at any time.
  using Net = std::uint32_t;

  struct Gate {
    Net output = 0;
    int count = 0;  ///< Of inputs.
    std::array<Net, 3> inputs = {};
    std::uint8_t table = 0;  ///< Bit i is the output for the inputs i, with the first input lowest.
  };

  struct Register {
    Net d = 0;
    Net q = 0;
    std::optional<Net> clock = {};  ///< Without one, it may hold any value.
    bool rising = true;
    std::optional<bool> initial = {};
    std::string name = {};      ///< As "sum[3]", counted from the lowest bit. May be empty.
    std::string variable = {};  ///< The register or memory that it is a bit of, as "sum".
  };

  std::size_t nets = 0;
  std::map<std::string, std::vector<Net>> inputs;  ///< Least significant first.
  std::map<std::string, std::vector<Net>> outputs;
  std::vector<Gate> gates;  ///< Each comes after those that feed it.
  std::vector<Register> registers;
  /// The cause of each net that nothing drives: "an index out of range in `keep[idx]` at
  /// dec.sv:15". Many nets may share one.
  std::map<Net, std::string> unknowns;
  /// The bits of each memory that was too large to keep. What is read from it is free.
  std::map<std::string, std::size_t> memories;
  /// If set, why it may differ from the design. It can then suggest a failure, but prove nothing.
  std::string doubt;
};

}  // namespace eccsim::dut
