// Random values for the control inputs, cycle by cycle.
#pragma once

#include "support/rng.hpp"

namespace eccsim {

/// One control that is mostly on. With a fixed chance of being off, it would hardly ever fill a
/// FIFO or leave it alone for long. So the chance itself changes now and then.
class RandomControl {
public:
  explicit RandomControl(Rng rng) : rng_(rng) {}

  bool draw() {
    constexpr std::uint64_t kMeanStretch = 12;
    constexpr std::uint64_t kStretchesPerLongPause = 24;
    constexpr int kLongestPause = 40;
    constexpr std::array<std::uint64_t, 6> kQuartersOff = {0, 0, 1, 1, 2, 3};
    if (rng_.below(kMeanStretch) == 0) {
      quarters_off_ = kQuartersOff.at(rng_.below(kQuartersOff.size()));
      if (rng_.below(kStretchesPerLongPause) == 0) pause_ = rng_.between(1, kLongestPause);
    }
    if (pause_ == 0) return rng_.below(4) >= quarters_off_;
    --pause_;
    return false;
  }

private:
  Rng rng_;
  std::uint64_t quarters_off_ = 1;
  int pause_ = 0;
};

}  // namespace eccsim
