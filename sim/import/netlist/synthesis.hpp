// From the text that Verilator builds to a netlist.
#pragma once

#include "dut/netlist.hpp"
#include "import/tools/yosys.hpp"
#include "import/verilog/staging.hpp"
#include "support/process.hpp"

namespace eccsim::rtl {

inline constexpr std::uint64_t kYosysMemory = 4096 * kMebibyte;

/// Ends each VHDL name that Verilog could not take.
inline constexpr std::string_view kRenamedSuffix = "_eccsim";

struct SynthesisInput {
  Staging staging;
  std::map<std::string, fs::path> data_files = {};  ///< By the name that the design opens.
  std::vector<std::string> unproved = {};           ///< What the netlist leaves out,
  std::string assumed = {};                         ///< and what it takes for granted.
  std::string doubt = {};                           ///< As Netlist::doubt.
  std::map<fs::path, Names> constructs = {};        ///< Of VHDL, by the file that has them.
  bool from_vhdl = false;
};

/// The sources of the project's own RTL, by the name that cmake/models.cmake gives the instance.
SynthesisInput builtin_sources(std::string_view instance);

/// From the cache if it is there. Throws Error that says why there is no netlist.
dut::Netlist synthesize(const Yosys& yosys, const SynthesisInput& input, const dut::Module& module,
                        Seconds time);

}  // namespace eccsim::rtl
