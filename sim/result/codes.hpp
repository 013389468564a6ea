// What a report shows of the code that was checked.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reference/word.hpp"

namespace eccsim {

struct PolarCard {
  struct Position {
    std::string label = "0";  ///< Such as "d23" or "c0".
    bool weak = false;
  };

  std::string direction;
  std::vector<int> info_pos;
  int dmin = 0;
  std::string origin = {};               ///< "built-in", "learned" or "given".
  std::vector<Position> positions = {};  ///< Of u. They are not stored.
};

/// What the decoder did with one error more than it promises to flag.
struct Beyond {
  std::uint64_t patterns = 0;
  bool sampled = false;
  std::uint64_t flagged = 0;       ///< As uncorrectable.
  std::uint64_t miscorrected = 0;  ///< Taken for a smaller error, and the data is wrong.
  std::uint64_t silent = 0;        ///< No flag rose and nothing was changed, and the data is wrong.
  std::uint64_t harmless = 0;      ///< Not flagged, and the data is right.
};

struct BlockCard {
  std::string encoder;
  std::string decoder;
  std::vector<std::string> ports = {};  ///< A line for each module.
  int n = 0;                            ///< Without the padding.
  int k = 0;
  int symbol_bits = 1;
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
  [[nodiscard]] std::string shape() const {
    return "(" + std::to_string(n) + "," + std::to_string(k) + "," + (dmin_exact ? "" : ">=") +
           std::to_string(dmin) + ")";
  }
};

struct CrcCard {
  std::string module;
  std::vector<std::string> lines = {};  ///< Of its ports, and how it takes its data.
  std::optional<std::string> name = {};
  int width = 0;
  std::uint64_t poly = 0;
  std::optional<std::uint64_t> init = {};  ///< A step has neither this nor xorout.
  std::optional<std::uint64_t> xorout = {};
  bool refin = false;
  bool refout = false;
  int data_bits = 0;
  std::optional<std::string> byte_order = {};  ///< "little" or "big", for a word of several bytes.

  /// Its name, or else its width and polynomial.
  [[nodiscard]] std::string title() const;
  [[nodiscard]] std::string parameters() const;

  /// The `eccsim crc` command that computes the same.
  [[nodiscard]] std::string command() const;
};

}  // namespace eccsim
