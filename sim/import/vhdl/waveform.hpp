// GHDL's VCD, as dut::Setup::trace takes it.
#pragma once

#include <fstream>
#include <map>

#include "dut/design.hpp"
#include "support/files.hpp"

namespace eccsim::rtl::vhdl {

/// It has the module's ports, records too, and under those the signals that GHDL dumps.
class Waveform {
public:
  /// `module` must outlive this, and GHDL is writing `trace`.
  Waveform(const dut::Module& module, fs::path trace) : module_(module), path_(std::move(trace)) {}

  /// All that has changed since the last call, and at the first call the declarations. `levels` has
  /// a letter for each bit of each port, the lowest first.
  std::string changes(std::string_view levels);

private:
  std::string declarations();

  const dut::Module& module_;
  fs::path path_;
  std::ifstream trace_;
  std::map<std::string, std::string> values_;  // by identifier, for those that are declared
  std::map<std::string, std::string> shown_;
};

}  // namespace eccsim::rtl::vhdl
