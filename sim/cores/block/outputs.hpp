// What the outputs of both modules are for.
#pragma once

#include "cores/block/samples.hpp"

namespace eccsim::block {

/// Sets Design::encoder_outputs. Returns what is wrong if they do not all show one codeword.
Finding name_encoder_outputs(Design& design);

/// Sets Design::fields. A flag whose kind depends on the promise is left as Role::error.
/// Throws Error if a role that the user gave does not fit its port.
void name_decoder_outputs(Design& design, const Samples& samples);

/// Gives each flag its final role and its values, under Design::promise. Returns what is wrong if
/// some errors would go untold.
Finding set_flag_rules(Design& design, const Samples& samples);

/// Returns what is wrong if a syndrome is 0 for a word that is no codeword.
Finding check_syndromes(Design& design);

/// From the names of modules and flags, and from what the decoder mostly does.
Promise infer_promise(const Design& design, const Samples& samples);

}  // namespace eccsim::block
