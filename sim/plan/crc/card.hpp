// A CRC in a report, and as JSON.
#pragma once

#include "reference/crc.hpp"
#include "result/card.hpp"

namespace eccsim::crc {

inline constexpr const char* kCardKey = "crc_model";

struct Summary {
  Model model;
  bool whole = true;  ///< A step has neither init nor xorout.
  std::optional<std::string> name = {};
  std::string module = {};
  std::vector<std::string> lines = {};  ///< Of its ports, and how it takes its data.
  int data_bits = 0;
  std::optional<std::string> byte_order = {};  ///< "little" or "big", for a word of several bytes.

  /// Its name, or else its width and polynomial.
  [[nodiscard]] std::string title() const;
  [[nodiscard]] std::string parameters() const;
};

Card card_of(const Summary& crc);
Card card_from(const std::string& json);

}  // namespace eccsim::crc
