#include "learn/crc/design.hpp"

#include "reference/linear.hpp"
#include "support/bits.hpp"

namespace eccsim::crc {

contract::Crc Design::contract() const {
  contract::Crc rules{wiring,         model,    wiring.swapped, wiring.shifted,
                      resets_to_zero, shifting, seeding,        half};
  const auto add = [&](const dut::Port& port, Role role, int lowest) {
    if (port.width == 0) return;
    rules.outputs.push_back({.label = port.name,
                             .role = role,
                             .lowest = lowest,
                             .width = model.width,
                             .latency = wiring.latency,
                             .held = holds,
                             .swapped = wiring.result_swapped});
  };
  add(wiring.output, Role::remainder, wiring.output_at);
  if (half) add(wiring.half, Role::remainder_half, wiring.half_at);
  rules.outputs.insert(rules.outputs.end(), extras.begin(), extras.end());
  return rules;
}

std::uint64_t Design::crc_of(const Script& script) const {
  return contract().follow(script).back().crc.value_or(0).narrow();
}

std::vector<Script> Design::steered(const Script& script,
                                    const std::vector<std::uint64_t>& crcs) const {
  const bool by_state = wiring.takes_old_crc();
  // Each is a cycle, and a bit of its data or its state.
  std::vector<std::pair<std::size_t, int>> levers;
  for (std::size_t at = script.size(); at-- > 0 && std::ssize(levers) < model.width;) {
    const auto order = contract().bit_order(wiring.bytes_in(script[at]));
    for (int i = 0; by_state && i < model.width; ++i) levers.emplace_back(at, i);
    for (auto bit = order.rbegin(); bit != order.rend() && std::ssize(levers) < model.width; ++bit)
      levers.emplace_back(at, *bit);
  }
  const auto pulled = [&](const Word& choice) {
    Script changed = script;
    for (const int i : choice.positions()) {
      Beat& cycle = changed[levers[i].first];
      if (by_state) cycle.state ^= bit(levers[i].second);
      if (!by_state) cycle.data.flip(levers[i].second);
    }
    return changed;
  };
  const std::uint64_t now = crc_of(script);
  linear::Span span;
  for (int i = 0; i < std::ssize(levers); ++i)
    span.add(crc_of(pulled(Word::unit(i))) ^ now, Word::unit(i));
  std::vector<Script> scripts;
  scripts.reserve(crcs.size());
  for (const std::uint64_t crc : crcs) scripts.push_back(pulled(span.reduce(crc ^ now).second));
  return scripts;
}

int Design::spanning_words() const {
  return wiring.is_step() ? 0 : (model.width + wiring.data.width - 1) / wiring.data.width;
}

}  // namespace eccsim::crc
