// Suites and parts that follow from a core's description alone.
#pragma once

#include "check/suite.hpp"

namespace eccsim {

inline constexpr std::string_view kPipelined = "pipelined";

/// A trait cannot be told from fewer frames.
inline constexpr std::uint64_t kFramesForTrait = 8;

/// The essential frames of a part of random ones.
inline constexpr std::uint64_t kEssentialRandom = 10;

/// The batch size for parts of millions of frames, where powering up must cost next to nothing.
inline constexpr std::uint64_t kLargeBatch = 4096;

/// Resets at every phase, power-up states, idle time, and inputs that change after `start`.
Suite protocol_suite(const std::string& family, const std::vector<CorePtr>& cores);

/// Every gap between frames, down to none.
Suite stream_suite(const std::string& family, const std::vector<CorePtr>& cores);

/// Typical frames with random gaps.
Part random_part(const CorePtr& core, std::uint64_t frames);

/// Every value of the inputs, which have at most 32 bits.
Part all_inputs_part(const CorePtr& core);

/// Just these frames, which must not be empty.
Part listed_part(std::string name, const CorePtr& core, std::vector<Frame> frames);

/// A random word, or one time in eight a corner: all zeros or ones, one bit unlike the rest,
/// stripes.
Word sample_word(Rng& rng, int width);

/// The ranks of essential_patterns(), for Part::essential.
std::vector<std::uint64_t> essential_ranks(int length, int weight, int radius);

/// For a word of up to 64 bits: every pattern of `weight` flips, each on another payload of
/// `data_bits` bits.
template <class Encode>
Part all_flips_part(const CorePtr& decoder, int data_bits, int radius, int weight, Encode encode) {
  const Protocol protocol = decoder->protocol;
  const std::uint64_t data_mask = low_bits(data_bits);
  return {
      .name = decoder->name + ", " + std::to_string(weight) + (weight == 1 ? " flip" : " flips"),
      .chain = {decoder},
      .frames = binomial(decoder->interface.inputs[0].width, weight),
      .fill =
          [=](std::uint64_t key, std::uint64_t first, std::span<Frame> frames) {
            std::uint64_t flips = nth_pattern(weight, first);
            for (Frame& frame : frames) {
              const auto data = static_cast<std::uint32_t>(Rng(key, first++).next() & data_mask);
              frame.sent = data;
              frame.flips = flips;
              frame.flip_count = static_cast<std::uint16_t>(weight);
              frame.input = encode(data) ^ flips;
              pace_fast(frame, protocol);
              if (weight > 0) flips = next_pattern(flips);
            }
          },
      .batch = kLargeBatch,
      .essential = essential_ranks(decoder->interface.inputs[0].width, weight, radius),
      .order_free = true};
}

}  // namespace eccsim
