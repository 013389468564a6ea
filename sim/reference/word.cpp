#include "word.hpp"

#include <bit>
#include <stdexcept>

namespace eccsim {

Word Word::unit(int position) {
  Word word;
  word.flip(position);
  return word;
}

Word Word::ones(int width) {
  Word word;
  word.set_limb(width / 64, (1ULL << width % 64) - 1);
  for (int i = width / 64 - 1; i >= 0; --i) word.set_limb(i, ~0ULL);
  return word;
}

void Word::set_limb(std::size_t i, std::uint64_t value) {
  if (i == 0) {
    low_ = value;
  } else if (i < limbs() || value != 0) {
    if (!high_) high_ = std::make_unique<std::vector<std::uint64_t>>();
    if (high_->size() < i) high_->resize(i);
    (*high_)[i - 1] = value;
    trim();
  }
}

int Word::weight() const {
  int ones = 0;
  for (std::size_t i = 0; i < limbs(); ++i) ones += std::popcount(limb(i));
  return ones;
}

int Word::bit_width() const {
  return static_cast<int>(64 * limbs()) - std::countl_zero(limb(limbs() - 1));
}

std::vector<int> Word::positions() const {
  std::vector<int> positions;
  for (std::size_t i = 0; i < limbs(); ++i) {
    for (std::uint64_t rest = limb(i); rest != 0; rest &= rest - 1)
      positions.push_back(static_cast<int>(64 * i) + std::countr_zero(rest));
  }
  return positions;
}

Word Word::gather(const std::vector<int>& positions) const {
  Word word;
  std::uint64_t bits = 0;
  for (std::size_t i = positions.size(); i-- > 0;) {
    bits = bits << 1 | (test(positions[i]) ? 1 : 0);
    if (i % 64 != 0) continue;
    word.set_limb(i / 64, bits);
    bits = 0;
  }
  return word;
}

// Both shifts fill the highest limb first, so that the result grows only once.
Word Word::operator<<(int shift) const {
  const int bits = shift % 64;
  Word word;
  for (std::size_t i = limbs() + 1; i-- > 0;) {
    const std::uint64_t carried = bits == 0 || i == 0 ? 0 : limb(i - 1) >> (64 - bits);
    word.set_limb(i + shift / 64, limb(i) << bits | carried);
  }
  return word;
}

Word Word::operator>>(int shift) const {
  const int bits = shift % 64;
  const auto skipped = static_cast<std::size_t>(shift / 64);
  Word word;
  for (std::size_t i = limbs(); i-- > skipped;)
    word.set_limb(i - skipped, limb(i) >> bits | (bits == 0 ? 0 : limb(i + 1) << (64 - bits)));
  return word;
}

bool Word::operator<(const Word& other) const {
  std::size_t i = std::max(limbs(), other.limbs()) - 1;
  while (i > 0 && limb(i) == other.limb(i)) --i;
  return limb(i) < other.limb(i);
}

void Word::refuse_narrowing() { throw std::out_of_range("a word does not fit in 64 bits"); }

bool Word::same_high(const Word& other) const {
  return high_ && other.high_ && *high_ == *other.high_;
}

void Word::copy_high(const Word& other) {
  if (high_ && other.high_) {
    *high_ = *other.high_;
  } else {
    high_ = other.high_ ? std::make_unique<std::vector<std::uint64_t>>(*other.high_) : nullptr;
  }
}

void Word::combine_high(const Word& other, char operation) {
  if (!high_) return copy_high(other);
  if (operation != '&' && limbs() < other.limbs()) high_->resize(other.limbs() - 1);
  for (std::size_t i = 1; i < limbs(); ++i) {
    std::uint64_t& own = (*high_)[i - 1];
    if (operation == '^') own ^= other.limb(i);
    if (operation == '|') own |= other.limb(i);
    if (operation == '&') own &= other.limb(i);
  }
  trim();
}

void Word::trim() {
  while (!high_->empty() && high_->back() == 0) high_->pop_back();
  if (high_->empty()) high_.reset();
}

}  // namespace eccsim
