// The golden model of Polar(64,40) + CRC-16. It shares no code and no table with the RTL.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace eccsim::polar {

inline constexpr int kLength = 64;
inline constexpr int kDataBits = 24;
inline constexpr int kCrcBits = 16;
inline constexpr int kInfoBits = kDataBits + kCrcBits;
inline constexpr int kFrozenBits = kLength - kInfoBits;
inline constexpr int kRadius = 3;
inline constexpr int kRequiredDmin = 8;
inline constexpr std::uint32_t kDataMask = (1U << kDataBits) - 1;

/// Up is `v[i + 2^s] ^= v[i]`; down is `v[i] ^= v[i + 2^s]`.
enum class Direction : std::uint8_t { up, down };

/// One choice of code. `info_pos` places data bits 23..0, then CRC bits 15..0.
struct Code {
  Direction direction = Direction::up;
  std::array<int, kInfoBits> info_pos{};

  bool operator==(const Code&) const = default;
};

/// The code of the project's RTL.
Code default_code();

/// The positions that `info_pos` leaves, ascending.
/// Throws std::invalid_argument if an information position is repeated or outside 0..63.
std::array<int, kFrozenBits> frozen_positions(const Code& code);

/// CRC-16/XMODEM of the three bytes of `data`.
std::uint16_t crc16(std::uint32_t data);

std::uint64_t build_u(const Code& code, std::uint32_t data, std::uint16_t crc);

/// The butterfly. It is its own inverse.
std::uint64_t transform(Direction direction, std::uint64_t word);

int row_weight(Direction direction, int position);

/// The minimum distance of the polar code alone, without its CRC.
int dmin(const Code& code);

/// A word in the u domain, taken apart.
struct Fields {
  std::uint32_t data = 0;
  std::uint16_t crc = 0;
  std::uint32_t syndrome = 0;  ///< Bit k is the k-th frozen position.
};

struct Decoded {
  bool valid = false;
  std::uint32_t data = 0;  ///< 0 unless valid.

  bool operator==(const Decoded&) const = default;
};

/// Encodes and decodes one code. It is immutable, so threads may share it.
class Codec {
public:
  /// Throws std::invalid_argument as frozen_positions() does.
  explicit Codec(const Code& code = default_code());

  [[nodiscard]] const Code& code() const { return code_; }

  /// Only the low 24 bits of `data` count.
  [[nodiscard]] std::uint64_t encode(std::uint32_t data) const {
    return codewords_[0][data & 0xFF] ^ codewords_[1][(data >> 8) & 0xFF] ^
           codewords_[2][(data >> 16) & 0xFF];
  }

  /// Valid exactly when one polar codeword lies within distance 3 and its CRC matches.
  [[nodiscard]] Decoded decode(std::uint64_t rx) const {
    // Most words of a long run are far from any codeword, and one bit in the cache says so.
    const std::uint32_t syndrome = fields(rx).syndrome;
    const std::uint32_t index = hash(syndrome, kFilterBits);
    return (filter_[index / 64] >> index % 64 & 1) != 0 ? correct(rx, syndrome) : Decoded{};
  }

  /// The fields of `transform(rx)`, before any correction.
  [[nodiscard]] Fields fields(std::uint64_t rx) const {
    std::uint64_t packed = 0;
#pragma GCC unroll 8
    for (std::size_t byte = 0; byte < 8; ++byte)
      packed ^= packed_fields_[byte][rx >> (8 * byte) & 0xFF];
    return {.data = static_cast<std::uint32_t>(packed >> (kCrcBits + kFrozenBits)),
            .crc = static_cast<std::uint16_t>(packed >> kFrozenBits),
            .syndrome = static_cast<std::uint32_t>(packed & ((1U << kFrozenBits) - 1))};
  }

  /// The one pattern of up to 3 flips with this syndrome. Empty if there is none, or several.
  [[nodiscard]] std::optional<std::uint64_t> locate(std::uint32_t syndrome) const;

private:
  // A pattern of up to 3 flips. Positions count from 1, and 0 is no flip.
  struct Slot {
    std::uint32_t syndrome = 0;
    std::array<std::uint8_t, kRadius> positions{};
    std::uint8_t patterns = 0;  // with this syndrome: 0, 1, or 2 for several
  };

  static constexpr int kFilterBits = 20;

  static std::uint32_t hash(std::uint32_t syndrome, int bits) {
    return syndrome * 0x9E3779B1U >> (32 - bits);
  }

  [[nodiscard]] Decoded correct(std::uint64_t rx, std::uint32_t syndrome) const;
  [[nodiscard]] std::size_t slot_of(std::uint32_t syndrome) const;
  void add_pattern(int a, int b, int c);

  Code code_;
  // Both maps are linear, so a table for each input byte holds them whole.
  std::array<std::array<std::uint64_t, 256>, 3> codewords_{};
  std::array<std::array<std::uint64_t, 256>, 8> packed_fields_{};
  std::vector<Slot> slots_;
  std::vector<std::uint64_t> filter_;  // a bit for the hash of each slot's syndrome
};

}  // namespace eccsim::polar
