// From two built modules to a Design.
#pragma once

#include "learn/block/design.hpp"
#include "learn/learner.hpp"

namespace eccsim::block {

/// One of them may be null.
struct Modules {
  dut::ModulePtr encoder;
  dut::ModulePtr decoder;
};

using Learned = learn::Result<learn::Tried<Design>>;

/// If `unsure`, no name says that the modules are a code, and the encoder may show that they are
/// none. Throws as Learner::search() does.
Learned learn_design(const Modules& modules, const learn::Binding& given, bool unsure);

// Each refuses other logic than a code. The first comes before any wiring; `decoder` may be null.
std::optional<learn::Refusal> other_encoder(const std::vector<Encoder>& encoders,
                                            const dut::Module* decoder);
std::optional<learn::Refusal> other_design(const Design& design);

/// A module that fails as both encoder and decoder may be just a decoder, with all its ports.
std::optional<learn::Refusal> only_a_decoder(const learn::Tried<Design>& both,
                                             const learn::Binding& given);

/// `given`, with a table for each of `sides` in which the user is to replace the guesses.
learn::Binding draft_of(learn::Binding given, const std::vector<learn::PortMap>& sides);

}  // namespace eccsim::block
