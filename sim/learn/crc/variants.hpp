// The steps that choose among the legal variants of a form. Each heeds the details of the user's
// binding, and writes its choice to the pin. They throw Died.
#pragma once

#include "learn/crc/design.hpp"

namespace eccsim::crc {

std::vector<Word> random_words(const Wiring& wiring, int count, std::uint64_t salt);

/// A message of just this word, or for a step this word on the state 0.
Script one_word(const Design& design, const Word& data, int bytes);

/// Whether it can pause, and the ways in which a message starts. They need no model.
void find_starts(Design& design);

/// The way of telling a size that is right most often. Returns the share that it gets right.
double find_sizing(Design& design);

/// What a reset leaves, and what happens while `valid` is off. They need the whole model.
void find_idle_variants(Design& design);

/// The outputs that only hand on the stream that comes in: its data, and with that its controls.
/// One that the binding calls forwarded is among them even if it fails at that.
std::vector<Extra> forwarded_outputs(const Design& design);

/// Gives the outputs beside the CRC their roles. Returns the share of them that fail in a trial.
double find_extras(Design& design);

/// Whether the CRC must hold through a pause. It needs the roles of the other outputs.
void find_holding(Design& design);

/// Names an output with a role that nothing drives, if there is one.
std::string find_undriven(const Design& design);

/// The tied inputs that the CRC depends on, as a guess.
std::string ties_in_crc(const Design& design);

}  // namespace eccsim::crc
