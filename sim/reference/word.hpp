// A word of any number of bits.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace eccsim {

/// It has no width of its own: all bits above the highest 1 are 0. A word that fits in 64 bits
/// needs no memory apart from itself, and costs little more than a plain number.
class Word {
public:
  Word() = default;
  Word(std::uint64_t value) : low_(value) {}
  Word(const Word& other) : low_(other.low_) {
    if (other.high_) [[unlikely]]
      copy_high(other);
  }
  Word(Word&&) noexcept = default;
  Word& operator=(const Word& other) {
    low_ = other.low_;
    if (high_ || other.high_) [[unlikely]]
      copy_high(other);
    return *this;
  }
  Word& operator=(Word&&) noexcept = default;
  Word& operator=(std::uint64_t value) {
    low_ = value;
    if (high_) [[unlikely]]
      high_.reset();
    return *this;
  }
  ~Word() = default;

  /// Sets several words to 0, with one test for all their memory.
  template <class... Words>
  static void clear(Words&... words) {
    if ((reinterpret_cast<std::uintptr_t>(words.high_.get()) | ...) != 0) [[unlikely]]
      (words.high_.reset(), ...);
    ((words.low_ = 0), ...);
  }

  static Word unit(int position);
  static Word ones(int width);

  /// Bits 64 i to 64 i + 63.
  [[nodiscard]] std::uint64_t limb(std::size_t i) const {
    return i == 0 ? low_ : (i < limbs() ? (*high_)[i - 1] : 0);
  }
  [[nodiscard]] std::size_t limbs() const { return high_ ? high_->size() + 1 : 1; }
  void set_limb(std::size_t i, std::uint64_t value);

  /// Throws std::out_of_range if it does not fit.
  [[nodiscard]] std::uint64_t narrow() const {
    if (high_) [[unlikely]]
      refuse_narrowing();
    return low_;
  }

  [[nodiscard]] bool any() const { return low_ != 0 || high_; }
  [[nodiscard]] bool test(int position) const {
    return (limb(position / 64) >> position % 64 & 1) != 0;
  }
  void flip(int position) { set_limb(position / 64, limb(position / 64) ^ 1ULL << position % 64); }

  [[nodiscard]] int weight() const;
  [[nodiscard]] int bit_width() const;               ///< One more than the highest position of a 1.
  [[nodiscard]] std::vector<int> positions() const;  ///< Of the ones, ascending.
  [[nodiscard]] Word slice(int lowest, int width) const { return (*this >> lowest) & ones(width); }

  /// Bit i of the result is bit `positions[i]`.
  [[nodiscard]] Word gather(const std::vector<int>& positions) const;

  Word& operator^=(const Word& other) {
    low_ ^= other.low_;
    if (other.high_) [[unlikely]]
      combine_high(other, '^');
    return *this;
  }
  Word& operator|=(const Word& other) {
    low_ |= other.low_;
    if (other.high_) [[unlikely]]
      combine_high(other, '|');
    return *this;
  }
  Word& operator&=(const Word& other) {
    low_ &= other.low_;
    if (high_) [[unlikely]]
      combine_high(other, '&');
    return *this;
  }
  friend Word operator^(Word a, const Word& b) { return std::move(a ^= b); }
  friend Word operator|(Word a, const Word& b) { return std::move(a |= b); }
  friend Word operator&(Word a, const Word& b) { return std::move(a &= b); }
  Word operator<<(int shift) const;
  Word operator>>(int shift) const;

  /// This word with the ones of `other` cleared.
  [[nodiscard]] Word without(const Word& other) const { return *this ^ (*this & other); }

  bool operator==(const Word& other) const {
    return low_ == other.low_ && (high_ == other.high_ || same_high(other));
  }
  bool operator<(const Word& other) const;

private:
  [[noreturn]] static void refuse_narrowing();
  [[nodiscard]] bool same_high(const Word& other) const;
  void copy_high(const Word& other);
  void combine_high(const Word& other, char operation);
  void trim();

  std::uint64_t low_ = 0;
  std::unique_ptr<std::vector<std::uint64_t>> high_;  // null, or its last limb is not 0
};

}  // namespace eccsim
