// Exact properties of a linear code and its decoder. Nothing here is sampled.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/crc_distance.hpp"
#include "reference/linear.hpp"
#include "reference/stream.hpp"

namespace eccsim::analysis {

/// The most bits, of data or else of check, whose every value we enumerate.
inline constexpr int kMostEnumerated = 24;
inline constexpr int kLongestCrcWord = 2048;

/// A whole number of any size.
struct Count {
  std::string digits = "0";

  [[nodiscard]] long double value() const { return std::stold(digits); }
  bool operator==(const Count&) const = default;
};

/// What becomes of the error patterns with one number of flips.
struct Fates {
  Count corrected;
  Count rejected;
  Count wrong;
};

struct Bursts {
  Count patterns;
  Count undetected;
};

/// A smallest error that is accepted with wrong data.
struct Fooling {
  Word flips;
  Word data_error;  ///< XORed into the data by it.
};

struct Probabilities {
  long double correct = 0;
  long double reject = 0;
  long double wrong = 0;
};

struct Analysis {
  int length = 0;
  int data_bits = 0;
  int radius = 0;
  int dmin = 0;
  /// If more than 1, `dmin`, `radius`, `weights` and `by_flips` count symbols of so many bits.
  int symbol_bits = 1;
  bool dmin_designed = false;    ///< Of a BCH code, whose true distance may be more.
  std::map<int, Count> weights;  ///< Without the weights that no codeword has.
  std::vector<Fates> by_flips;   ///< From 0 flips to `length`.
  std::map<int, Bursts> bursts;  ///< By length; for a CRC only.
  std::optional<Fooling> fooling;
  std::vector<DistanceRange> distances;  ///< For a CRC. If the last is a bound, so is `dmin`.

  [[nodiscard]] bool dmin_exact() const {
    return !dmin_designed && (distances.empty() || distances.back().most == dmin);
  }

  /// On a binary symmetric channel. Each is a sum of positive terms, so even a tiny one is
  /// accurate. A wrong symbol is taken to have each wrong value alike.
  [[nodiscard]] Probabilities on_bsc(long double p) const;
};

/// For a decoder that accepts just the words within `radius` of a codeword. Needs dmin above twice
/// the radius. Without a radius, only the weights are found. `padding` is left out. Throws Error
/// if the code has more than kMostEnumerated bits both of data and of check.
Analysis analyze_linear(const linear::Code& code, std::optional<int> radius,
                        const Word& padding = {});

/// For a decoder that corrects just t errors. Past the limits, it gives only the distance.
Analysis analyze_stream(const stream::Codec& codec);

/// `generator` is binary, with its leading 1. Past the limits above, it gives only the
/// distances, a lightest pattern and perhaps their count. Throws Error past 64 bits of CRC.
Analysis analyze_crc(const std::string& generator, int data_bits);

}  // namespace eccsim::analysis
