// The steps from a wiring to a Design, in the order in which learn.cpp takes them.
#pragma once

#include "learn/block/samples.hpp"

namespace eccsim::block {

Design design_of(const Link& link, int symbol_bits);

/// The lanes of the code, with their distances. `given` is their number by the binding.
/// Returns what is wrong if the code has another.
Finding find_lanes(Design& design, std::optional<int> given);

/// Gives the encoder's outputs their roles. Returns what is wrong if they do not all show one
/// codeword.
Finding name_encoder_outputs(Design& design);

/// Sets Design::fields. A flag whose kind depends on the promise is left as Role::error. `by_ties`
/// has the bits of the result that depend on tied inputs.
/// Throws Unclear, and Error if a role that the user gave does not fit its port.
void name_decoder_outputs(Design& design, const Samples& samples, const Word& by_ties);

/// The bits in a symbol, if the decoder corrects whole symbols or is meant to; or else 1.
int find_symbols(const Design& design);

/// Sets each flag's value on a clean word, and the lanes that it watches.
void scope_flags(Design& design, const Samples& samples);

/// Sets each lane's promise, from the names of modules and flags and from what the decoder does.
void infer_promises(Design& design, const Samples& samples);

/// Sets Design::promise and Design::heaviest from the lanes.
void set_whole_promise(Design& design);

/// Returns what is wrong if the code cannot keep its promise.
Finding check_distance(const Design& design);

/// Gives each flag its final role and its values. Returns what is wrong if some errors would go
/// untold, or a flag never rises.
Finding set_flag_rules(Design& design, const Samples& samples);

/// Returns what is wrong if a syndrome is 0 for a word that is no codeword.
Finding check_syndromes(Design& design);

/// Whether the syndromes, with the flags that are sums of flips, tell every error from any other.
bool syndromes_tell_all(const Design& design, const Samples& samples);

}  // namespace eccsim::block
