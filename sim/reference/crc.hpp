// Golden models of polynomial codes. They share no code and no table with the RTL.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace eccsim::crc {

/// `dividend` modulo `generator`, as polynomials over GF(2). The generator has its leading 1.
std::uint64_t remainder(std::uint64_t dividend, std::uint64_t generator);

/// The data, followed by the remainder of data * x^r, where r is the generator's degree.
std::uint64_t encode(std::uint64_t data, std::uint64_t generator);

/// Long division of any length, on strings of '0' and '1' with the highest power first.
struct Division {
  std::string remainder;                ///< One digit fewer than the generator.
  std::vector<std::size_t> subtracted;  ///< Where the generator's leading 1 stood in each step.
};

/// The generator must start with '1', and be no longer than the dividend.
Division divide(std::string dividend, std::string_view generator);

/// A CRC, by the parameters of the CRC catalogue.
struct Model {
  int width = 0;
  std::uint64_t poly = 0;  ///< Without its leading 1, never reflected.
  std::uint64_t init = 0;
  bool refin = false;
  bool refout = false;
  std::uint64_t xorout = 0;

  bool operator==(const Model&) const = default;
};

/// The CRC of a message that arrives in pieces.
class Register {
public:
  /// Throws std::invalid_argument unless the width is 1 to 64 and every value fits in it.
  explicit Register(const Model& model);

  /// Takes the low `bits` bits: from the lowest if the model reflects its input, else the highest.
  void add_word(std::uint64_t word, int bits);

  void add_bytes(std::string_view bytes);

  [[nodiscard]] std::uint64_t value() const;

private:
  Model model_;
  std::uint64_t state_ = 0;  // at the top of the word, whatever the width
};

}  // namespace eccsim::crc
