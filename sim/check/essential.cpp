#include "check/essential.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "support/rng.hpp"

namespace eccsim {
namespace {

Positions neighbours(int first, int weight) {
  Positions run(weight);
  std::iota(run.begin(), run.end(), first);
  return run;
}

Positions anywhere(int length, int weight, Rng& rng) {
  std::set<int> chosen;
  while (std::ssize(chosen) < weight) chosen.insert(rng.between(0, length - 1));
  return {chosen.begin(), chosen.end()};
}

// A loop that starts late or ends early loses some of these.
void add_ends(int length, int weight, std::vector<Positions>& patterns) {
  constexpr int kEachEnd = 3;
  Positions ends;
  for (int position = 0; position < length; ++position) {
    if (position < kEachEnd || position >= length - kEachEnd) ends.push_back(position);
  }
  for (unsigned choice = 0; choice < 1U << ends.size(); ++choice) {
    if (std::popcount(choice) != weight) continue;
    Positions& pattern = patterns.emplace_back();
    for (const int end : positions_of(choice)) pattern.push_back(ends[end]);
  }
}

// A position from `low` to `high`, and one that is not yet `seen` if there is any.
int unseen_between(int low, int high, const std::vector<bool>& seen, Rng& rng) {
  const int count = high - low + 1;
  const int start = rng.between(0, count - 1);
  for (int i = 0; i < count; ++i) {
    const int position = low + (start + i) % count;
    if (!seen[position]) return position;
  }
  return low + start;
}

// Slot 0 is the lowest flip. Partners are chosen to serve their own slots, which keeps the set
// small.
void add_each_in_each_slot(int length, int weight, Rng& rng, std::vector<Positions>& patterns) {
  const auto lowest = [](int slot) { return 2 * slot; };
  const auto highest = [=](int slot) { return length - 1 - 2 * (weight - 1 - slot); };
  std::vector seen(weight, std::vector<bool>(length));
  for (int slot = 0; slot < weight; ++slot) {
    for (int position = lowest(slot); position <= highest(slot); ++position) {
      if (seen[slot][position]) continue;
      Positions& pattern = patterns.emplace_back(weight, position);
      for (int s = slot + 1; s < weight; ++s)
        pattern[s] = unseen_between(pattern[s - 1] + 2, highest(s), seen[s], rng);
      for (int s = slot - 1; s >= 0; --s)
        pattern[s] = unseen_between(lowest(s), pattern[s + 1] - 2, seen[s], rng);
      for (int s = 0; s < weight; ++s) seen[s][pattern[s]] = true;
    }
  }
}

}  // namespace

std::vector<Positions> essential_patterns(int length, int weight, int radius) {
  constexpr int kFewMore = 6;
  if (weight > length) return {};
  Rng rng(mix(length), weight);  // not the run's seed: a stored frame number must keep its batch
  std::vector<Positions> patterns = {neighbours(0, weight), anywhere(length, weight, rng)};
  if (weight <= std::max(radius, 1)) {
    for (int first = 1; first + weight <= length; ++first)
      patterns.push_back(neighbours(first, weight));
  }
  if (weight == radius) add_each_in_each_slot(length, weight, rng, patterns);
  if (weight <= radius + 1) {
    add_ends(length, weight, patterns);
    for (int i = 0; i < kFewMore; ++i) patterns.push_back(anywhere(length, weight, rng));
  }
  if (weight == radius + 1 && weight < length) {
    // A run may lie halfway between two codewords, where even a decoder that goes too far gives up.
    ++patterns.emplace_back(neighbours(0, weight)).back();
    patterns.push_back(neighbours(length - weight, weight));
  }
  std::ranges::sort(patterns, [](const Positions& a, const Positions& b) {
    return std::lexicographical_compare(a.rbegin(), a.rend(), b.rbegin(), b.rend());
  });
  patterns.erase(std::unique(patterns.begin(), patterns.end()), patterns.end());
  return patterns;
}

std::uint64_t colex_rank(const Positions& positions) {
  std::uint64_t rank = 0;
  int count = 0;
  for (const int position : positions) rank += binomial(position, ++count);
  return rank;
}

}  // namespace eccsim
