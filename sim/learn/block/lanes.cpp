// How the errors of a code are counted: in lanes that have a code each, or in symbols.
#include "learn/block/steps.hpp"

namespace eccsim::block {
namespace {

// Two positions are in one lane if a chain of parity checks joins them.
std::vector<Word> joined_positions(const LanedCode& laned) {
  std::vector<std::pair<Word, Word>> groups;  // the checks, and their positions
  for (const int position : laned.live.positions()) {
    std::pair<Word, Word> group(laned.code.columns()[position], Word::unit(position));
    std::erase_if(groups, [&](const auto& other) {
      if (!(other.first & group.first).any()) return false;
      group = {group.first | other.first, group.second | other.second};
      return true;
    });
    groups.push_back(std::move(group));
  }
  std::vector<Word> lanes;
  lanes.reserve(groups.size());
  for (const auto& group : groups) lanes.push_back(group.second);
  std::ranges::sort(lanes, {}, [](const Word& lane) { return lane.positions()[0]; });
  return lanes;
}

Lane lane_at(const LanedCode& laned, const Word& positions) {
  linear::Span span;
  std::vector<Word> rows;
  for (const Word& row : laned.code.rows()) {
    if (!span.add(row & positions, {})) rows.push_back(row & positions);
  }
  return {.positions = positions,
          .data_bits = static_cast<int>(rows.size()),
          .distance = analysis::distance_of({rows, laned.code.length()}),
          .patterns = {positions, 1}};
}

// The share of such errors that the decoder corrects, among those that no bit decoder could.
double share_corrected(const learn::PortMap& decoder, const LanedCode& laned, const Field& view,
                       int symbol_bits, int weight) {
  constexpr std::size_t kTried = 48;
  const int radius = (laned.lanes[0].distance.value - 1) / 2;
  const Patterns patterns(laned.live, symbol_bits);
  Rng rng(12, symbol_bits);
  std::vector<Frame> frames;
  for (std::size_t i = 0; i < 8 * kTried && frames.size() < kTried; ++i) {
    Frame frame;
    laned.send(frame, rng.word(laned.code.data_bits()), patterns.random(weight, rng));
    if ((laned.code.data_of(frame.input) ^ frame.sent).weight() > std::max(radius, 1))
      frames.push_back(frame);
  }
  ask_decoder(decoder, frames);
  return share_of(frames, [&](const Frame& frame) {
    return view.data_in(frame.got, frame.input, laned.code) == frame.sent;
  });
}

}  // namespace

LanedCode with_lanes(const Link& link, int symbol_bits, std::optional<int> lanes) {
  const linear::Code& code = link.code;
  LanedCode laned{code, code.varying(), symbol_bits, {code.varying(), symbol_bits}};
  if (link.encoder)
    laned.ranges = ranges_in_word(*link.encoder->map.module, link.encoder->map.interface());
  std::vector<Word> groups;
  if (symbol_bits == 1 && lanes != 1 && !code.collision()) groups = joined_positions(laned);
  // A bit that no check covers is a fault of the whole code.
  const auto is_bare = [](const Word& group) { return group.weight() == 1; };
  if (groups.size() > 1 && std::ranges::none_of(groups, is_bare)) {
    for (const Word& group : groups) laned.lanes.push_back(lane_at(laned, group));
  } else {
    laned.lanes.push_back(
        {laned.live, code.data_bits(), analysis::distance_of(code, symbol_bits), laned.patterns});
  }
  return laned;
}

int find_symbols(const learn::PortMap& decoder, const LanedCode& laned, const Fields& fields) {
  constexpr double kBeyondLuck = 0.125;
  const auto view = std::ranges::find_if(fields, &Field::gives_data);
  if (view == fields.end() || laned.lanes.size() > 1) return 1;
  const int checks = laned.sizes()[Role::check];
  const bool named = Name(decoder.module->name).has(Hint::symbols);
  // A decoder of two nibbles also corrects a byte, so the most bits win, in the smallest symbols.
  int best = 1;
  int most_bits = 0;
  for (int bits = 2; bits <= std::min(kWidestSymbol, checks / 2); ++bits) {
    if (laned.code.length() % bits != 0 && laned.code.data_bits() % bits != 0) continue;
    int weight = 0;
    while (2 * (weight + 1) * bits <= checks &&
           2 * share_corrected(decoder, laned, *view, bits, weight + 1) > 1)
      ++weight;
    // No code of this size has a greater distance than a Reed-Solomon code does. One that is built
    // so is meant for symbols, however badly its decoder corrects them.
    if (weight == 0 && checks % bits == 0 && bits > 2 &&
        (named || share_corrected(decoder, laned, *view, bits, 1) > kBeyondLuck) &&
        analysis::distance_of(laned.code, bits).value > checks / bits)
      weight = checks / bits / 2;
    if (weight * bits > most_bits) best = bits;
    most_bits = std::max(most_bits, weight * bits);
  }
  return best;
}

}  // namespace eccsim::block
