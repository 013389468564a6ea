#include "analysis/channel.hpp"

#include <array>
#include <cmath>
#include <vector>

#include "support/error.hpp"

namespace eccsim::analysis {

Channel Channel::symmetric(double p) {
  Channel channel;
  channel.p_good_ = p;
  return channel;
}

Channel Channel::bursty(double p, double p_good, double p_bad, double burst_length) {
  if (p < p_good || p >= p_bad)
    throw Error("--p {} must be at least --p-good {} and below --p-bad {}", p, p_good, p_bad);
  Channel channel;
  channel.p_good_ = p_good;
  channel.p_bad_ = p_bad;
  channel.bad_share_ = (p - p_good) / (p_bad - p_good);
  channel.to_good_ = 1 / burst_length;
  channel.to_bad_ = channel.to_good_ * channel.bad_share_ / (1 - channel.bad_share_);
  if (channel.to_bad_ > 1)
    throw Error("--p {} needs longer bursts than --burst-length {}", p, burst_length);
  return channel;
}

long double Channel::beyond(int radius, int length) const {
  // The chance of each number of flips so far, in the good and in the bad state.
  using States = std::array<long double, 2>;
  std::vector<States> chance(radius + 1);
  chance[0] = {1 - bad_share_, bad_share_};
  const States flip = {p_good_, p_bad_};
  long double over = 0;
  for (int i = 0; i < length; ++i) {
    over += chance[radius][0] * flip[0] + chance[radius][1] * flip[1];
    for (int flips = radius; flips >= 0; --flips) {
      const States fewer = flips > 0 ? chance[flips - 1] : States{};
      const long double good = chance[flips][0] * (1 - flip[0]) + fewer[0] * flip[0];
      const long double bad = chance[flips][1] * (1 - flip[1]) + fewer[1] * flip[1];
      chance[flips] = {good * (1 - to_bad_) + bad * to_good_,
                       good * to_bad_ + bad * (1 - to_good_)};
    }
  }
  return over;
}

double awgn_flip_probability(double ebn0_db, double rate) {
  return std::erfc(std::sqrt(rate * std::pow(10, ebn0_db / 10))) / 2;
}

Rate measured_rate(std::uint64_t events, std::uint64_t trials) {
  constexpr double kZ = 1.959963984540054;
  const auto n = static_cast<double>(trials);
  const auto k = static_cast<double>(events);
  const double middle = (k + kZ * kZ / 2) / (n + kZ * kZ);
  const double half = kZ * std::sqrt(k * (n - k) / n + kZ * kZ / 4) / (n + kZ * kZ);
  return {k / n, events == 0 ? 0 : middle - half, events == trials ? 1 : middle + half};
}

}  // namespace eccsim::analysis
