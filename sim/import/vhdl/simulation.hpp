// GHDL's simulator as a dut::Model.
#pragma once

#include "dut/design.hpp"
#include "support/files.hpp"

namespace eccsim::rtl::vhdl {

struct Simulator {
  std::vector<std::string> command;  ///< Runs the bench. More options of the simulation may follow.
  fs::path folder;                   ///< It must outlive the module.
  std::function<std::string(std::string)> reworded;
};

/// `module` has the ports, in the order of the bench. GHDL runs until the result is gone.
dut::ModulePtr simulated(dut::Module module, const Simulator& simulator);

}  // namespace eccsim::rtl::vhdl
