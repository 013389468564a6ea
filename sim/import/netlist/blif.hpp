#pragma once

#include "dut/netlist.hpp"

namespace eccsim::rtl {

/// A signal's name, or for a free input its cause.
struct Label {
  std::string what;
  std::string place;

  [[nodiscard]] std::string text() const { return place.empty() ? what : what + " at " + place; }
};

/// By the name of a wire in the BLIF.
using Labels = std::map<std::string, Label, std::less<>>;

/// A cell of our own, whose output Y is 0, or x if any bit of A is.
inline constexpr const char* kTaintCell = "taint";

/// Reads the flat BLIF that Yosys writes. Inputs that are no port of `module` are free, and so is
/// the value that comes back round a loop without a register. Throws Error if it lacks a port, or
/// has a cell that is no gate or register, or a net with two drivers.
dut::Netlist read_blif(std::string_view text, const dut::Module& module, const Labels& labels = {});

}  // namespace eccsim::rtl
