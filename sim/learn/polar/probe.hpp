#pragma once

#include "learn/polar/learn.hpp"

namespace eccsim::polar {

/// Asks an encoder for the codewords of probe_payloads(), in a child process, and learns its code.
/// It does not rely on the encoder's timing: an early, late, long or missing `done` is no obstacle.
Learned learn_from_pins(const dut::Module& encoder, const dut::Interface& interface);

}  // namespace eccsim::polar
