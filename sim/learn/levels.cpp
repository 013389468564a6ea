// A search uphill from the levels that the names suggest.
#include <algorithm>

#include "learn/controls.hpp"

namespace eccsim::learn {
namespace {

// One bit of a tie, or the polarity of a control.
struct Toggle {
  std::size_t pin = 0;
  int bit = 0;
};

std::vector<Toggle> toggles_of(const PortMap& map) {
  constexpr int kWidestMode = 2;
  std::vector<Toggle> toggles;
  for (std::size_t i = 0; i < map.pins.size(); ++i) {
    const Pin& pin = map.pins[i];
    if (!pin.is_input || pin.given() || pin.bits || pin.width > kWidestMode ||
        pin.role == Role::clock || pin.role == Role::ready || pin.meaning() == Hint::inject ||
        std::ranges::count(map.word, pin.label()) != 0)
      continue;
    for (int bit = 0; bit < pin.width; ++bit) toggles.push_back({i, bit});
  }
  // Controls first, as only the first few are tried together.
  std::ranges::stable_sort(
      toggles, {}, [&](const Toggle& toggle) { return map.pins[toggle.pin].role == Role::tied; });
  return toggles;
}

PortMap toggled(PortMap map, const std::vector<Toggle>& toggles, std::uint64_t choice) {
  for (const int i : positions_of(choice)) {
    Pin& pin = map.pins[toggles[i].pin];
    if (pin.role == Role::tied) {
      pin.value.flip(toggles[i].bit);
    } else {
      pin.active_low = !pin.active_low;
    }
  }
  return map;
}

int climb(PortMap& map, const Merit& merit) {
  constexpr std::size_t kMostTogether = 6;
  constexpr std::size_t kMostToggles = 64;
  const std::vector<Toggle> toggles = toggles_of(map);
  int best = merit(map);
  const auto attempt = [&](PortMap other) {
    const int reached = merit(other);
    if (reached > best) map = std::move(other);
    best = std::max(best, reached);
  };
  // Several inputs may each keep the module dead.
  const auto together = static_cast<int>(std::min(toggles.size(), kMostTogether));
  const PortMap guess = map;
  for (int count = 1; best == 0 && count <= together; ++count) {
    for (std::uint64_t choice = low_bits(count); choice < bit(together);
         choice = next_pattern(choice))
      attempt(toggled(guess, toggles, choice));
  }
  for (int before = 0; best > before;) {
    before = best;
    for (std::size_t i = 0; i < std::min(toggles.size(), kMostToggles); ++i)
      attempt(toggled(map, toggles, bit(static_cast<int>(i))));
  }
  return best;
}

}  // namespace

int find_levels(PortMap& map, const Merit& merit) {
  // To a module that takes packets, a word of zeros may be an empty beat.
  if (!map.form->packets) allow_for_long_latency(map, {Word()});
  const PortMap guess = map;
  const Slot* clock = guess.form->slot(Role::clock, true);
  const bool has_clock = guess.input(Role::clock) != nullptr;
  int best = has_clock || !clock->needed ? climb(map, merit) : 0;
  for (const Pin& pin : has_clock ? std::vector<Pin>() : guess.inputs()) {
    if (pin.role != Role::tied || pin.bits ||
        std::ranges::count(guess.form->slots_for(pin, {}), clock) == 0)
      continue;
    PortMap clocked = guess;
    clocked.pin(pin.label()).role = Role::clock;
    const int reached = climb(clocked, merit);
    if (reached > best) map = std::move(clocked);
    best = std::max(best, reached);
  }
  return best;
}

}  // namespace eccsim::learn
