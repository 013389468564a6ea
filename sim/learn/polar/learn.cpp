#include "learn/polar/learn.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "support/bits.hpp"
#include "support/text.hpp"

namespace eccsim::polar {
namespace {

constexpr std::uint16_t kPolynomial = 0x1021;

// Bit i of a column says whether data bit i takes part in that output bit.
using Column = std::uint32_t;
using InfoColumns = std::array<Column, kInfoBits>;  // in the order of Code::info_pos

// The ways in which a design may feed the data to its CRC register.
struct BitOrder {
  const char* fault;
  int exchange;  // XORed into the index of a bit within its byte
  bool bytes_reversed;
};

constexpr std::array kBitOrders = {
    BitOrder{"", 0, false},
    BitOrder{"takes the data in reversed bit order (a reflection): data[23] must go first", 7,
             true},
    BitOrder{"takes each byte in reversed bit order (input reflection): data[23] must go first", 7,
             false},
    BitOrder{"takes the bytes in reversed order: data[23] must go first", 0, true}};

std::uint16_t times_x(std::uint16_t value, std::uint16_t polynomial) {
  return static_cast<std::uint16_t>(value << 1 ^ ((value & 0x8000) != 0 ? polynomial : 0));
}

InfoColumns columns_for(std::uint16_t polynomial, const BitOrder& order) {
  InfoColumns columns{};
  std::uint16_t crc = polynomial;  // what the last bit to be shifted in adds
  for (int i = 0; i < kDataBits; ++i, crc = times_x(crc, polynomial)) {
    columns.at(kDataBits - 1 - i) = 1U << i;
    const int data_bit = (order.bytes_reversed ? 2 - i / 8 : i / 8) * 8 + (i % 8 ^ order.exchange);
    for (int k = 0; k < kCrcBits; ++k) columns.at(kInfoBits - 1 - k) |= (crc >> k & 1U) << data_bit;
  }
  return columns;
}

std::string info_bit_name(std::size_t k) {
  return k < kDataBits ? fmt::format("data bit {}", kDataBits - 1 - k)
                       : fmt::format("CRC bit {}", kInfoBits - 1 - k);
}

// The encoder's generator matrix in the u domain of one direction.
struct View {
  Direction direction;
  std::uint64_t constant;  // u for the payload 0
  std::array<Column, kLength> columns{};

  View(Direction chosen, std::span<const std::uint64_t> codewords)
      : direction(chosen), constant(transform(chosen, codewords[0])) {
    for (int i = 0; i < kDataBits; ++i) {
      const std::uint64_t u = transform(direction, codewords[1 + i]) ^ constant;
      for (const int position : positions_of(u)) columns.at(position) |= 1U << i;
    }
  }

  [[nodiscard]] std::vector<int> positions_with(Column column) const {
    std::vector<int> positions;
    for (int position = 0; position < kLength; ++position) {
      if (columns.at(position) == column) positions.push_back(position);
    }
    return positions;
  }

  // Whether u holds just these columns, in any order, and zeros.
  [[nodiscard]] bool holds(const InfoColumns& wanted) const {
    std::array<Column, kLength> padded{};
    std::ranges::copy(wanted, padded.begin());
    return std::ranges::is_permutation(columns, padded);
  }

  // `wanted` must have no two columns alike.
  [[nodiscard]] std::optional<Code> match(const InfoColumns& wanted) const {
    if (!holds(wanted)) return std::nullopt;
    Code code{.direction = direction};
    for (std::size_t k = 0; k < wanted.size(); ++k)
      code.info_pos.at(k) = positions_with(wanted.at(k)).at(0);
    return code;
  }

  // Under the right direction, most positions are zero or one data bit.
  [[nodiscard]] long plain_columns() const {
    return std::ranges::count_if(columns, [](Column column) { return std::popcount(column) <= 1; });
  }
};

std::uint16_t crc_of_zero(std::uint16_t initial) {
  for (int i = 0; i < kDataBits; ++i) initial = times_x(initial, kPolynomial);
  return initial;
}

// The linear part is right, but the payload 0 does not give the codeword 0.
Finding explain_constant(const Code& code, std::uint64_t constant) {
  std::uint64_t info = 0;
  for (const int position : code.info_pos) info = info << 1 | (constant >> position & 1);
  const auto crc = static_cast<std::uint16_t>(info);
  const std::uint64_t others = constant & ~build_u(code, 0, 0xFFFF);
  if (others != 0) {
    return {Cause::encoder,
            fmt::format(
                "for the payload 0, u has {} set: a frozen bit is not 0, or a data bit is inverted",
                bit_list(others))};
  }
  const auto said = [](const std::string& what) {
    return Finding{Cause::crc, "wrong CRC: " + what};
  };
  if (crc == 0xFFFF) return said("it has a final XOR of FFFF; there must be none");
  if (crc == (crc_of_zero(0xFFFF) ^ 0xFFFF))
    return said("it has the initial value FFFF and a final XOR of FFFF; both must be 0");
  std::uint16_t initial = 1;
  while (crc_of_zero(initial) != crc) ++initial;
  if (initial == 0xFFFF || initial == 0x1D0F)
    return said(fmt::format("its initial value is {:04X}; it must be 0", initial));
  return said(fmt::format(
      "it has the initial value {:04X} or a final XOR of {:04X}; both must be 0", initial, crc));
}

std::optional<Finding> explain_other_crc(const View& view) {
  for (const BitOrder& order : kBitOrders) {
    // The last data bit adds the polynomial itself, so only polynomials of that weight can fit.
    const int last_bit = (order.bytes_reversed ? 16 : 0) + order.exchange;
    const auto weight =
        std::ranges::count_if(view.columns, [&](Column c) { return (c >> last_bit & 1) != 0; }) - 1;
    for (unsigned value = 1; value <= 0xFFFF; ++value) {
      const auto polynomial = static_cast<std::uint16_t>(value);
      if (std::popcount(value) != weight || !view.holds(columns_for(polynomial, order))) continue;
      std::vector<std::string> faults;
      if (polynomial != kPolynomial)
        faults.push_back(fmt::format("uses the polynomial {:04X}, not 1021", polynomial));
      if (*order.fault != '\0') faults.emplace_back(order.fault);
      if (view.constant != 0) faults.emplace_back("has an initial value or a final XOR");
      return Finding{Cause::crc, fmt::format("wrong CRC: it {}", fmt::join(faults, ", and "))};
    }
  }
  return std::nullopt;
}

Finding explain_misfit(const View& view, const InfoColumns& wanted) {
  constexpr std::size_t kMostNamed = 4;
  if (std::ranges::count(view.columns, 0U) == kLength)
    return {Cause::encoder, "the codeword does not depend on data_in"};
  std::vector<std::string> faults;
  std::size_t data_faults = 0;
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    const auto positions = view.positions_with(wanted.at(k));
    if (positions.size() == 1) continue;
    data_faults += k < kDataBits ? 1 : 0;
    faults.push_back(info_bit_name(k) +
                     (positions.empty()
                          ? " is missing"
                          : fmt::format(" is at positions {}", fmt::join(positions, " and "))));
  }
  if (data_faults == 0 && faults.size() > kMostNamed) {
    if (auto other = explain_other_crc(view)) return *other;
    return {Cause::crc,
            "wrong CRC: the data bits are in place, but the rest of u is not their CRC-16 with "
            "polynomial 1021"};
  }
  if (faults.size() > kMostNamed) {
    return {Cause::encoder,
            "under neither direction does the butterfly give back the data bits: check its six "
            "stages, and that every data bit has a position"};
  }
  for (int position = 0; position < kLength; ++position) {
    const Column column = view.columns.at(position);
    if (column != 0 && std::ranges::count(wanted, column) == 0 && faults.size() <= kMostNamed) {
      faults.push_back(fmt::format("position {} is neither 0, a data bit nor a CRC bit", position));
    }
  }
  return {Cause::encoder, fmt::format("u is built wrongly: {}", fmt::join(faults, "; "))};
}

}  // namespace

std::vector<std::uint32_t> probe_payloads() {
  std::vector<std::uint32_t> payloads = {0};
  for (int i = 0; i < kDataBits; ++i) payloads.push_back(1U << i);
  payloads.insert(payloads.end(),
                  {0xABCDEF, 0xFFFFFF, 0x555555, 0xAAAAAA, 0x543210, 0x0F1E2D, 0xC3A596});
  return payloads;
}

Learned identify(std::span<const std::uint64_t> codewords) {
  const auto payloads = probe_payloads();
  for (std::size_t i = 0; i < payloads.size(); ++i) {
    std::uint64_t sum = codewords[0];
    for (const int position : positions_of(payloads[i]))
      sum ^= codewords[1 + position] ^ codewords[0];
    if (sum == codewords[i]) continue;
    return learn::broken(
        {Cause::encoder, fmt::format("the encoder is non-linear: {:06X} gives {:016X}, but its "
                                     "one-bit payloads add up to {:016X}; "
                                     "look for OR, AND or + where XOR belongs",
                                     payloads[i], codewords[i], sum)});
  }
  const InfoColumns wanted = columns_for(kPolynomial, kBitOrders[0]);
  const std::array views = {View(Direction::up, codewords), View(Direction::down, codewords)};
  for (const View& view : views) {
    const auto code = view.match(wanted);
    if (code && view.constant == 0) return *code;
    if (code) return learn::broken(explain_constant(*code, view.constant));
  }
  return learn::broken(
      explain_misfit(*std::ranges::max_element(views, {}, &View::plain_columns), wanted));
}

Finding check_partition(const Code& code) {
  try {
    frozen_positions(code);
  } catch (const std::invalid_argument& error) {
    return {Cause::code, error.what()};
  }
  return {};
}

Finding check_distance(const Code& code) {
  if (dmin(code) >= kRequiredDmin) return {};
  std::vector<int> weak;
  for (const int position : code.info_pos) {
    if (row_weight(code.direction, position) < kRequiredDmin) weak.push_back(position);
  }
  std::ranges::sort(weak);
  std::string message =
      fmt::format("dmin is {}, not {}: with direction {}, the weak positions are {}", dmin(code),
                  kRequiredDmin, name_of(code.direction), fmt::join(weak, ", "));
  const Code turned{code.direction == Direction::up ? Direction::down : Direction::up,
                    code.info_pos};
  if (dmin(turned) >= kRequiredDmin) {
    message += fmt::format("; the other direction ({}) would mend them", name_of(turned.direction));
  }
  return {Cause::code, message};
}

Finding compare_codes(const Code& found, const Code& expected) {
  if (found == expected) return {};
  std::string difference = fmt::format("its direction is {}, not {}", name_of(found.direction),
                                       name_of(expected.direction));
  if (found.direction == expected.direction) {
    const auto [got, wanted] = std::ranges::mismatch(found.info_pos, expected.info_pos);
    difference = fmt::format("{} is at position {}, not {}",
                             info_bit_name(static_cast<std::size_t>(got - found.info_pos.begin())),
                             *got, *wanted);
  }
  return {Cause::encoder, "the encoder has another code than the expected one: " + difference};
}

}  // namespace eccsim::polar
