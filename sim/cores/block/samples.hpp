// The decoder's answers to some words of each weight, from which its outputs are understood.
#pragma once

#include <algorithm>

#include "cores/block/design.hpp"

namespace eccsim::block {

struct Samples {
  /// Asks the decoder. Throws Died.
  Samples(const Design& design, int heaviest);

  /// For each number of errors. There are 64 clean words.
  std::vector<std::vector<Frame>> by_weight;
  std::vector<Frame> singles;      ///< Each position but the padding, flipped alone.
  std::vector<Frame> clean_again;  ///< The first clean words, after all the others.

  [[nodiscard]] std::span<const Frame> with(int weight) const {
    return weight < std::ssize(by_weight) ? by_weight[weight] : std::span<const Frame>();
  }
};

/// Sets Frame::got of each frame to the decoder's settled answer. Throws Died.
void ask_decoder(const Design& design, std::span<Frame> frames);

template <class Test>
bool mostly(std::span<const Frame> frames, Test test) {
  return 2 * std::ranges::count_if(frames, test) > std::ssize(frames);
}

/// The commonest value of a field, or 0 without frames.
Word commonest(const Field& field, std::span<const Frame> frames);

}  // namespace eccsim::block
