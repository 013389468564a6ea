#include "cores/block/samples.hpp"

namespace eccsim::block {

void ask_decoder(const Design& design, std::span<Frame> frames) {
  std::vector<Word> words;
  words.reserve(frames.size());
  for (const Frame& frame : frames) words.push_back(frame.input);
  const auto results = design.link.decoder.ask(words);
  for (std::size_t i = 0; i < frames.size(); ++i) frames[i].got = results[i];
}

Samples::Samples(const Design& design, int heaviest) {
  constexpr std::ptrdiff_t kEach = 64;
  Rng rng(3, 0);
  std::vector<Frame> frames;
  const auto add = [&](const Word& flips) {
    design.send(frames.emplace_back(), rng.word(design.code.data_bits()), flips);
  };
  for (int weight = 0; weight <= heaviest; ++weight) {
    for (int i = 0; i < kEach; ++i) add(design.patterns.random(weight, rng));
  }
  for (const int position : design.code.varying().positions()) add(Word::unit(position));
  for (int i = 0; i < kEach; ++i) frames.push_back(frames[i]);
  ask_decoder(design, frames);
  auto next = frames.begin();
  for (int weight = 0; weight <= heaviest; ++weight, next += kEach)
    by_weight.emplace_back(next, next + kEach);
  singles.assign(next, frames.end() - kEach);
  clean_again.assign(frames.end() - kEach, frames.end());
}

Word commonest(const Field& field, std::span<const Frame> frames) {
  std::map<Word, int> counts = {{Word(), 0}};
  for (const Frame& frame : frames) ++counts[field.of(frame.got)];
  return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })
      ->first;
}

}  // namespace eccsim::block
