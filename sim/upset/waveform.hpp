#pragma once

#include "dut/step.hpp"
#include "result/upsets.hpp"
#include "support/files.hpp"
#include "upset/script.hpp"

namespace eccsim::upset {

/// A VCD of the pins, of the outputs without the upset, and of the registers. `states` has the
/// netlist's flip-flops in each cycle, and the upset is in cycle `at`.
void write_waveform(const fs::path& path, const Script& script, const std::vector<dut::Step>& steps,
                    const std::vector<Word>& states, int at);

/// The register that holds `flop`, from the states of each cycle without the upset and with it.
RegisterTrace trace_of_register(const Script& script, const std::vector<dut::Step>& steps,
                                const std::vector<Word>& undisturbed,
                                const std::vector<Word>& upset, std::size_t flop);

}  // namespace eccsim::upset
