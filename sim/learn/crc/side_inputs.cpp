// A CRC is first learned with these inputs tied: a seed, and a pin that shifts the CRC out. Each is
// driven from then on if it does that job, and a seed also if most of its bits do.
#include "learn/crc/variants.hpp"
#include "support/bits.hpp"

namespace eccsim::crc {
namespace {

// The one that the binding names, or else those of this width that we tied.
std::vector<Pin> candidates_for(const Wiring& wiring, Role role, int width) {
  if (const Pin* given = wiring.map.input(role)) return {*given};
  std::vector<Pin> pins = wiring.map.inputs();
  std::erase_if(pins, [&](const Pin& pin) {
    return pin.role != Role::tied || pin.given() || pin.preset || pin.width != width ||
           wiring.map.handshake();
  });
  return pins;
}

// With `seed` on the beats that make this start, and `stray` on all others.
Script seeded_message(const Wiring& wiring, Start start, std::uint64_t seed, std::uint64_t stray) {
  Script script;
  wiring.add_message(script, start, random_words(wiring, 3, 0));
  for (Beat& beat : script) {
    const bool loads = start == Start::after_last ? beat.last && &beat != &script.back()
                                                  : wiring.start_by(beat) == start;
    beat.state = loads ? seed : stray;
  }
  return script;
}

struct SeedTrial {
  bool is_steady = false;  // no other beat takes the port
  bool loads = false;      // this start does
  int bits_right = 0;
};

SeedTrial try_seed(Design design, Start start) {
  const Wiring& wiring = design.wiring;
  const int width = design.model.width;
  design.seeding.starts = {start};
  std::vector<Script> scripts;
  scripts.reserve(width + 2);
  for (int i = 0; i < width; ++i) scripts.push_back(seeded_message(wiring, start, bit(i), 0));
  scripts.push_back(seeded_message(wiring, start, 0, 0));
  scripts.push_back(seeded_message(wiring, start, 0, mix(1) >> (64 - width) | 1));
  const auto crcs = wiring.crcs(scripts);
  SeedTrial trial{.is_steady = crcs[width] == crcs[width + 1]};
  for (int i = 0; i < width; ++i) {
    const std::uint64_t right = design.crc_of(scripts[i]) ^ design.crc_of(scripts[width]);
    trial.loads = trial.loads || crcs[i] != crcs[width];
    trial.bits_right += (crcs[i] ^ crcs[width]) == right ? 1 : 0;
  }
  return trial;
}

// Returns whether each start either loads most bits rightly, or none.
bool find_seeded_starts(Design& design) {
  bool fits = true;
  for (const Start start : design.wiring.starts) {
    const SeedTrial trial = try_seed(design, start);
    if (trial.loads) design.seeding.starts.push_back(start);
    fits = fits && trial.is_steady && (!trial.loads || 2 * trial.bits_right > design.model.width);
  }
  return fits && !design.seeding.starts.empty();
}

// The commonest first.
std::vector<Design> shifting_variants(const Design& design, Pin pin) {
  if (!pin.given()) {
    pin.active_low = pin.value.any();
    pin.basis = pin.hints().has(Hint::shift) ? Basis::named : Basis::guessed;
  }
  pin.role = Role::shift;
  std::vector<Design> variants;
  for (const int bits : std::set{1, design.wiring.data.width}) {
    for (const unsigned choice : {0, 1, 2, 3}) {
      const bool with_valid = (choice & 1) != 0;
      const bool fill = (choice & 2) != 0;
      Pin chosen = pin;
      chosen.details = {{"bits", std::to_string(bits)},
                        {"fill", fill ? "ones" : "zeros"},
                        {"valid", with_valid ? "on" : "off"}};
      if (!std::ranges::includes(chosen.details, pin.details)) continue;
      Design& variant = variants.emplace_back(design);
      variant.shifting = {bits, fill, true};
      variant.wiring.shifts_with_valid = with_valid;
      variant.wiring.drive(chosen);
    }
  }
  return variants;
}

}  // namespace

void find_seed(Design& design) {
  if (design.wiring.is_step()) return;
  for (Pin pin : candidates_for(design.wiring, Role::seed, design.model.width)) {
    pin.role = Role::seed;
    std::optional<Design> fallback;
    for (const bool reflected : {false, true}) {
      if (!pin.allows("reflected", reflected ? "yes" : "no")) continue;
      Design tried = design;
      tried.seeding.reflected = reflected;
      tried.wiring.drive(pin);
      tried.wiring.input(Role::seed).details["reflected"] = reflected ? "yes" : "no";
      if (find_seeded_starts(tried)) {
        design = std::move(tried);
        return;
      }
      if (!fallback) fallback = std::move(tried);
    }
    // A port that the binding calls a seed keeps that job, so that the check shows how it fails.
    if (!pin.given()) continue;
    design = std::move(fallback.value());
    if (design.seeding.starts.empty()) design.seeding.starts = {design.wiring.starts[0]};
  }
}

double share_shifted_wrongly(const Design& design) {
  constexpr int kTrials = 8;
  const Wiring& wiring = design.wiring;
  std::vector<Script> scripts(kTrials);
  for (int i = 0; i < kTrials; ++i) {
    wiring.add_message(scripts[i], wiring.starts[0],
                       random_words(wiring, design.spanning_words() + i, i));
    scripts[i].insert(scripts[i].end(), 1 + i % 2,
                      {.valid = false, .shift = design.shifting.value().by_pin});
  }
  const auto crcs = wiring.crcs(scripts);
  int wrong = 0;
  for (int i = 0; i < kTrials; ++i) wrong += std::popcount(crcs[i] ^ design.crc_of(scripts[i]));
  return wrong / static_cast<double>(kTrials * design.model.width);
}

void find_shift_pin(Design& design) {
  const Wiring& wiring = design.wiring;
  if (wiring.is_step() || design.shifting || design.half) return;
  for (const Pin& pin : candidates_for(wiring, Role::shift, 1)) {
    std::optional<Design> best;
    double least = 1;
    try {
      for (Design& variant : shifting_variants(design, pin)) {
        const double wrong = share_shifted_wrongly(variant);
        if (!best || wrong < least) std::tie(best, least) = std::pair(std::move(variant), wrong);
      }
    } catch (const Died&) {
      if (pin.given()) throw;
      continue;  // no other level of a tied pin was promised to work
    }
    if (pin.given() && !best)
      throw Error("{}: the CRC has no such variant of {}", pin.remark, pin.label());
    if (pin.given() || least == 0) {
      design = std::move(*best);
      return;
    }
    if (pin.hints().has(Hint::shift))
      design.unchecked.push_back(
          fmt::format("what {} does, which is no plain shift of the CRC", pin.label()));
  }
}

}  // namespace eccsim::crc
