// One flat module in RTLIL, the text in which Yosys keeps word-level cells.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace eccsim::rtl::rtlil {

struct Bit {
  static constexpr int kConstant = -1;
  static constexpr int kX = 2;  ///< Stands for z too.

  int wire = kConstant;
  int index = 0;  ///< From the least significant. Of a constant: 0, 1 or kX.

  bool operator==(const Bit&) const = default;
};

/// Least significant first.
using Signal = std::vector<Bit>;

struct Wire {
  std::string name;  ///< A backslash starts the user's names, and $ those that Yosys made up.
  int width = 1;
  std::string direction = {};  ///< "input" or "output", for a port.
  bool is_signed = false;
  std::string source = {};  ///< "file:line.column", and perhaps "-line.column".
  Signal initial = {};
};

struct Memory {
  int width = 1;
  int size = 0;
  int offset = 0;
};

/// A plain connection is a cell too, of the type kConnection, from A to Y.
struct Cell {
  std::string type;
  std::map<std::string, std::string> parameters = {};
  std::map<std::string, Signal> ports = {};
  std::string source = {};

  /// The key in Module::memories of the one that it is a port of, or empty.
  [[nodiscard]] std::string memory() const;
};

inline constexpr const char* kConnection = "$buf";

struct Module {
  std::vector<Wire> wires;
  std::map<std::string, Memory> memories;
  std::vector<Cell> cells;

  [[nodiscard]] Signal bits_of(int wire) const;
};

/// Throws Error if the text lacks the module, or that has more than wires, memories and cells.
Module read(std::string_view text, const std::string& name);

std::string write(const Module& module);

}  // namespace eccsim::rtl::rtlil
