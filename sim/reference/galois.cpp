#include "galois.hpp"

#include <bit>
#include <stdexcept>

namespace eccsim::galois {
namespace {

int degree_of(std::uint32_t poly) { return static_cast<int>(std::bit_width(poly)) - 1; }

std::uint32_t times_x(std::uint32_t a, std::uint32_t poly) {
  return a << 1 >= std::bit_floor(poly) ? a << 1 ^ poly : a << 1;
}

}  // namespace

bool is_primitive(std::uint32_t poly) {
  if (degree_of(poly) < 2 || degree_of(poly) > kMostBits || poly % 2 == 0) return false;
  std::uint32_t period = 1;
  for (std::uint32_t power = 2; power != 1; power = times_x(power, poly)) ++period;
  return period == std::bit_floor(poly) - 1;
}

Field::Field(std::uint32_t poly) : bits_(degree_of(poly)) {
  if (!is_primitive(poly))
    throw std::invalid_argument("a field needs a primitive polynomial, of a degree from 2 to 16");
  logs_.resize(std::size_t{1} << bits_);
  std::uint32_t power = 1;
  for (int i = 0; i < 2 * order(); ++i, power = times_x(power, poly)) {
    powers_.push_back(static_cast<Element>(power));
    logs_[power] = static_cast<std::uint16_t>(i % order());
  }
}

bool Field::trace(Element a) const {
  Element sum = 0;
  for (int i = 0; i < bits_; ++i, a = multiply(a, a)) sum ^= a;
  return sum != 0;
}

}  // namespace eccsim::galois
