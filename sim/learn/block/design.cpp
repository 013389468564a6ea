#include "learn/block/design.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::block {

Promise parse_promise(std::string_view text) {
  constexpr int kMostErrors = 32;
  const std::map<std::string, std::string> named = {{"sed", "0,1"}, {"ded", "0,2"},
                                                    {"sec", "1,1"}, {"secded", "1,2"},
                                                    {"dec", "2,2"}, {"dected", "2,3"}};
  const auto known = named.find(replace_all(lowercase(trim(text)), "-", ""));
  const auto halves = split(known == named.end() ? text : known->second, ',');
  if (halves.size() != 2)
    throw Error("--expect must be sed, ded, sec, secded, dec, dected or C,D, not '{:.40}'", text);
  const auto corrects = parse_count(halves[0], "C in --expect C,D", 0, kMostErrors);
  const auto detects = parse_count(halves[1], "D in --expect C,D",
                                   std::max<std::uint64_t>(corrects, 1), kMostErrors);
  return {static_cast<int>(corrects), static_cast<int>(detects), "--expect"};
}

learn::Sizes LanedCode::sizes() const {
  return {{{Role::data, code.data_bits()},
           {Role::check, live.weight() - code.data_bits()},
           {Role::codeword, code.length()}}};
}

bool LanedCode::has_room(const Lane& lane) const {
  const int stuck = lanes.size() == 1 && lane.check_bits() > 1 ? padding().weight() : 0;
  return has_room_to_correct(lane.data_bits, lane.check_bits() + stuck);
}

bool LanedCode::is_parity_beside_code(const Lane& lane) const {
  return lane.check_bits() == 1 && lane.data_bits > 1 &&
         std::ranges::any_of(lanes, [&](const Lane& other) { return has_room(other); });
}

int Design::distance() const {
  int best = 0;
  for (const Lane& lane : lanes) best = std::max(best, lane.distance.value);
  return best;
}

bool Design::has_finding() const {
  return std::ranges::any_of(findings,
                             [](const auto& named) { return named.second.cause.has_value(); });
}

Word Design::random_flips(Rng& rng) const {
  if (!runs.patterns.empty() && rng.below(4) == 0)
    return runs.patterns[rng.below(runs.patterns.size())];
  // Most words with errors in many lanes would otherwise be past correction.
  const bool correctable = lanes.size() > 1 && rng.below(2) == 0;
  Word flips;
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    const int most = correctable ? promises[i].corrects : promises[i].detects;
    flips |= lanes[i].patterns.random(rng.between(0, most), rng);
  }
  return flips;
}

void LanedCode::send(Frame& frame, const Word& data, const Word& flips) const {
  frame.sent = data;
  if (!ranges.empty()) frame.sent = within_ranges(data, ranges);
  frame.flips = flips;
  frame.flip_count = static_cast<std::uint16_t>(linear::symbol_weight(flips, symbol_bits));
  frame.input = code.encode(frame.sent) ^ flips;
}

}  // namespace eccsim::block
