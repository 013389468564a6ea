#include "upset/long_runs.hpp"

#include <set>

#include "prove/unrolling.hpp"

namespace eccsim::upset {
namespace {

Lits clean_word(const Script& script, Rng& rng) {
  const prove::Property& property = script.property;
  return constants_of(property.frame_of(rng.word(static_cast<int>(property.rows.size())), {}).input,
                      script.interface().word_width());
}

}  // namespace

bool recovers(const Script& script, const Lits& golden, const Lits& upset) {
  Circuit circuit;
  prove::Machine plain(circuit, script.netlist, script.interface());
  prove::Machine hit = plain;
  plain.set_state(golden);
  hit.set_state(upset);
  Rng rng(21, 0);
  Lits word;
  for (int cycle = 0; cycle < std::max(kRecoveryCycles, 2 * script.period); ++cycle) {
    const bool starts = cycle % script.period == 0;
    if (starts) word = clean_word(script, rng);
    plain.clock({word, constant(starts)});
    hit.settle_like(plain.nets());
    hit.take_edge();
    bool same = true;
    for (std::size_t i = 0; i < golden.size(); ++i)
      same = same && (!script.inventory.live[i] || hit.state()[i] == plain.state()[i]);
    if (same) return true;
  }
  return false;
}

std::vector<std::string> registers_with_history(const Script& script) {
  constexpr int kFrames = 8;
  Circuit circuit;
  prove::Machine alone(circuit, script.netlist, script.interface());
  alone.reset(script.protocol());
  prove::Machine later = alone;
  Rng rng(22, 0);
  const auto send = [&](prove::Machine& machine, const Lits& word, int cycles) {
    for (int i = 0; i < cycles; ++i) machine.clock({word, constant(i == 0)});
  };
  std::set<std::string> names;
  for (int frame = 0; frame < kFrames; ++frame) {
    const Lits word = clean_word(script, rng);
    prove::Machine first = alone;
    send(first, word, script.period);
    const Word noisy = prove::random_frame(script.property, rng).input;
    if (frame > 0) send(later, constants_of(noisy, script.interface().word_width()), script.period);
    send(later, word, script.period + frame);
    for (std::size_t i = 0; i < first.state().size(); ++i) {
      const Lit a = first.state()[i];
      const Lit b = later.state()[i];
      if (script.inventory.steering[i] && a != b && std::min(a, b) <= kTrue)
        names.insert(script.netlist.registers[i].variable);
    }
  }
  return {names.begin(), names.end()};
}

}  // namespace eccsim::upset
