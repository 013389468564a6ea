// The steps that choose among the legal variants of a form. Each heeds the details of the user's
// binding, and writes its choice to the pin. They throw Died.
#pragma once

#include "learn/crc/design.hpp"

namespace eccsim::crc {

std::vector<Word> random_words(const Wiring& wiring, int count, std::uint64_t salt);

/// Whole words, with any old CRC.
std::vector<Word> trial_words(const Wiring& wiring);

/// A message of just this word, or for a step this word on the state 0.
Script one_word(const Design& design, const Word& data, int bytes);

/// AXI and Avalon say so of `last` and `eop`, so it is a fault if such a pin drops its word.
bool comes_with_word(const Pin& last);

/// Whether names and the binding leave it open that `last` is a bare strobe.
bool may_end_alone(const learn::PortMap& map);

/// Whether such a strobe moves an output that does not just hand it on.
bool heeds_bare_strobe(const Wiring& wiring);

/// Sets the edges from such a strobe to its CRC, and a `valid` that no name gives. Returns false if
/// the strobe does nothing, or no CRC shows.
bool find_strobe_timing(learn::PortMap& map);

/// For a module that shows only a flag. Empty unless that tells the messages of a CRC with a
/// name from others. It leaves the outputs without roles.
std::optional<Design> find_receiver(const dut::ModulePtr& module, const learn::Table& given,
                                    const Intent& intent);

/// Whether a receiver's flag does that for messages that start so, after other words.
bool flags_after(const Design& design, Start start);

/// Whether it can pause, and the ways in which a message starts. Only a receiver needs its model.
void find_starts(Design& design);

/// The way of telling a size that is right most often. Returns the share that it gets right.
double find_sizing(Design& design);

/// Returns whether the second half of the CRC is a function of the latest word alone.
bool find_half(Design& design);

/// Drives a tied input that is the seed, and one that shifts the CRC out. They need the whole
/// model.
void find_seed(Design& design);
void find_shift_pin(Design& design);

/// The share of the CRC's bits that go against Design::shifting.
double share_shifted_wrongly(const Design& design);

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
