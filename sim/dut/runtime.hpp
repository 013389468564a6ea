// All that Verilated models have in common, so that it is compiled once and not for each.
#ifndef ECCSIM_DUT_RUNTIME  // not #pragma once, which a precompiled header forgets
#define ECCSIM_DUT_RUNTIME

#include <verilated.h>
#include <verilated_vcd_c.h>

#include "model.hpp"

namespace eccsim::dut {

/// A subclass holds the Verilated class. It makes that in context(), then calls powered_up(), and
/// calls power_down() before destroying it.
class Instance : public Model {
public:
  ~Instance() override;

  std::vector<Array> arrays() override;
  void settled() override;
  void count_assertions() override;
  void count_coverage() override;
  void dump(std::uint64_t time) override;

protected:
  explicit Instance(const Setup& setup);

  VerilatedContext* context();
  VerilatedVcdC* tracer();  ///< Null unless the setup asks for a trace.
  void powered_up();
  void power_down();

private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace eccsim::dut

#endif
