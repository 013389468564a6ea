// One side of a block code, without the other.
#pragma once

#include "learn/block/design.hpp"

namespace eccsim::block {

/// As wirings_of(), with the code that the decoder shows. Throws Unclear if it shows none.
std::vector<Link> lone_decoders_of(const dut::ModulePtr& module, const learn::Table& given);

/// The code of an encoder, with the promise of its name. Throws as learn_design() does.
Design lone_encoder_of(const std::vector<Link>& encoders, const Given& settings);

}  // namespace eccsim::block
