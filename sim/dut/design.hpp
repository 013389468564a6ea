#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "dut/model.hpp"

namespace eccsim::dut {

struct Port {
  std::string name;
  int width = 1;
};

/// A module's ports besides `clk`, `rst_n`, `start` and `done`.
struct Interface {
  std::string module;
  Port input;
  Port output;
  std::optional<Port> valid = {};
  std::optional<Port> aux = {};
};

/// The project's own RTL, by the name that cmake/models.cmake gives the instance.
Factory builtin_factory(std::string_view instance);

/// A hash of the project's RTL as it was built.
std::string builtin_fingerprint();

/// The Verilator that built the project's RTL.
std::string builtin_verilator_version();

}  // namespace eccsim::dut
