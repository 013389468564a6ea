#include <algorithm>

#include "cores/block/controls.hpp"

namespace eccsim::block {
namespace {

using Toggle = std::function<void(Side&)>;

dut::Ports small_inputs(const Side& side) {
  constexpr int kWidestMode = 2;
  dut::Ports ports = side.module->inputs;
  std::erase_if(ports, [&](const dut::Port& port) {
    return port.width > kWidestMode || side.is_control(port.name) ||
           side.given_port(port.name) != nullptr ||
           std::ranges::count(side.interface.inputs, port) != 0;
  });
  return ports;
}

std::vector<Toggle> toggles_of(const Side& side) {
  std::vector<Toggle> toggles;
  const dut::Control& reset = side.interface.controls.reset;
  if (reset && side.given_port(reset.name) == nullptr) {
    toggles.emplace_back([](Side& s) {
      s.interface.controls.reset.active_low = !s.interface.controls.reset.active_low;
    });
  }
  for (const dut::Port& port : small_inputs(side)) {
    for (int i = 0; i < port.width; ++i)
      toggles.emplace_back(
          [name = port.name, i](Side& s) { s.tie(name, s.tie_of(name) ^ bit(i)); });
  }
  return toggles;
}

// Leaves the first guess only for what is better, and then for the nearest such levels.
int climb(Side& side, const Merit& merit) {
  constexpr std::size_t kMostTogether = 6;
  const std::vector<Toggle> toggles = toggles_of(side);
  int best = merit(side);
  const auto attempt = [&](const Side& from, std::uint64_t choice) {
    Side other = from;
    for (const int i : positions_of(choice)) toggles[i](other);
    const int reached = merit(other);
    if (reached > best) side = std::move(other);
    best = std::max(best, reached);
  };
  // Several inputs may each keep the module dead.
  const auto together = static_cast<int>(std::min(toggles.size(), kMostTogether));
  for (int count = 1; best == 0 && count <= together; ++count) {
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): attempt() changes `side`
    const Side guess = side;
    for (std::uint64_t choice = low_bits(count); choice < bit(together);
         choice = next_pattern(choice))
      attempt(guess, choice);
  }
  for (int before = 0; best > before;) {
    before = best;
    for (std::size_t i = 0; i < std::min<std::size_t>(toggles.size(), 64); ++i)
      attempt(Side(side), bit(static_cast<int>(i)));
  }
  return best;
}

}  // namespace

int choose_levels(Side& side, const Merit& merit) {
  const Side guess = side;
  int best = climb(side, merit);
  for (const dut::Port& port :
       guess.interface.controls.clock ? dut::Ports() : small_inputs(guess)) {
    if (port.width > 1) continue;
    Side clocked = guess;
    clocked.interface.controls.clock = {port.name};
    const int reached = climb(clocked, merit);
    if (reached > best) side = std::move(clocked);
    best = std::max(best, reached);
  }
  return best;
}

}  // namespace eccsim::block
