// Finds the clock, the levels, the latency and the other controls of a module by trying them.
// Each function throws Died if the design does.
#pragma once

#include "learn/bench.hpp"

namespace eccsim::learn {

/// How well a module does its job when it is driven so. 0 if not at all.
using Merit = std::function<int(const PortMap&)>;

/// Chooses the clock, and the level of each control and of each small input without a role. It
/// leaves what the names say only for more merit. Returns the merit.
int find_levels(PortMap& map, const Merit& merit);

/// Sets the latency, or the handshake, and the roles of the inputs of one bit. `words` must give
/// several results. The main one has at least `main_width` bits, if any output has. Returns false
/// if that never settles, or if no word reaches it in time.
bool find_timing(PortMap& map, const std::vector<Word>& words, int main_width);

/// Chooses a handshake that the binding or plain names ask for. It runs nothing. Throws Error if
/// the module lacks a pin for the protocol of the binding.
void name_handshake(PortMap& map, Hint foreign);

/// The part of find_timing() that tries the handshakes. The port map keeps one only if the module
/// needs it, or names ask for it.
void find_handshake(PortMap& map, const std::vector<Word>& words);

/// Waits far longer than usual for the result of each word. If one is late, the module gets time
/// enough; one that had no handshake is taken for start/done.
void allow_for_long_latency(PortMap& map, const std::vector<Word>& words);

/// Whether two pins have one name, but for the words for valid and ready.
bool are_partners(const Pin& valid, const Pin& ready);

/// The part of find_timing() that gives each input of one bit the slot that its effect on `main`
/// shows. A plain name keeps its slot even if the pin fails at it, so that the check shows that.
void name_by_effects(PortMap& map, const std::vector<Word>& words, const Pin& main);

}  // namespace eccsim::learn
