#include "analysis/measured.hpp"

#include <cmath>

namespace eccsim::analysis {
namespace {

long double log_choose(int n, int k) {
  return std::lgamma(n + 1.0L) - std::lgamma(k + 1.0L) - std::lgamma(n - k + 1.0L);
}

// Of the patterns of this weight, the most that can be codewords of a CRC. Two of them differ in at
// least dmin places, so no set of `shared` places lies in both (Johnson's bound).
long double share_of_codewords(const Analysis& exact, int weight) {
  if (weight < exact.dmin) return 0;
  const long double all = log_choose(exact.length, weight);
  if (const auto count = exact.weights.find(weight); count != exact.weights.end())
    return count->second.value() / std::exp(all);
  const int shared = weight - (exact.dmin + 1) / 2 + 1;
  return std::min(1.0L,
                  std::exp(log_choose(exact.length, shared) - log_choose(weight, shared) - all));
}

}  // namespace

Chances chances_on_bsc(const Analysis& exact, std::span<const Measured> measured, long double p) {
  const bool has_counts = !exact.by_flips.empty();
  if (has_counts && (measured.empty() || exact.symbol_bits > 1)) return {exact.on_bsc(p)};
  Chances sum;
  for (int flips = 0; flips <= exact.length; ++flips) {
    const long double log_each =
        (flips == 0 ? 0 : flips * std::log(p)) +
        (flips == exact.length ? 0 : (exact.length - flips) * std::log1p(-p));
    const long double chance = std::exp(log_choose(exact.length, flips) + log_each);
    Probabilities shares = {1, 0, 0};
    if (flips > 0 && flips <= std::ssize(measured)) {
      const Measured& row = measured[flips - 1];
      const long double all = row.patterns;
      shares = {row.corrected / all, row.flagged / all, row.wrong / all};
    } else if (flips > 0 && has_counts) {
      const auto& [corrected, rejected, wrong] = exact.by_flips[flips];
      const long double all = corrected.value() + rejected.value() + wrong.value();
      shares = {corrected.value() / all, rejected.value() / all, wrong.value() / all};
    } else if (flips > 0) {
      const long double missed = exact.distances.empty() ? 1 : share_of_codewords(exact, flips);
      shares = flips <= exact.radius ? shares : Probabilities{0, 1 - missed, missed};
      sum.is_bound = true;
    }
    sum.correct += chance * shares.correct;
    sum.reject += chance * shares.reject;
    sum.wrong += chance * shares.wrong;
  }
  return sum;
}

}  // namespace eccsim::analysis
