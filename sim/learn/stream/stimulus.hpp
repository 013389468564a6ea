// The errors and erasures that a streaming decoder is sent.
#pragma once

#include <memory>

#include "contract/stream.hpp"
#include "support/rng.hpp"

namespace eccsim::stream {

struct Damage {
  std::vector<int> places = {};  ///< Of the errors, by index in the word.
  Symbols values = {};           ///< As they are on the wire. None is 0.
  std::vector<int> erased = {};
};

/// Random data, or one time in eight a corner.
Word payload(const Contract& contract, Rng& rng);

/// It is immutable, so threads may share it.
class Stimulus {
public:
  explicit Stimulus(std::shared_ptr<const Contract> contract);

  /// Sets the frame's input to the damaged codeword of a payload().
  void send(Frame& frame, const Damage& damage, Rng& rng) const;

  [[nodiscard]] Damage random(int weight, Rng& rng) const;

  /// Any weight from 0 to past t, with t the likeliest; and with `erases`, now and then erasures.
  [[nodiscard]] Damage typical(Rng& rng, bool erases) const;

  /// The patterns of one weight, or the largest number if there are more; and each of them.
  [[nodiscard]] std::uint64_t patterns(int weight) const;
  [[nodiscard]] Damage nth(int weight, std::uint64_t rank) const;

  /// Errors in the parity alone give each syndrome once. These are their count and each of them.
  [[nodiscard]] std::uint64_t syndromes() const;
  [[nodiscard]] Damage nth_syndrome(std::uint64_t rank) const;

  // The indices take turns at the kinds of pattern on which decoders go wrong.
  [[nodiscard]] Damage within_t(std::uint64_t index, Rng& rng) const;
  [[nodiscard]] Damage beyond_t(std::uint64_t index, Rng& rng) const;
  [[nodiscard]] Damage with_erasures(std::uint64_t index, Rng& rng) const;

private:
  [[nodiscard]] galois::Element value(Rng& rng) const;
  [[nodiscard]] galois::Element to_wire(galois::Element element) const;
  /// The locator of a place, to a power.
  [[nodiscard]] galois::Element locator(int place, std::int64_t power = 1) const;

  [[nodiscard]] Damage around(std::vector<int> places, int weight, Rng& rng, int from = 0) const;
  [[nodiscard]] Damage at_edges(std::uint64_t turn, Rng& rng) const;
  [[nodiscard]] Damage burst(int first, int length, Rng& rng) const;
  [[nodiscard]] Damage like_fewer(int weight, int fewer, int from, Rng& rng) const;
  [[nodiscard]] Damage with_zero_sum(int weight, Rng& rng) const;
  [[nodiscard]] Damage in_omitted_part(Rng& rng) const;

  std::shared_ptr<const Contract> contract_;
  Code code_;
  galois::Field field_;
  int t_;
  std::optional<Codec> longer_;  // with some of the symbols that shortening omits
};

}  // namespace eccsim::stream
