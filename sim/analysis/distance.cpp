#include "analysis/distance.hpp"

#include <algorithm>

#include "support/bits.hpp"
#include "support/interrupt.hpp"

namespace eccsim::analysis {
namespace {

constexpr int kMostWalkedBits = 20;
constexpr std::uint64_t kLargestTable = 12'000'000;
constexpr std::uint64_t kMostLookUps = 150'000'000;
constexpr std::uint64_t kMostEliminations = 8'000'000;

// Every codeword, in Gray-code order.
Distance by_walking(const linear::Code& code, int symbol_bits) {
  Distance best{code.length() + 1, true, {}};
  Word word;
  for (std::uint64_t i = 1; i < bit(code.data_bits()); ++i) {
    word ^= code.rows()[std::countr_zero(i)];
    const int weight = linear::symbol_weight(word, symbol_bits);
    if (weight < best.value) best = {weight, true, word};
  }
  return best;
}

// A codeword is a set of symbols whose columns are dependent.
Distance by_elimination(const linear::Code& code, int symbol_bits) {
  linear::Span span;
  std::uint64_t steps = 0;
  const auto search = [&](const auto& self, int from, int left) -> std::optional<Word> {
    for (const std::size_t size = span.size();
         left > 0 && from < code.length() && steps < kMostEliminations; from += symbol_bits) {
      for (int i = from; i < std::min(code.length(), from + symbol_bits); ++i, ++steps) {
        if (auto codeword = span.add(code.columns()[i], Word::unit(i))) return codeword;
      }
      if (auto codeword = self(self, from + symbol_bits, left - 1)) return codeword;
      span.truncate(size);
    }
    return std::nullopt;
  };
  for (int weight = 1;; ++weight) {
    throw_if_interrupted();
    if (const auto codeword = search(search, 0, weight)) return {weight, true, *codeword};
    if (steps >= kMostEliminations) return {weight, false, {}};
  }
}

// With no lighter codeword, two sets of columns that have one sum and `weight` in all make one.
class MeetInTheMiddle {
public:
  explicit MeetInTheMiddle(const linear::Code& code)
      : code_(code), positions_(code.varying().positions()) {
    for (const int position : positions_) {
      // Linear, and one to one up to 64 check bits.
      std::uint64_t sum = code.columns()[position].limb(0);
      for (const int row : (code.columns()[position] >> 64).positions())
        sum ^= scrambled(scrambled(row + 1));
      sums_.push_back(sum);
    }
  }

  Distance run() {
    const bool even =
        std::ranges::all_of(code_.rows(), [](const Word& row) { return row.weight() % 2 == 0; });
    for (int weight = even ? 2 : 1;; weight += even ? 2 : 1) {
      throw_if_interrupted();
      if (const auto codeword = find(weight)) return {weight, true, *codeword};
      if (look_ups_ >= kMostLookUps) return {weight, false, {}};
    }
  }

private:
  static std::uint64_t scrambled(std::uint64_t x) { return (x ^ x >> 29) * 0x9E3779B97F4A7C15; }

  // Visits each set of `left` more columns below `end`, until `visit` returns true.
  template <class Visit>
  bool each_set(std::size_t end, int left, std::uint64_t sum, std::vector<int>& set,
                const Visit& visit) const {
    if (left == 0) return visit(sum, set);
    set.push_back(0);
    for (std::size_t i = left - 1; i < end; ++i) {
      set.back() = positions_[i];
      if (left == 1 ? visit(sum ^ sums_[i], set)
                    : each_set(i, left - 1, sum ^ sums_[i], set, visit))
        return true;
    }
    set.pop_back();
    return false;
  }

  [[nodiscard]] std::optional<Word> completed(std::uint64_t wanted, const std::vector<int>& half,
                                              int size) const {
    std::optional<Word> codeword;
    std::vector<int> other;
    each_set(sums_.size(), size, 0, other, [&](std::uint64_t sum, const std::vector<int>& set) {
      if (sum != wanted) return false;
      Word word;
      for (const auto* part : {&half, &set}) {
        for (const int position : *part) word.flip(position);
      }
      if (word.any() && !code_.syndrome(word ^ code_.offset()).any()) codeword = word;
      return codeword.has_value();
    });
    return codeword;
  }

  std::optional<Word> find(int weight) {
    const auto count = static_cast<int>(sums_.size());
    int stored = weight / 2;
    while (binomial(count, stored) > kLargestTable) --stored;
    std::vector<std::uint64_t> table(std::bit_ceil(binomial(count, stored) * 4 / 3 + 2));
    const auto slot_of =
        [&, shift = 64 - std::countr_zero(table.size())](std::uint64_t sum) -> std::uint64_t& {
      std::size_t at = scrambled(sum) >> shift;
      while (table[at] != 0 && table[at] != sum) at = (at + 1) & (table.size() - 1);
      return table[at];
    };
    std::optional<Word> codeword;
    std::vector<int> set;
    each_set(count, stored, 0, set, [&](std::uint64_t sum, const std::vector<int>& half) {
      if (std::exchange(slot_of(sum), sum) != 0) codeword = completed(sum, half, stored);
      return codeword.has_value();
    });
    if (codeword || 2 * stored == weight) return codeword;
    each_set(count, weight - stored, 0, set, [&](std::uint64_t sum, const std::vector<int>& half) {
      if (slot_of(sum) == sum) codeword = completed(sum, half, stored);
      return codeword || ++look_ups_ >= kMostLookUps;
    });
    return codeword;
  }

  const linear::Code& code_;
  std::vector<int> positions_;
  std::vector<std::uint64_t> sums_;
  std::uint64_t look_ups_ = 0;
};

}  // namespace

Distance distance_of(const linear::Code& code, int symbol_bits) {
  if (code.collision()) return {0, true, {}};
  if (code.data_bits() <= kMostWalkedBits) return by_walking(code, symbol_bits);
  return symbol_bits == 1 ? MeetInTheMiddle(code).run() : by_elimination(code, symbol_bits);
}

}  // namespace eccsim::analysis
