// The ports that time the project's own cores.
#pragma once

#include "dut/design.hpp"

namespace eccsim {

inline dut::Interface start_done(std::string module, dut::Ports inputs, dut::Ports outputs) {
  return {std::move(module),
          std::move(inputs),
          std::move(outputs),
          {.clock = {"clk"}, .reset = {"rst_n", true}, .start = {"start"}, .done = {"done"}}};
}

}  // namespace eccsim
