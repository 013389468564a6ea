// A block code in a report, and as JSON.
#pragma once

#include "result/card.hpp"

namespace eccsim::block {

inline constexpr const char* kCardKey = "block_code";

/// What the decoder did with one error more than it promises to flag.
struct Beyond {
  std::uint64_t patterns = 0;
  bool sampled = false;
  std::uint64_t flagged = 0;       ///< As uncorrectable.
  std::uint64_t miscorrected = 0;  ///< Taken for a smaller error, and the data is wrong.
  std::uint64_t silent = 0;        ///< No flag rose and nothing was changed, and the data is wrong.
  std::uint64_t harmless = 0;      ///< Not flagged, and the data is right.
};

struct Summary {
  std::string encoder;
  std::string decoder;
  std::vector<std::string> ports = {};  ///< A line for each module.
  int n = 0;                            ///< Without the padding.
  int k = 0;
  int symbol_bits = 1;
  int lanes = 1;
  int dmin = 0;
  bool dmin_exact = true;  ///< Or else it is a lower bound.
  int corrects = 0;
  int detects = 0;
  std::string promise_source = {};
  Word offset = {};
  Word padding = {};
  std::vector<Word> columns = {};  ///< Of the parity-check matrix, one for each position.
  bool zeros_is_codeword = false;
  bool ones_is_codeword = false;
  std::optional<Beyond> beyond = {};

  /// "(72,64,4)".
  [[nodiscard]] std::string shape() const;
};

Card card_of(const Summary& code);
Card card_from(const std::string& json);

}  // namespace eccsim::block
