// One particle often upsets neighbouring cells, so some codes that correct one flip also correct
// two or three in a row. The code says which runs it can tell apart, and the decoder is held to
// them all.
#include "learn/block/steps.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

// The runs of 2 to `longest` flips that lie within one of `fields`.
std::vector<Word> runs_within(const std::vector<Word>& fields, int longest) {
  std::vector<Word> runs;
  for (int length = 2; length <= longest; ++length) {
    for (const Word& field : fields) {
      for (const int lowest : field.positions()) {
        const Word run = Word::ones(length) << lowest;
        if (!run.without(field).any()) runs.push_back(run);
      }
    }
  }
  return runs;
}

Word payload_positions(const LanedCode& laned) {
  Word data;
  for (const int position : laned.code.data_positions()) data.flip(position);
  return data.any() ? data : laned.live;
}

// Only the bits of one port are known to be neighbours.
std::vector<Word> ports_of_word(const Link& link, const LanedCode& laned) {
  if (!link.has_decoder() || link.decoder.premix) return {payload_positions(laned)};
  std::vector<Word> ports;
  int lowest = 0;
  for (const std::string& label : link.decoder.word) {
    const int width = link.decoder.pin(label).width;
    ports.push_back((Word::ones(width) << lowest) & laned.live);
    lowest += width;
  }
  return ports;
}

// Two errors with one syndrome, among `runs` and the single flips.
std::optional<std::pair<Word, Word>> twins_among(const LanedCode& laned,
                                                 const std::vector<Word>& runs) {
  std::vector<Word> errors;
  for (const int position : laned.live.positions()) errors.push_back(Word::unit(position));
  errors.insert(errors.end(), runs.begin(), runs.end());
  std::map<Word, Word> by_syndrome;
  for (const Word& error : errors) {
    const auto [known, is_new] = by_syndrome.emplace(laned.syndrome_of(error), error);
    if (!is_new) return std::pair(known->second, error);
  }
  return std::nullopt;
}

// A decoder of symbols corrects most runs too, and misses just those that cross a boundary.
bool are_boundaries(const std::vector<int>& missed) {
  const auto misses_cross = [&](int period) {
    const auto crosses = [&](int lowest) { return (lowest - missed[0]) % period == 0; };
    return std::ranges::all_of(missed, crosses);
  };
  return missed.size() > 1 && missed[1] - missed[0] > 1 && misses_cross(missed[1] - missed[0]);
}

// Where the decoder seems to correct symbols, only the runs that cross a boundary tell.
bool corrects_runs(const learn::PortMap& decoder, const LanedCode& laned, const Field& view,
                   int length, int symbol_bits) {
  constexpr std::size_t kFewestRuns = 2;
  Rng rng(16, length);
  std::vector<Frame> frames;
  for (const Word& run : runs_within({payload_positions(laned)}, length)) {
    if (run.weight() == length && linear::symbol_weight(run, symbol_bits) > 1)
      laned.send(frames.emplace_back(), rng.word(laned.code.data_bits()), run);
  }
  if (frames.size() < kFewestRuns) return false;
  ask_decoder(decoder, frames);
  std::vector<int> missed;
  for (const Frame& frame : frames) {
    if (view.data_in(frame.got, frame.input, laned.code) != frame.sent)
      missed.push_back(flipped(frame));
  }
  return 3 * missed.size() <= frames.size() && !are_boundaries(missed);
}

// Two ports may be stored either way round, so the ends of their word are neighbours too.
std::set<Word> syndromes_of_runs(const LanedCode& laned, int longest, bool wraps) {
  const int n = laned.code.length();
  std::set<Word> syndromes;
  for (const Word& run : runs_within({Word::ones(wraps ? n + longest - 1 : n)}, longest))
    syndromes.insert(laned.syndrome_of((run | run >> n) & laned.live));
  return syndromes;
}

int longest_named(const Link& link) {
  int longest = 1;
  for (const learn::PortMap& side : link.sides()) {
    const Name name(side.module->name);
    if (name.has(Hint::daec)) longest = std::max(longest, 2);
    if (name.has(Hint::taec)) longest = 3;
  }
  return longest;
}

}  // namespace

Runs find_runs(const Link& link, const LanedCode& laned, const Fields& fields, int symbol_bits,
               std::optional<int> given) {
  constexpr int kLargestDistance = 4;  // past that, any two flips can be corrected
  if (laned.lanes.size() > 1 || laned.symbol_bits > 1 || laned.code.collision()) return {};
  int longest = given.value_or(longest_named(link));
  const auto view = std::ranges::find_if(fields, &Field::gives_data);
  const bool may_show =
      !given && view != fields.end() && laned.lanes[0].distance.value <= kLargestDistance;
  while (may_show && longest < kLongestRun &&
         corrects_runs(link.decoder, laned, *view, longest + 1, symbol_bits))
    ++longest;
  if (longest == 1) return {};
  std::vector<Word> everywhere = runs_within(ports_of_word(link, laned), longest);
  const auto syndromes = syndromes_of_runs(laned, longest, link.decoder.word.size() > 1);
  if (!twins_among(laned, everywhere)) return {longest, std::move(everywhere), syndromes};
  return {longest, runs_within({payload_positions(laned)}, longest), syndromes, true};
}

Finding check_runs(const LanedCode& laned) {
  const auto twins =
      laned.runs.patterns.empty() ? std::nullopt : twins_among(laned, laned.runs.patterns);
  if (!twins) return {};
  return {Cause::code,
          fmt::format("adjacent flips cannot all be corrected: {} have the syndrome of {}",
                      bit_list(twins->second), bit_list(twins->first))};
}

}  // namespace eccsim::block
