// An unseen error is a multiple of the generator, and so is its shift. So it is enough to look for
// those with a flip at 0, by the place `top` of their highest flip. The flips between those two
// meet in the middle: the sums of half of them are in a set, and the sums of the others are looked
// up.
#include "analysis/crc_distance.hpp"

#include <algorithm>
#include <map>
#include <span>

#include "support/bits.hpp"
#include "support/interrupt.hpp"

namespace eccsim::analysis {
namespace {

constexpr std::uint64_t kMostSums = 1 << 22;

// Of numbers other than 0. Nearly every look-up ends at the filter, which fits in the cache.
class SumSet {
public:
  explicit SumSet(std::uint64_t most)
      : slot_shift_(std::min<int>(56, 63 - std::bit_width(most))),
        filter_shift_(std::max(slot_shift_ + 4, 44)),
        slots_(bit(64 - slot_shift_)),
        filter_(bit(64 - filter_shift_)) {}

  void insert(std::uint64_t sum) {
    filter_[sum * kMixer >> filter_shift_] |= mark_of(sum * kMixer);
    slots_[slot_of(sum)] = sum;
  }

  /// The index of the first of `terms` whose sum with `rest` is here, or else their number.
  [[nodiscard]] std::size_t first_with(std::uint64_t rest,
                                       std::span<const std::uint64_t> terms) const {
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const std::uint64_t hash = (rest ^ terms[i]) * kMixer;
      if ((mark_of(hash) & ~filter_[hash >> filter_shift_]) == 0) [[unlikely]] {
        if (contains(rest ^ terms[i])) return i;
      }
    }
    return terms.size();
  }

  [[nodiscard]] bool contains(std::uint64_t sum) const { return slots_[slot_of(sum)] != 0; }

private:
  static constexpr std::uint64_t kMixer = 0x9E3779B97F4A7C15;

  static std::uint64_t mark_of(std::uint64_t hash) {
    return 1ULL << (hash >> 32 & 63) | 1ULL << (hash >> 38 & 63);
  }

  [[nodiscard]] std::size_t slot_of(std::uint64_t sum) const {
    std::size_t slot = sum * kMixer >> slot_shift_;
    while (slots_[slot] != 0 && slots_[slot] != sum) slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  int slot_shift_;
  int filter_shift_;
  std::vector<std::uint64_t> slots_;
  std::vector<std::uint64_t> filter_;
};

// Every lighter pattern must be absent below `end`. Then two halves that meet share no flip.
class Meeting {
public:
  Meeting(const std::vector<std::uint64_t>& powers, int weight, int end, std::uint64_t steps)
      : powers_(powers),
        stored_((weight - 1) / 2),
        probed_(weight - 2 - stored_),
        reach_(reach_within(end, steps)),
        sums_(binomial(reach_, stored_) + 1) {}

  // The limits allow patterns with a top below this.
  [[nodiscard]] int reach() const { return reach_; }

  // The one with the lowest top, below reach(). Empty if there is none.
  std::vector<int> find() {
    for (int top = 1; top < reach_; admit(top++)) {
      std::uint64_t met = 0;
      if (!any_meeting(probed_, top, 1 ^ powers_[top],
                       [&](std::uint64_t sum) { return met = sum, true; }))
        continue;
      any_subset(stored_, top, met, [](std::uint64_t sum) { return sum == 0; });
      chosen_.insert(chosen_.end(), {0, top});
      std::ranges::sort(chosen_);
      return chosen_;
    }
    return {};
  }

  // With all their shifts in a word of reach() bits.
  std::uint64_t count() {
    std::uint64_t total = 0;
    for (int top = 1; top < reach_; admit(top++)) {
      std::uint64_t meetings = 0;
      any_meeting(probed_, top, 1 ^ powers_[top], [&](std::uint64_t) { return ++meetings, false; });
      total += meetings / binomial(stored_ + probed_, stored_) * (reach_ - top);
    }
    return total;
  }

private:
  [[nodiscard]] int reach_within(int end, std::uint64_t steps) const {
    while (binomial(end, stored_) > kMostSums || binomial(end, probed_ + 1) > steps) --end;
    return end;
  }

  [[nodiscard]] bool has(std::uint64_t sum) const {
    return stored_ == 0 ? sum == 0 : sums_.contains(sum);
  }

  void admit(int place) {
    throw_if_interrupted();
    if (stored_ > 0)
      any_subset(stored_ - 1, place, powers_[place],
                 [&](std::uint64_t sum) { return sums_.insert(sum), false; });
  }

  // As any_subset(), for just the sums that are in the set. Nearly all the time goes here.
  template <class Test>
  bool any_meeting(int count, int end, std::uint64_t sum, const Test& test) {
    if (count == 0) return has(sum) && test(sum);
    for (int place = count; place < end; ++place) {
      if (count == 1)
        place += static_cast<int>(sums_.first_with(sum, {&powers_[place], &powers_[end]}));
      if (place < end && any_meeting(count - 1, place, sum ^ powers_[place], test)) {
        chosen_.push_back(place);
        return true;
      }
    }
    return false;
  }

  // Adds to `sum` each set of `count` places from 1 to below `end`, until `test` holds.
  template <class Test>
  bool any_subset(int count, int end, std::uint64_t sum, const Test& test) {
    if (count == 0) return test(sum);
    for (int place = count; place < end; ++place) {
      if (any_subset(count - 1, place, sum ^ powers_[place], test)) {
        chosen_.push_back(place);
        return true;
      }
    }
    return false;
  }

  const std::vector<std::uint64_t>& powers_;
  int stored_;
  int probed_;
  int reach_;
  SumSet sums_;
  std::vector<int> chosen_;
};

// Each multiple that is lighter than all the shorter ones.
std::vector<std::vector<int>> short_patterns(int width, std::uint64_t poly, int message_bits) {
  const __uint128_t generator = __uint128_t{1} << width | poly;
  std::vector<std::vector<int>> patterns;
  __uint128_t word = 0;
  int lightest = width + 2;
  for (std::uint64_t step = 1; step < bit(message_bits); ++step) {
    word ^= generator << std::countr_zero(step);
    const auto low = static_cast<std::uint64_t>(word);
    const auto high = static_cast<std::uint64_t>(word >> 64);
    if (std::popcount(low) + std::popcount(high) >= lightest) continue;
    std::vector<int>& pattern = patterns.emplace_back(positions_of(low));
    for (const int position : positions_of(high)) pattern.push_back(64 + position);
    lightest = static_cast<int>(pattern.size());
  }
  return patterns;
}

}  // namespace

CrcDistances crc_distances(int width, std::uint64_t poly, int message_bits, bool count) {
  constexpr std::uint64_t kMostSteps = 1 << 27;
  constexpr std::uint64_t kMostCountingSteps = 1U << 31;
  const int short_message = std::min(width, 24);  // up to here, every codeword is weighed
  const int length = message_bits + width;
  std::vector<std::uint64_t> powers = {1};
  while (std::ssize(powers) < length)
    powers.push_back((powers.back() << 1 & low_bits(width)) ^
                     (powers.back() >> (width - 1) != 0 ? poly : 0));

  auto patterns = short_patterns(width, poly, std::min(message_bits, short_message));
  std::map<int, int> searched;  // by weight, the top from which on it may have patterns
  const int step =
      std::popcount(poly) % 2 == 1 ? 2 : 1;  // with a factor x + 1, all weights are even
  for (int weight = 2, end = length; end > width + short_message; weight += step) {
    Meeting meeting(powers, weight, end, weight <= 4 ? UINT64_MAX : kMostSteps);
    auto pattern = meeting.find();
    searched[weight] = end = pattern.empty() ? meeting.reach() : pattern.back();
    if (!pattern.empty()) patterns.push_back(std::move(pattern));
  }

  CrcDistances distances;
  for (int bits = 1; bits <= message_bits; ++bits) {
    for (const auto& pattern : patterns) {
      if (pattern.back() < bits + width &&
          (distances.pattern.empty() || pattern.size() < distances.pattern.size()))
        distances.pattern = pattern;
    }
    const auto most = static_cast<int>(distances.pattern.size());
    const auto open = std::ranges::find_if(
        searched, [&](const auto& entry) { return entry.second < bits + width; });
    const int least =
        bits <= short_message || open == searched.end() ? most : std::min(most, open->first);
    if (distances.ranges.empty() || distances.ranges.back().least != least ||
        distances.ranges.back().most != most)
      distances.ranges.push_back({bits, least, most});
    distances.ranges.back().longest = bits;
  }
  if (const DistanceRange& last = distances.ranges.back(); count && last.least == last.most) {
    Meeting meeting(powers, last.least, length, kMostCountingSteps);
    if (meeting.reach() == length) distances.count = meeting.count();
  }
  return distances;
}

}  // namespace eccsim::analysis
