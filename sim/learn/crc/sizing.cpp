// How a port tells the size of a last word.
#include "learn/crc/variants.hpp"

namespace eccsim::crc {
namespace {

// Random words are compared with the word 0, so the initial value need not be known yet.
double share_right(const Design& design) {
  constexpr std::size_t kEach = 3;
  const Wiring& wiring = design.wiring;
  std::vector<Script> scripts;
  for (int bytes = 1; bytes < wiring.lanes(); ++bytes) {
    scripts.push_back(one_word(design, {}, bytes));
    for (const Word& data : random_words(wiring, kEach - 1, bytes))
      scripts.push_back(one_word(design, data, bytes));
  }
  std::vector<std::uint64_t> crcs;
  try {
    crcs = wiring.crcs(scripts);
  } catch (const Died&) {
    return 0;  // if this way of telling a size is chosen all the same, the check stops too
  }
  int right = 0;
  for (std::size_t i = 0; i < crcs.size(); ++i) {
    const std::size_t zero = i - i % kEach;
    if (i != zero &&
        (crcs[i] ^ crcs[zero]) == (design.crc_of(scripts[i]) ^ design.crc_of(scripts[zero])))
      ++right;
  }
  return right / static_cast<double>((kEach - 1) * (wiring.lanes() - 1));
}

bool takes_no_bytes(const Design& design) {
  const Wiring& wiring = design.wiring;
  if (wiring.sizing != Sizing::count || !wiring.size_value(0).any()) return false;
  std::vector<Script> scripts;
  for (const Word& data : random_words(wiring, 3, 0))
    scripts.push_back(one_word(design, data, kNoBytes));
  try {
    const auto crcs = wiring.crcs(scripts);
    return std::ranges::count(crcs, crcs[0]) == std::ssize(crcs);
  } catch (const Died&) {
    return false;  // no sender need give an empty word, so this is a limit and no failure
  }
}

}  // namespace

// Logic that heeds each lane alone also works on the last lanes. That must not excuse a fault on
// the first, so those win if they are mostly right.
double find_sizing(Design& design) {
  const Wiring guess = design.wiring;
  const Pin pin = *guess.map.input(Role::bytes);
  const auto& names = guess.map.form->slot(Role::bytes, true)->details[0].choices;
  std::pair best(false, -1.0);
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (const bool shifted : {false, true}) {
      Design other = design;
      other.wiring.sizing = static_cast<Sizing>(i);
      other.wiring.shifted = shifted;
      const bool of_lanes = other.wiring.sizing <= Sizing::high_lanes;
      const char* aligned = shifted ? "last" : "first";
      if (other.wiring.size_value(0) != guess.size_value(0) || !pin.allows("counts", names[i]) ||
          !pin.allows("aligned", aligned) || (of_lanes && guess.size.width != guess.lanes()))
        continue;
      const double right = share_right(other);
      const std::pair rank(!shifted && 2 * right > 1, right);
      if (rank <= best) continue;
      best = rank;
      design.wiring = other.wiring;
      design.wiring.input(Role::bytes).details["counts"] = names[i];
      design.wiring.input(Role::bytes).details["aligned"] = aligned;
    }
  }
  design.wiring.takes_no_bytes = pin.details.contains("zero") || takes_no_bytes(design);
  if (design.wiring.takes_no_bytes) design.wiring.input(Role::bytes).details["zero"] = "none";
  return std::max(best.second, 0.0);
}

}  // namespace eccsim::crc
