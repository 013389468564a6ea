// Channel models, and what a Monte Carlo run on one measures.
#pragma once

#include <cstdint>

#include "reference/word.hpp"

namespace eccsim::analysis {

/// The Gilbert-Elliott channel: a good and a bad state, each with its own chance of a flip.
/// Each frame starts from the steady state, so frames are independent.
class Channel {
public:
  /// The binary symmetric channel, which has no memory.
  static Channel symmetric(double p);

  /// `p` is the mean chance of a flip, and `burst_length` the mean stay in the bad state, in bits.
  /// Throws Error if no channel has these values.
  static Channel bursty(double p, double p_good, double p_bad, double burst_length);

  /// The flips of one frame. `rng.unit()` must be uniform in (0, 1].
  template <class Rng>
  Word flips(Rng& rng, int length) const {
    const bool has_memory = bad_share_ > 0;
    bool bad = has_memory && rng.unit() <= bad_share_;
    Word pattern;
    for (int i = 0; i < length; ++i) {
      if (rng.unit() <= (bad ? p_bad_ : p_good_)) pattern.flip(i);
      if (has_memory && rng.unit() <= (bad ? to_good_ : to_bad_)) bad = !bad;
    }
    return pattern;
  }

  /// The exact chance of more than `radius` flips in a frame.
  [[nodiscard]] long double beyond(int radius, int length) const;

private:
  double p_good_ = 0;
  double p_bad_ = 0;
  double bad_share_ = 0;
  double to_bad_ = 0;
  double to_good_ = 1;
};

/// The chance of a flip for BPSK in white Gaussian noise with hard decisions. `rate` is data bits
/// over codeword bits.
double awgn_flip_probability(double ebn0_db, double rate);

struct Rate {
  double value = 0;
  double low = 0;
  double high = 0;
};

/// With its 95% Wilson interval.
Rate measured_rate(std::uint64_t events, std::uint64_t trials);

}  // namespace eccsim::analysis
