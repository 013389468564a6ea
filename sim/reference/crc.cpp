#include "crc.hpp"

#include <bit>
#include <stdexcept>

namespace eccsim::crc {
namespace {

int degree(std::uint64_t polynomial) { return 63 - std::countl_zero(polynomial); }

}  // namespace

std::uint64_t remainder(std::uint64_t dividend, std::uint64_t generator) {
  if (generator == 0) throw std::invalid_argument("the generator is 0");
  while (degree(dividend) >= degree(generator))
    dividend ^= generator << (degree(dividend) - degree(generator));
  return dividend;
}

std::uint64_t encode(std::uint64_t data, std::uint64_t generator) {
  if (generator == 0 || degree(data) + degree(generator) > 63) {
    throw std::invalid_argument("the generator is 0, or the codeword is longer than 64 bits");
  }
  const std::uint64_t shifted = data << degree(generator);
  return shifted | remainder(shifted, generator);
}

Division divide(std::string dividend, std::string_view generator) {
  if (!generator.starts_with('1') || generator.size() > dividend.size()) {
    throw std::invalid_argument("the generator must start with 1, and be no longer than the word");
  }
  Division division;
  const std::size_t steps = dividend.size() - generator.size() + 1;
  for (std::size_t at = 0; at < steps; ++at) {
    if (dividend[at] == '0') continue;
    division.subtracted.push_back(at);
    for (std::size_t i = 0; i < generator.size(); ++i)
      dividend[at + i] = dividend[at + i] == generator[i] ? '0' : '1';
  }
  division.remainder = dividend.substr(steps);
  return division;
}

Register::Register(const Model& model) : model_(model) {
  if (model.width < 1 || model.width > 64)
    throw std::invalid_argument("a CRC must be 1 to 64 bits wide");
  if (degree(model.poly | model.init | model.xorout) >= model.width) {
    throw std::invalid_argument("poly, init and xorout must fit in the CRC's width");
  }
  state_ = model.init << (64 - model.width);
}

void Register::add_word(std::uint64_t word, int bits) {
  const std::uint64_t poly = model_.poly << (64 - model_.width);
  for (int i = 0; i < bits; ++i) {
    const std::uint64_t incoming = word >> (model_.refin ? i : bits - 1 - i) & 1;
    state_ = state_ << 1 ^ poly * (state_ >> 63 ^ incoming);
  }
}

void Register::add_bytes(std::string_view bytes) {
  for (const char byte : bytes) add_word(static_cast<unsigned char>(byte), 8);
}

std::uint64_t Register::value() const {
  std::uint64_t crc = 0;
  for (int i = 0; i < model_.width; ++i) {
    crc |= (state_ >> (63 - i) & 1) << (model_.refout ? i : model_.width - 1 - i);
  }
  return crc ^ model_.xorout;
}

}  // namespace eccsim::crc
