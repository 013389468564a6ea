// The Yosys that turns a design into gates.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace eccsim::rtl {

struct Yosys {
  std::vector<std::string> command;  ///< Runs the script whose file follows.
  std::string version;
  std::string identity;
  bool has_slang = false;  ///< Without that front end, it reads little more than Verilog.
};

/// $YOSYS; else the first with slang on the PATH, in the build folder or in the user's data folder;
/// else any on the PATH. Throws Error that says how to get one.
Yosys find_yosys();

/// The one of `eccsim setup`, if it is there and runs.
std::optional<Yosys> installed_yosys();

}  // namespace eccsim::rtl
