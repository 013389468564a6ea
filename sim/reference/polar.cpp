#include "polar.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <string>

namespace eccsim::polar {
namespace {

constexpr int kSlotBits = 17;

constexpr std::uint64_t unit(int position) { return std::uint64_t{1} << position; }

std::uint64_t flips_at(const std::array<std::uint8_t, kRadius>& positions) {
  std::uint64_t flips = 0;
  for (const int position : positions) flips |= position == 0 ? 0 : unit(position - 1);
  return flips;
}

// {data, crc, syndrome} in one word, so that one XOR adds all three.
std::uint64_t pack_fields(const Code& code, std::uint64_t u) {
  std::uint64_t packed = 0;
  for (const int position : code.info_pos) packed = packed << 1 | (u >> position & 1);
  const auto frozen = frozen_positions(code);
  for (int k = kFrozenBits - 1; k >= 0; --k) packed = packed << 1 | (u >> frozen[k] & 1);
  return packed;
}

}  // namespace

Code default_code() {
  Code code;
  std::size_t count = 0;
  for (unsigned position = 2; position < kLength; ++position) {
    if (std::popcount(position) <= 3) code.info_pos[count++] = static_cast<int>(position);
  }
  return code;
}

std::array<int, kFrozenBits> frozen_positions(const Code& code) {
  std::uint64_t used = 0;
  for (const int position : code.info_pos) {
    const auto refuse = [position](const char* why) {
      throw std::invalid_argument("information position " + std::to_string(position) + why);
    };
    if (position < 0 || position >= kLength) refuse(" is outside 0..63");
    if ((used & unit(position)) != 0) refuse(" is repeated");
    used |= unit(position);
  }
  std::array<int, kFrozenBits> frozen{};
  std::size_t count = 0;
  for (int position = 0; position < kLength; ++position) {
    if ((used & unit(position)) == 0) frozen[count++] = position;
  }
  return frozen;
}

std::uint16_t crc16(std::uint32_t data) {
  constexpr std::uint64_t kGenerator = 0x11021;
  std::uint64_t dividend = std::uint64_t{data & kDataMask} << kCrcBits;
  for (int shift = kDataBits - 1; shift >= 0; --shift) {
    if ((dividend & unit(shift + kCrcBits)) != 0) dividend ^= kGenerator << shift;
  }
  return static_cast<std::uint16_t>(dividend);
}

std::uint64_t build_u(const Code& code, std::uint32_t data, std::uint16_t crc) {
  const std::uint64_t info = std::uint64_t{data} << kCrcBits | crc;
  std::uint64_t u = 0;
  for (int k = 0; k < kInfoBits; ++k) u |= (info >> (kInfoBits - 1 - k) & 1) << code.info_pos[k];
  return u;
}

std::uint64_t transform(Direction direction, std::uint64_t word) {
  for (int step = 1; step < kLength; step *= 2) {
    for (int low = 0; low < kLength; ++low) {
      if ((low & step) != 0) continue;
      const int from = direction == Direction::up ? low : low + step;
      word ^= (word >> from & 1) << (from ^ step);
    }
  }
  return word;
}

int row_weight(Direction direction, int position) {
  return std::popcount(transform(direction, unit(position)));
}

int dmin(const Code& code) {
  // No sum of rows of this transform is lighter than the lightest row in it.
  int lightest = kLength;
  for (const int position : code.info_pos) {
    lightest = std::min(lightest, row_weight(code.direction, position));
  }
  return lightest;
}

Codec::Codec(const Code& code)
    : code_(code), slots_(unit(kSlotBits)), filter_(unit(kFilterBits) / 64) {
  frozen_positions(code);
  for (std::uint32_t value = 0; value < 256; ++value) {
    for (std::size_t byte = 0; byte < codewords_.size(); ++byte) {
      const std::uint32_t data = value << (8 * byte);
      codewords_[byte][value] = transform(code.direction, build_u(code, data, crc16(data)));
    }
    for (std::size_t byte = 0; byte < packed_fields_.size(); ++byte) {
      packed_fields_[byte][value] =
          pack_fields(code, transform(code.direction, std::uint64_t{value} << (8 * byte)));
    }
  }
  add_pattern(0, 0, 0);
  for (int a = 1; a <= kLength; ++a) {
    add_pattern(a, 0, 0);
    for (int b = 1; b < a; ++b) {
      for (int c = 0; c < b; ++c) add_pattern(a, b, c);
    }
  }
}

std::size_t Codec::slot_of(std::uint32_t syndrome) const {
  std::size_t slot = hash(syndrome, kSlotBits);
  while (slots_[slot].patterns != 0 && slots_[slot].syndrome != syndrome) {
    slot = (slot + 1) & (unit(kSlotBits) - 1);
  }
  return slot;
}

void Codec::add_pattern(int a, int b, int c) {
  const std::array positions = {static_cast<std::uint8_t>(a), static_cast<std::uint8_t>(b),
                                static_cast<std::uint8_t>(c)};
  const std::uint32_t syndrome = fields(flips_at(positions)).syndrome;
  Slot& slot = slots_[slot_of(syndrome)];
  slot = {syndrome, positions, static_cast<std::uint8_t>(slot.patterns == 0 ? 1 : 2)};
  const std::uint32_t index = hash(syndrome, kFilterBits);
  filter_[index / 64] |= std::uint64_t{1} << index % 64;
}

std::optional<std::uint64_t> Codec::locate(std::uint32_t syndrome) const {
  const Slot& slot = slots_[slot_of(syndrome)];
  if (slot.patterns != 1) return std::nullopt;
  return flips_at(slot.positions);
}

Decoded Codec::correct(std::uint64_t rx, std::uint32_t syndrome) const {
  const auto flips = locate(syndrome);
  if (!flips) return {};
  const std::uint64_t corrected = rx ^ *flips;
  const std::uint32_t data = fields(corrected).data;
  // The frozen bits are now zero, so only the CRC can differ from that of encode(data).
  if (encode(data) != corrected) return {};
  return {.valid = true, .data = data};
}

}  // namespace eccsim::polar
