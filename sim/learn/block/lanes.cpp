// How the errors of a code are counted: in lanes that have a code each, or in symbols.
#include <numeric>

#include "learn/block/outputs.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

// Two positions are in one lane if a chain of parity checks joins them.
std::vector<Word> joined_positions(const Design& design) {
  std::vector<std::pair<Word, Word>> groups;  // the checks, and their positions
  for (const int position : design.live.positions()) {
    std::pair<Word, Word> group(design.code.columns()[position], Word::unit(position));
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

Lane lane_at(const Design& design, const Word& positions) {
  linear::Span span;
  std::vector<Word> rows;
  for (const Word& row : design.code.rows()) {
    if (!span.add(row & positions, {})) rows.push_back(row & positions);
  }
  return {.positions = positions,
          .data_bits = static_cast<int>(rows.size()),
          .distance = analysis::distance_of({rows, design.code.length()}),
          .patterns = {positions, 1}};
}

// The share of such errors that the decoder corrects, among those that no bit decoder could.
double share_corrected(const Design& design, const Field& view, int symbol_bits, int weight) {
  constexpr std::size_t kTried = 48;
  const int radius = (design.lanes[0].distance.value - 1) / 2;
  const Patterns patterns(design.live, symbol_bits);
  Rng rng(12, symbol_bits);
  std::vector<Frame> frames;
  for (std::size_t i = 0; i < 8 * kTried && frames.size() < kTried; ++i) {
    Frame frame;
    design.send(frame, rng.word(design.code.data_bits()), patterns.random(weight, rng));
    if ((design.code.data_of(frame.input) ^ frame.sent).weight() > std::max(radius, 1))
      frames.push_back(frame);
  }
  ask_decoder(design, frames);
  return share_of(frames, [&](const Frame& frame) {
    return view.data_in(frame.got, frame.input, design.code) == frame.sent;
  });
}

}  // namespace

Design design_of(const Link& link, int symbol_bits) {
  const linear::Code code = link.code();
  return {link, code, code.varying(), symbol_bits, {code.varying(), symbol_bits}};
}

Finding find_lanes(Design& design, std::optional<int> given) {
  std::vector<Word> groups;
  if (design.symbol_bits == 1 && given != 1 && !design.code.collision())
    groups = joined_positions(design);
  // A bit that no check covers is a fault of the whole code.
  const auto is_bare = [](const Word& group) { return group.weight() == 1; };
  design.lanes.clear();
  if (groups.size() > 1 && std::ranges::none_of(groups, is_bare)) {
    for (const Word& group : groups) design.lanes.push_back(lane_at(design, group));
  } else {
    design.lanes.push_back({design.live, design.code.data_bits(),
                            analysis::distance_of(design.code, design.symbol_bits),
                            design.patterns});
  }
  if (!given || given == std::ssize(design.lanes)) return {};
  return {Cause::code, fmt::format("the binding has {}, and the code has {}",
                                   counted(*given, "lane"), design.lanes.size())};
}

int find_symbols(const Design& design) {
  constexpr double kBeyondLuck = 0.125;
  const auto view = std::ranges::find_if(design.fields, &Field::gives_data);
  if (view == design.fields.end() || design.lanes.size() > 1) return 1;
  const int checks = design.sizes()[Role::check];
  const bool named = Name(design.link.decoder.module->name).has(Hint::symbols);
  // A decoder of two nibbles also corrects a byte, so the most bits win, in the smallest symbols.
  int best = 1;
  int most_bits = 0;
  for (int bits = 2; bits <= std::min(kWidestSymbol, checks / 2); ++bits) {
    if (design.code.length() % bits != 0 && design.code.data_bits() % bits != 0) continue;
    int weight = 0;
    while (2 * (weight + 1) * bits <= checks &&
           2 * share_corrected(design, *view, bits, weight + 1) > 1)
      ++weight;
    // No code of this size has a greater distance than a Reed-Solomon code does. One that is built
    // so is meant for symbols, however badly its decoder corrects them.
    if (weight == 0 && checks % bits == 0 && bits > 2 &&
        (named || share_corrected(design, *view, bits, 1) > kBeyondLuck) &&
        analysis::distance_of(design.code, bits).value > checks / bits)
      weight = checks / bits / 2;
    if (weight * bits > most_bits) best = bits;
    most_bits = std::max(most_bits, weight * bits);
  }
  return best;
}

}  // namespace eccsim::block
