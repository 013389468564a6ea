#include "linear.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace eccsim::linear {
namespace {

constexpr int kNibble = 4;

std::vector<int> find_data_positions(const std::vector<Word>& rows, int length) {
  const auto count = static_cast<int>(rows.size());
  constexpr int kNone = -1;
  constexpr int kSeveral = -2;
  std::vector<int> owner(length, kNone);
  for (int i = 0; i < count; ++i) {
    for (const int position : rows[i].positions())
      owner[position] = owner[position] == kNone ? i : kSeveral;
  }
  std::vector<int> positions(count);
  std::iota(positions.begin(), positions.end(), 0);
  if (const auto run = std::search(owner.begin(), owner.end(), positions.begin(), positions.end());
      run != owner.end()) {
    std::iota(positions.begin(), positions.end(), run - owner.begin());
    return positions;
  }
  std::ranges::fill(positions, kNone);
  for (int position = 0; position < length; ++position) {
    if (owner[position] >= 0) positions[owner[position]] = position;
  }
  return std::ranges::count(positions, kNone) == 0 ? positions : std::vector<int>();
}

}  // namespace

std::pair<Word, Word> Span::reduce(Word word, Word tag) const {
  for (const Entry& entry : entries_) {
    if (!word.test(entry.pivot)) continue;
    word ^= entry.word;
    tag ^= entry.tag;
  }
  return {std::move(word), std::move(tag)};
}

std::optional<Word> Span::add(const Word& word, const Word& tag) {
  auto [rest, tags] = reduce(word, tag);
  if (!rest.any()) return std::move(tags);
  entries_.push_back({rest.bit_width() - 1, std::move(rest), std::move(tags)});
  return std::nullopt;
}

Code::Code(std::vector<Word> rows, int length, Word offset)
    : rows_(std::move(rows)), length_(length), offset_(std::move(offset)) {
  if (rows_.empty() || (varying() | offset_).bit_width() > length)
    throw std::invalid_argument("a code needs a row, and every word must fit in its length");
  const std::size_t limbs = (length + 63) / 64;
  sums_.resize((rows_.size() + kNibble - 1) / kNibble * 16 * limbs);
  for (std::size_t entry = 0; entry * limbs < sums_.size(); ++entry) {
    for (std::size_t i = 0, row = entry / 16 * kNibble; i < kNibble && row < rows_.size();
         ++i, ++row) {
      for (std::size_t limb = 0; (entry >> i & 1) != 0 && limb < limbs; ++limb)
        sums_[entry * limbs + limb] ^= rows_[row].limb(limb);
    }
  }

  data_positions_ = find_data_positions(rows_, length);
  pivots_ = data_positions_;
  for (int i = 0; i < data_bits() && data_positions_.empty(); ++i) {
    if (auto twin = span_.add(rows_[i], Word::unit(i)); twin && !collision_)
      collision_ = std::move(twin);
  }
  for (std::size_t i = 0; i < span_.size(); ++i) pivots_.push_back(span_.pivot(i));
  std::vector<int> checks(length);
  std::iota(checks.begin(), checks.end(), 0);
  Word taken;
  for (const int pivot : pivots_) taken.flip(pivot);
  std::erase_if(checks, [&](int position) { return taken.test(position); });
  check_bits_ = static_cast<int>(checks.size());
  columns_.resize(length);
  for (int i = 0; i < check_bits_; ++i) columns_[checks[i]] = Word::unit(i);
  for (std::size_t i = 0; i < pivots_.size(); ++i) {
    const Word rest =
        data_positions_.empty() ? span_.reduce(Word::unit(pivots_[i])).first : rows_[i];
    columns_[pivots_[i]] = rest.gather(checks);
  }
}

Word Code::encode(const Word& data) const {
  if (data.bit_width() > data_bits()) throw std::invalid_argument("the payload is too wide");
  const std::size_t limbs = (length_ + 63) / 64;
  const std::size_t nibbles = sums_.size() / limbs / 16;
  Word word;
  for (std::size_t limb = limbs; limb-- > 0;) {
    std::uint64_t sum = offset_.limb(limb);
    for (std::size_t i = 0; i < nibbles; ++i)
      sum ^= sums_[(i * 16 + (data.limb(i / 16) >> (i % 16 * kNibble) & 15)) * limbs + limb];
    word.set_limb(limb, sum);
  }
  return word;
}

Word Code::data_of(const Word& word) const {
  return data_positions_.empty() ? span_.reduce(word ^ offset_).second
                                 : (word ^ offset_).gather(data_positions_);
}

Word Code::syndrome(const Word& rx) const {
  Word sum;
  for (const int position : (rx ^ offset_).positions()) sum ^= columns_.at(position);
  return sum;
}

std::optional<Word> Code::locate(const Word& rx, int radius, int symbol_bits) const {
  const Word target = syndrome(rx);
  Span span;
  const auto search = [&](const auto& self, int from, int left) -> std::optional<Word> {
    if (left == 0) {
      auto [rest, flips] = span.reduce(target);
      return rest.any() ? std::nullopt : std::optional(std::move(flips));
    }
    for (const std::size_t size = span.size(); from < length_; from += symbol_bits) {
      for (int i = from; i < std::min(length_, from + symbol_bits); ++i)
        span.add(columns_[i], Word::unit(i));
      auto flips = self(self, from + symbol_bits, left - 1);
      span.truncate(size);
      if (flips) return flips;
    }
    return std::nullopt;
  };
  for (int weight = 0; weight <= radius; ++weight) {
    if (auto flips = search(search, 0, weight)) return flips;
  }
  return std::nullopt;
}

Word Code::varying() const {
  Word any;
  for (const Word& row : rows_) any |= row;
  return any;
}

int symbol_weight(const Word& word, int symbol_bits) {
  if (symbol_bits == 1) return word.weight();
  int weight = 0;
  int last = -1;
  for (const int position : word.positions())
    weight += std::exchange(last, position / symbol_bits) != position / symbol_bits ? 1 : 0;
  return weight;
}

int rank(const std::vector<Word>& words) {
  Span span;
  for (const Word& word : words) span.add(word, {});
  return static_cast<int>(span.size());
}

}  // namespace eccsim::linear
