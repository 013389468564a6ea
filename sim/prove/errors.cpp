// A pattern splits in one way only into its lowest few errors and the rest. The table lists every
// choice of the lowest few in colexicographic order, so those that lie below any one symbol are a
// prefix of it. Each choice of the rest, with the prefix below it, then gives every pattern once.
//
// A sum of flips is linear: it is the table's share, which is sliced once, plus the fixed errors'
// share, which is the same in every lane. So no pattern is made in the inner loop.
//
// A piece is one choice of fixed errors with one stretch of the table. All choices take their turn
// on a stretch before the next is read, as the whole table would not stay in the cache.
#include "prove/errors.hpp"

#include <algorithm>
#include <functional>

#include "support/bits.hpp"

namespace eccsim::prove {
namespace {

// 8 MiB each for the patterns and their sums: four flips of 64, which take milliseconds to slice.
constexpr std::uint64_t kMostTableBits = 1 << 26;

// With 64 sums a stretch is 128 KiB, which stays in the second-level cache.
constexpr std::uint64_t kStretchEntries = 8 * Lanes::kCount;

std::vector<std::vector<int>> symbols_of(const Word& live, int symbol_bits) {
  std::vector<std::vector<int>> symbols;
  for (const int position : live.positions()) {
    if (symbols.empty() || symbols.back()[0] / symbol_bits != position / symbol_bits)
      symbols.emplace_back();
    symbols.back().push_back(position);
  }
  return symbols;
}

std::uint64_t values_of(const std::vector<int>& symbol) {
  return low_bits(static_cast<int>(symbol.size()));
}

}  // namespace

std::uint64_t Errors::count(const Word& live, int symbol_bits, int weight) {
  std::vector<__uint128_t> counts(weight + 1);
  counts[0] = 1;
  for (const auto& symbol : symbols_of(live, symbol_bits)) {
    for (int w = weight; w > 0; --w)
      counts[w] = std::min<__uint128_t>(UINT64_MAX, counts[w] + counts[w - 1] * values_of(symbol));
  }
  return static_cast<std::uint64_t>(counts[weight]);
}

std::uint64_t Errors::count_up_to(const Word& live, int symbol_bits, int weight) {
  __uint128_t total = 0;
  for (int each = 0; each <= weight; ++each) total += count(live, symbol_bits, each);
  return static_cast<std::uint64_t>(std::min<__uint128_t>(total, UINT64_MAX));
}

Errors::Errors(const Word& live, int symbol_bits, int weight, const std::vector<Word>& sums)
    : symbols_(symbols_of(live, symbol_bits)),
      length_(std::max(live.bit_width(), 1)),
      width_(sums.size()),
      sums_at_(length_),
      finished_(weight > std::ssize(symbols_)) {
  if (finished_) return;
  while (tabled_ < weight && count(live, symbol_bits, tabled_ + 1) <=
                                 kMostTableBits / std::max<std::size_t>(length_, width_))
    ++tabled_;
  table_.resize((count(live, symbol_bits, tabled_) + Lanes::kCount - 1) / Lanes::kCount * length_);
  for (int i = 0; i < std::ssize(sums); ++i) {
    for (const int position : sums[i].positions()) sums_at_.at(position).flip(i);
  }
  fill_table();
  fill_sums();
  fixed_.resize(weight - tabled_);
  start_stretch(0);
}

Errors::Choice Errors::first_choice(std::size_t lowest, int weight) {
  Choice choice(weight);
  for (Error& error : choice) error.symbol = lowest++;
  return choice;
}

bool Errors::advance(Choice& choice, std::size_t lowest) const {
  for (std::size_t i = 0; i < choice.size(); ++i) {
    auto& [symbol, value] = choice[i];
    if (value++ < values_of(symbols_[symbol])) return true;
    value = 1;
    if (++symbol < (i + 1 < choice.size() ? choice[i + 1].symbol : symbols_.size())) return true;
    symbol = lowest + i;
  }
  return false;
}

template <class Visit>
void Errors::each_position(const Choice& choice, Visit visit) const {
  for (const auto& [symbol, value] : choice) {
    for (std::uint64_t bits = value; bits != 0; bits &= bits - 1)
      visit(symbols_[symbol][std::countr_zero(bits)]);
  }
}

void Errors::fill_table() {
  entries_below_.assign(symbols_.size() + 1, 0);
  Choice choice = first_choice(0, tabled_);
  std::uint64_t entry = 0;
  do {
    Lanes* lanes = &table_[entry / Lanes::kCount * length_];
    each_position(choice, [&](int position) {
      lanes[position].words[entry % Lanes::kCount / 64] |= bit(entry % 64);
    });
    entries_below_[choice.empty() ? 0 : choice.back().symbol + 1] = ++entry;
  } while (advance(choice, 0));
  for (std::size_t i = 1; i < entries_below_.size(); ++i)
    entries_below_[i] = std::max(entries_below_[i], entries_below_[i - 1]);
}

void Errors::fill_sums() {
  const std::size_t batches = table_.size() / length_;
  sums_.resize(batches * width_);
  std::vector<std::vector<int>> sums_of(length_);
  std::ranges::transform(sums_at_, sums_of.begin(), &Word::positions);
  for (std::size_t batch = 0; batch < batches; ++batch) {
    for (int position = 0; position < length_; ++position) {
      const Lanes flips = table_[batch * length_ + position];  // a copy, so that the XOR vectorizes
      for (const int sum : sums_of[position]) {
        auto& words = sums_[batch * width_ + sum].words;
        std::ranges::transform(words, flips.words, words.begin(), std::bit_xor());
      }
    }
  }
}

// Later entries reach no lower, so once the fixed errors do not fit above one, nothing is left.
void Errors::start_stretch(std::uint64_t first) {
  stretch_ = first;
  lowest_fixed_ = std::ranges::upper_bound(entries_below_, first) - entries_below_.begin();
  finished_ = lowest_fixed_ + fixed_.size() > symbols_.size();
  fixed_ = first_choice(lowest_fixed_, static_cast<int>(fixed_.size()));
}

std::optional<Errors::Piece> Errors::next() {
  if (finished_) return std::nullopt;
  const std::uint64_t entries = entries_below_[fixed_.empty() ? symbols_.size() : fixed_[0].symbol];
  Piece piece{.fixed = {},
              .fixed_sums = {},
              .first = stretch_,
              .count = std::min(kStretchEntries, entries - stretch_)};
  each_position(fixed_, [&](int position) {
    piece.fixed.flip(position);
    piece.fixed_sums ^= sums_at_[position];
  });
  if (!advance(fixed_, lowest_fixed_)) start_stretch(stretch_ + kStretchEntries);
  return piece;
}

Word Errors::pattern(const Piece& piece, std::uint64_t entry) const {
  Word flips = piece.fixed;
  const Lanes* lanes = &table_[entry / Lanes::kCount * length_];
  for (int position = length_ - 1; position >= 0; --position) {
    if ((lanes[position].words[entry % Lanes::kCount / 64] >> entry % 64 & 1) != 0)
      flips.flip(position);
  }
  return flips;
}

}  // namespace eccsim::prove
