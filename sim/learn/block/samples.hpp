// The decoder's answers to some words of each weight, from which its outputs are understood.
#pragma once

#include <algorithm>

#include "learn/block/design.hpp"

namespace eccsim::block {

using Frames = std::span<const Frame>;

class Samples {
public:
  /// Asks the decoder, for up to `heaviest` errors in each lane. Throws Died.
  Samples(const learn::PortMap& decoder, const LanedCode& laned, int heaviest);

  [[nodiscard]] Frames all() const { return frames_; }
  [[nodiscard]] Frames clean() const { return all().first(kEach); }
  /// Each position but the padding, flipped alone.
  [[nodiscard]] Frames singles() const { return all().subspan(kEach, singles_); }
  /// Each run of adjacent flips that is to be corrected.
  [[nodiscard]] Frames runs() const { return all().last(runs_ + kEach).first(runs_); }
  /// Empty past the heaviest.
  [[nodiscard]] Frames with(int weight, std::size_t lane) const;

  /// Whether any error gives it another value than clean words mostly do.
  [[nodiscard]] bool reacts(const Field& field) const;
  /// Whether clean words give it other values after errors than before.
  [[nodiscard]] bool remembers(const Field& field) const;

private:
  static constexpr std::size_t kEach = 64;  // the bits of a signature

  std::vector<Frame> frames_;
  std::size_t singles_;
  std::size_t runs_;
  int heaviest_;
};

/// Sets Frame::got of each frame to the decoder's settled answer. Throws Died.
void ask_decoder(const learn::PortMap& decoder, std::span<Frame> frames);

/// Of the frames that pass the test. It is 0 without frames.
template <class Test>
double share_of(Frames frames, Test test) {
  return frames.empty() ? 0
                        : static_cast<double>(std::ranges::count_if(frames, test)) / frames.size();
}

template <class Test>
bool mostly(Frames frames, Test test) {
  return 2 * share_of(frames, test) > 1;
}

/// One word of each frame.
std::vector<Word> words_of(Frames frames, Word Frame::*member);

/// The commonest value of a field, or 0 without frames.
Word commonest(const Field& field, Frames frames);

/// Whether the frame's result breaks the contract in this field.
inline bool is_wrong(const contract::Block& contract, const Field& field, const Frame& frame) {
  const auto [value, judged] = contract.demand(field, frame);
  return ((field.of(frame.got) ^ value) & judged).any();
}

/// The position of a frame's highest flip.
inline int flipped(const Frame& frame) { return frame.flips.bit_width() - 1; }

}  // namespace eccsim::block
