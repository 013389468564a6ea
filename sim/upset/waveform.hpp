#pragma once

#include "dut/step.hpp"
#include "support/files.hpp"
#include "upset/script.hpp"

namespace eccsim::upset {

/// A VCD of the pins, of the outputs without the upset, and of the registers. `states` has the
/// netlist's flip-flops in each cycle, and the upset is in cycle `at`.
void write_waveform(const fs::path& path, const Script& script, const std::vector<dut::Step>& steps,
                    const std::vector<Word>& states, int at);

}  // namespace eccsim::upset
