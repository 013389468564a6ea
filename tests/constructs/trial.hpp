// Runs cases under GHDL's simulator, and as the netlist that a proof would get.
#pragma once

#include <span>

#include "cases.hpp"
#include "import/tools/yosys.hpp"
#include "import/vhdl/ghdl.hpp"

namespace eccsim::constructs {

struct Result {
  rtl::Names uses = {};    ///< Every construct that eccsim finds in the case.
  std::string wrong = {};  ///< The modes in which the two differ.
  std::string example = {};
  std::string refusal = {};  ///< If set, why it has no simulation or no netlist.
};

class Trial {
public:
  /// `helpers` is the path of helpers.vhd.
  explicit Trial(fs::path helpers);

  [[nodiscard]] const rtl::vhdl::Ghdl& ghdl() const { return ghdl_; }

  /// Those of its modes that GHDL takes at all, without eccsim's corrections.
  [[nodiscard]] std::string modes_taken(Case one) const;

  /// One for each case.
  [[nodiscard]] std::vector<Result> run(std::span<const Case> cases) const;

private:
  void copy_table(const fs::path& folder) const;
  [[nodiscard]] std::vector<Result> run_together(std::span<const Case> cases) const;

  fs::path helpers_;
  rtl::vhdl::Ghdl ghdl_;
  rtl::Yosys yosys_;
};

}  // namespace eccsim::constructs
