#include "learn/block/samples.hpp"

#include "learn/bench.hpp"

namespace eccsim::block {
namespace {

// Flips that pass for a run would not show what the decoder does with their weight.
Word random_flips(const LanedCode& laned, const Lane& lane, int weight, Rng& rng) {
  constexpr int kMostDraws = 32;
  Word flips = lane.patterns.random(weight, rng);
  for (int i = 0; i < kMostDraws && weight > 1 && laned.runs.longest > 1 &&
                  laned.runs.syndromes.contains(laned.syndrome_of(flips));
       ++i)
    flips = lane.patterns.random(weight, rng);
  return flips;
}

}  // namespace

std::vector<Word> words_of(Frames frames, Word Frame::*member) {
  std::vector<Word> words;
  words.reserve(frames.size());
  for (const Frame& frame : frames) words.push_back(frame.*member);
  return words;
}

void ask_decoder(const learn::PortMap& decoder, std::span<Frame> frames) {
  const auto results = learn::Bench(decoder).hold(words_of(frames, &Frame::input));
  for (std::size_t i = 0; i < frames.size(); ++i) frames[i].got = results[i];
}

Samples::Samples(const learn::PortMap& decoder, const LanedCode& laned, int heaviest)
    : singles_(laned.live.weight()), runs_(laned.runs.patterns.size()), heaviest_(heaviest) {
  Rng rng(3, 0);
  const auto add = [&](const Word& flips) {
    laned.send(frames_.emplace_back(), rng.word(laned.code.data_bits()), flips);
  };
  for (std::size_t i = 0; i < kEach; ++i) add({});
  for (const int position : laned.live.positions()) add(Word::unit(position));
  for (const Lane& lane : laned.lanes) {
    for (int weight = 1; weight <= heaviest; ++weight) {
      for (std::size_t i = 0; i < kEach; ++i) add(random_flips(laned, lane, weight, rng));
    }
  }
  for (const Word& run : laned.runs.patterns) add(run);
  // The clean words come again after all the others, for remembers().
  for (std::size_t i = 0; i < kEach; ++i) frames_.push_back(frames_[i]);
  ask_decoder(decoder, frames_);
}

Frames Samples::with(int weight, std::size_t lane) const {
  if (weight == 0) return clean();
  if (weight > heaviest_) return {};
  return all().subspan(singles_ + (lane * heaviest_ + weight) * kEach, kEach);
}

bool Samples::reacts(const Field& field) const {
  const Word usual = commonest(field, clean());
  return std::ranges::any_of(all(),
                             [&](const Frame& frame) { return field.of(frame.got) != usual; });
}

bool Samples::remembers(const Field& field) const {
  return !std::ranges::equal(clean(), all().last(kEach), [&](const Frame& a, const Frame& b) {
    return field.of(a.got) == field.of(b.got);
  });
}

Word commonest(const Field& field, Frames frames) {
  std::map<Word, int> counts = {{Word(), 0}};
  for (const Frame& frame : frames) ++counts[field.of(frame.got)];
  return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })
      ->first;
}

}  // namespace eccsim::block
