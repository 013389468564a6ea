// The distance of a CRC at each length of message, where its codewords are too many to weigh.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace eccsim::analysis {

inline constexpr int kLongestCrcMessage = 131'072;

/// For the messages that are longer than those of the range before.
struct DistanceRange {
  int longest = 0;  ///< In message bits.
  int least =
      0;  ///< The distance is from `least` to `most`. They differ where a search hit its limit.
  int most = 0;
};

struct CrcDistances {
  std::vector<DistanceRange> ranges;  ///< Up to the message's length.
  std::vector<int> pattern;           ///< Unseen flips, as many as the last range's `most`.
  std::optional<std::uint64_t>
      count;  ///< Of all such patterns, if the distance is exact and that is feasible.
};

/// `poly` lacks its leading 1, and is odd. The limits are on steps, so the answer is the same
/// everywhere. Counts only if asked to.
CrcDistances crc_distances(int width, std::uint64_t poly, int message_bits, bool count);

}  // namespace eccsim::analysis
