// Every column of a Hsiao code has odd weight. One flip then gives a syndrome of odd weight, and
// two give one of even weight that is not 0.
#include <algorithm>
#include <set>
#include <utility>

#include "generate/generate.hpp"
#include "support/bits.hpp"

namespace eccsim::generate {
namespace {

using Columns = std::set<std::uint64_t>;

// Moves a 1 from the heaviest row to the lightest, in some column where that gives an unused one.
// Such a column exists for as long as those rows differ by more than 1.
void balance(Columns& columns, int rows) {
  for (;;) {
    std::vector<int> weights(rows);
    for (const std::uint64_t column : columns) {
      for (const int row : positions_of(column)) ++weights[row];
    }
    const auto [lightest, heaviest] = std::ranges::minmax_element(weights);
    if (*heaviest - *lightest <= 1) return;
    const std::uint64_t from = bit(static_cast<int>(heaviest - weights.begin()));
    const std::uint64_t both = from | bit(static_cast<int>(lightest - weights.begin()));
    const std::uint64_t moved = *std::ranges::find_if(columns, [&](std::uint64_t column) {
      return (column & both) == from && !columns.contains(column ^ both);
    });
    columns.erase(moved);
    columns.insert(moved ^ both);
  }
}

// All zeros has the mask as its syndrome, and all ones has that plus every column.
std::uint64_t inverting_mask(const std::vector<std::uint64_t>& columns, int checks) {
  std::uint64_t all = low_bits(checks);
  for (const std::uint64_t column : columns) all ^= column;
  const auto is_uncorrectable = [&](std::uint64_t syndrome) {
    return std::popcount(syndrome) > 1 && std::ranges::count(columns, syndrome) == 0;
  };
  std::uint64_t mask = 1;
  while (std::popcount(mask) % 2 != 0 || !is_uncorrectable(mask) || !is_uncorrectable(mask ^ all))
    ++mask;
  return mask;
}

}  // namespace

linear::Code hsiao_code(int data_bits, bool invert) {
  int checks = 3;
  while (std::cmp_less(bit(checks - 1), data_bits + checks)) ++checks;
  std::vector<std::uint64_t> columns;
  for (int weight = 3; std::ssize(columns) < data_bits; weight += 2) {
    Columns own;
    for (std::uint64_t column = low_bits(weight);
         column < bit(checks) && std::cmp_less(columns.size() + own.size(), data_bits);
         column = next_pattern(column))
      own.insert(column);
    balance(own, checks);
    columns.insert(columns.end(), own.begin(), own.end());
  }
  std::vector<Word> rows(data_bits);
  for (int i = 0; i < data_bits; ++i) rows[i] = Word::unit(i) | Word(columns[i]) << data_bits;
  return {rows, data_bits + checks,
          Word(invert ? inverting_mask(columns, checks) : 0) << data_bits};
}

}  // namespace eccsim::generate
