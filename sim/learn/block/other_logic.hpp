// Most encoders and decoders in a chip are for no error-control code: Gray, one-hot, 8b/10b.
// These throw NoCode for such logic. They are for designs whose names do not say ECC.
#pragma once

#include "learn/block/design.hpp"

namespace eccsim::block {

/// Before any wiring is tried. `decoder` may be null.
void refuse_other_encoder(const std::vector<Link>& encoders, const dut::Module* decoder);

void refuse_other_design(const Design& design);

/// A module that fails as both encoder and decoder may be just a decoder, with all its ports.
void refuse_lone_decoder(const Design& both, const learn::Binding& given);

}  // namespace eccsim::block
