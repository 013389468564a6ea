// One VHDL entity or function as the top of a design.
#pragma once

#include "dut/design.hpp"
#include "import/netlist/synthesis.hpp"
#include "import/vhdl/elaboration.hpp"
#include "import/vhdl/ghdl.hpp"

namespace eccsim::rtl::vhdl {

class Entity {
public:
  /// Finds its units. `top` must be in VHDL. Throws Error on bad input.
  Entity(Preprocessor& sources, const Request& request, const std::string& top);

  /// Has GHDL analyse and elaborate it, and starts the simulator. Throws Error with its message.
  void build();

  [[nodiscard]] const Library& library() const { return library_; }
  [[nodiscard]] bool sets_generic(const std::string& name) const;

  // Call build() first.
  [[nodiscard]] const dut::ModulePtr& module() const { return module_; }
  [[nodiscard]] const std::string& ghdl_version() const { return ghdl_.version; }
  [[nodiscard]] std::string hash() const;

  /// Of the generics that are numbers, and are not set.
  [[nodiscard]] Parameters defaults() const;

  /// Throws Error if GHDL cannot synthesize it in that time.
  [[nodiscard]] SynthesisInput synthesized(Seconds time) const;

private:
  [[nodiscard]] Outcome run_to_time_zero(const std::string& entity, const char* option) const;
  void analyse();
  void elaborate();
  void analyse_bench();
  void start();

  Library library_;
  std::vector<std::string> user_options_;
  TempDir folder_;
  Ghdl ghdl_;
  Elaboration elaboration_;
  std::string refusal_;  // by the entity alone, whose inputs are U
  dut::ModulePtr module_;
};

}  // namespace eccsim::rtl::vhdl
