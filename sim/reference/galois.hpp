// Arithmetic in GF(2^m), by tables of logarithms. It shares no code and no table with any RTL.
#pragma once

#include <cstdint>
#include <vector>

namespace eccsim::galois {

/// A polynomial in alpha over GF(2): bit i is the coefficient of alpha^i. Addition is XOR.
using Element = std::uint16_t;

inline constexpr int kMostBits = 16;

/// Whether `poly`, with its leading 1, has a degree from 2 to 16 and x generates its field.
bool is_primitive(std::uint32_t poly);

/// It is immutable, so threads may share it. Each operand must be below 2^bits().
class Field {
public:
  /// Throws std::invalid_argument unless is_primitive(poly). Alpha is x, that is 2.
  explicit Field(std::uint32_t poly);

  [[nodiscard]] int bits() const { return bits_; }

  /// The number of elements other than 0, and so the order of alpha.
  [[nodiscard]] int order() const { return (1 << bits_) - 1; }

  /// Alpha to any power, a negative one too.
  [[nodiscard]] Element alpha_to(std::int64_t power) const {
    return powers_[power % order() + (power < 0 ? order() : 0)];
  }

  /// From 0 to order() - 1. `a` must not be 0.
  [[nodiscard]] int log(Element a) const { return logs_[a]; }
  /// Its inverse.
  [[nodiscard]] Element from_log(int log) const { return powers_[log]; }

  [[nodiscard]] Element multiply(Element a, Element b) const {
    return a == 0 || b == 0 ? 0 : powers_[logs_[a] + logs_[b]];
  }

  /// `b` must not be 0.
  [[nodiscard]] Element divide(Element a, Element b) const {
    return a == 0 ? 0 : powers_[logs_[a] + order() - logs_[b]];
  }

  /// The sum of a, a^2, a^4 and so on, which is 0 or 1.
  [[nodiscard]] bool trace(Element a) const;

private:
  int bits_;
  std::vector<Element> powers_;  // two periods, so that a sum of two logarithms is an index
  std::vector<std::uint16_t> logs_;
};

}  // namespace eccsim::galois
