#include "learn/block/patterns.hpp"

#include <algorithm>

namespace eccsim::block {

Patterns::Patterns(const Word& live, int symbol_bits) {
  for (const int position : live.positions()) {
    if (symbols_.empty() || symbols_.back()[0] / symbol_bits != position / symbol_bits)
      symbols_.emplace_back();
    symbols_.back().push_back(position);
    values_ = std::max(values_, low_bits(static_cast<int>(symbols_.back().size())));
  }
}

std::uint64_t Patterns::count(int weight) const {
  std::uint64_t total = binomial(symbols(), weight);
  for (int i = 0; i < weight; ++i) {
    if (__builtin_mul_overflow(total, values_, &total)) return UINT64_MAX;
  }
  return total;
}

void Patterns::spoil(Word& flips, int symbol, std::uint64_t choice) const {
  const Positions& bits = symbols_[symbol];
  std::uint64_t value = 1 + choice % low_bits(static_cast<int>(bits.size()));
  for (; value != 0; value &= value - 1) flips.flip(bits[std::countr_zero(value)]);
}

Word Patterns::nth(int weight, std::uint64_t index) const {
  const std::uint64_t places = binomial(symbols(), weight);
  std::uint64_t rank = index % places;
  index /= places;
  Word flips;
  for (; weight > 0; --weight, index /= values_) {
    int symbol = 0;  // the last one with no more than `rank` patterns below it
    for (auto step = static_cast<int>(std::bit_floor(symbols_.size())); step > 0; step /= 2) {
      if (binomial(symbol + step, weight) <= rank) symbol += step;
    }
    rank -= binomial(symbol, weight);
    spoil(flips, symbol, index % values_);
  }
  return flips;
}

std::uint64_t Patterns::index_of(const Positions& symbols, std::uint64_t salt) const {
  const auto weight = static_cast<int>(symbols.size());
  const std::uint64_t places = binomial(this->symbols(), weight);
  return colex_rank(symbols) + mix(salt) % (count(weight) / places) * places;
}

Word Patterns::in_symbols(const Positions& symbols, Rng& rng) const {
  Word flips;
  for (const int symbol : symbols) spoil(flips, symbol, rng.next());
  return flips;
}

Word Patterns::random(int weight, Rng& rng) const {
  Positions chosen;
  while (std::ssize(chosen) < std::min(weight, symbols())) {
    const int symbol = rng.between(0, symbols() - 1);
    if (std::ranges::count(chosen, symbol) == 0) chosen.push_back(symbol);
  }
  return in_symbols(chosen, rng);
}

}  // namespace eccsim::block
