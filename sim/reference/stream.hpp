// Golden models of Reed-Solomon and binary BCH codes. They share no code and no table with any RTL.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "galois.hpp"

namespace eccsim::stream {

/// In sending order: the highest degree first, so the data and then the parity.
using Symbols = std::vector<galois::Element>;

/// The words of n symbols that have the roots alpha^(spacing * (first_root + j)), j = 0, 1, ...
/// It has as many of those as n - k parity symbols can give. A short n omits leading zeros.
struct Code {
  int n = 0;
  int k = 0;
  int symbol = 0;          ///< Bits: 1 for BCH, and the degree of `poly` for Reed-Solomon.
  std::uint32_t poly = 0;  ///< Of the field, with its leading 1.
  int first_root = 0;
  int spacing = 1;
  /// What is sent for 1, alpha, alpha^2 and so on. It is empty if symbols are sent as they are.
  Symbols basis = {};

  bool operator==(const Code&) const = default;
};

/// The `Code::basis` that is dual to the powers of alpha^power. Its top bit is the trace.
Symbols dual_basis(const galois::Field& field, int power);

struct Standard {
  std::string_view name;
  Code code;
};

/// DVB, G.709, CCSDS in both bases, and KR4 and KP4 of IEEE 802.3.
const std::vector<Standard>& standards();

struct Correction {
  Symbols codeword;
  int errors = 0;  ///< The symbols that were changed, other than erased ones.
};

/// It is immutable, so threads may share it. A word of the wrong length, a symbol that is too wide
/// and a position outside the word throw std::invalid_argument.
class Codec {
public:
  /// Throws std::invalid_argument, with the reason, if there is no such code.
  explicit Codec(Code code);

  [[nodiscard]] const Code& code() const { return code_; }

  /// The roots in a row. Any word with 2 * errors + erasures <= roots() is corrected.
  [[nodiscard]] int roots() const { return roots_; }
  [[nodiscard]] int t() const { return roots_ / 2; }

  /// Highest degree first, with its leading 1, and never in `Code::basis`.
  [[nodiscard]] const Symbols& generator() const { return generator_; }

  [[nodiscard]] Symbols encode(std::span<const galois::Element> data) const;

  /// The word at each of the roots(). They are all 0 only for a codeword.
  [[nodiscard]] Symbols syndromes(std::span<const galois::Element> word) const;

  /// The one codeword with 2 * errors + erasures <= roots(), if there is one. An erasure is an
  /// index into `word`; a repeated one counts once.
  [[nodiscard]] std::optional<Correction> decode(std::span<const galois::Element> word,
                                                 std::span<const int> erasures = {}) const;

private:
  void make_generator();
  void make_basis();
  void make_multiples();
  /// Long division by the generator, in place. The last n - k symbols are then the remainder.
  void divide(Symbols& word) const;
  [[nodiscard]] std::vector<int> places_of(const Symbols& locator) const;
  [[nodiscard]] Symbols from_wire(std::span<const galois::Element> word, int size) const;

  /// (alpha^spacing)^power
  [[nodiscard]] galois::Element root(std::int64_t power) const;

  Code code_;
  galois::Field field_;
  int roots_ = 0;
  Symbols generator_;
  // The generator without its leading 1, times each low byte of a symbol, and each high byte.
  Symbols low_multiples_;
  Symbols high_multiples_;
  Symbols to_wire_;  // by element
  Symbols from_wire_;
};

}  // namespace eccsim::stream
