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

std::vector<Toggle> toggles_of(const Reading& reading) {
  constexpr int kWidestMode = 2;
  std::vector<Toggle> toggles;
  for (std::size_t i = 0; i < reading.pins.size(); ++i) {
    const Pin& pin = reading.pins[i];
    if (!pin.is_input || pin.given() || pin.bits || pin.width > kWidestMode ||
        pin.role == Role::clock || pin.meaning() == Hint::inject ||
        std::ranges::count(reading.word, pin.label()) != 0)
      continue;
    for (int bit = 0; bit < pin.width; ++bit) toggles.push_back({i, bit});
  }
  // Controls first, as only the first few are tried together.
  std::ranges::stable_sort(toggles, {}, [&](const Toggle& toggle) {
    return reading.pins[toggle.pin].role == Role::tied;
  });
  return toggles;
}

Reading toggled(Reading reading, const std::vector<Toggle>& toggles, std::uint64_t choice) {
  for (const int i : positions_of(choice)) {
    Pin& pin = reading.pins[toggles[i].pin];
    if (pin.role == Role::tied) {
      pin.value.flip(toggles[i].bit);
    } else {
      pin.active_low = !pin.active_low;
    }
  }
  return reading;
}

int climb(Reading& reading, const Merit& merit) {
  constexpr std::size_t kMostTogether = 6;
  constexpr std::size_t kMostToggles = 64;
  const std::vector<Toggle> toggles = toggles_of(reading);
  int best = merit(reading);
  const auto attempt = [&](Reading other) {
    const int reached = merit(other);
    if (reached > best) reading = std::move(other);
    best = std::max(best, reached);
  };
  // Several inputs may each keep the module dead.
  const auto together = static_cast<int>(std::min(toggles.size(), kMostTogether));
  const Reading guess = reading;
  for (int count = 1; best == 0 && count <= together; ++count) {
    for (std::uint64_t choice = low_bits(count); choice < bit(together);
         choice = next_pattern(choice))
      attempt(toggled(guess, toggles, choice));
  }
  for (int before = 0; best > before;) {
    before = best;
    for (std::size_t i = 0; i < std::min(toggles.size(), kMostToggles); ++i)
      attempt(toggled(reading, toggles, bit(static_cast<int>(i))));
  }
  return best;
}

}  // namespace

int find_levels(Reading& reading, const Merit& merit) {
  const Reading guess = reading;
  const Slot* clock = guess.form->slot(Role::clock, true);
  const bool has_clock = guess.input(Role::clock) != nullptr;
  int best = has_clock || !clock->needed ? climb(reading, merit) : 0;
  for (const Pin& pin : has_clock ? std::vector<Pin>() : guess.inputs()) {
    if (pin.role != Role::tied || pin.bits ||
        std::ranges::count(guess.form->slots_for(pin, {}), clock) == 0)
      continue;
    Reading clocked = guess;
    clocked.pin(pin.label()).role = Role::clock;
    const int reached = climb(clocked, merit);
    if (reached > best) reading = std::move(clocked);
    best = std::max(best, reached);
  }
  return best;
}

}  // namespace eccsim::learn
