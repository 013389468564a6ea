// What the reports show of the code that was checked. Its family writes it.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "reference/word.hpp"

namespace eccsim {

/// A row of labelled boxes, one for each position of a word.
struct PositionMap {
  enum class Kind : std::uint8_t { constant, data, check };
  struct Position {
    std::string label = "0";
    Kind kind = Kind::constant;
    bool marked = false;
  };

  std::vector<Position> positions;
  std::string caption;
};

struct CheckMatrix {
  std::vector<Word> columns;  ///< One for each position.
  Word padding;
};

struct Card {
  std::string key;            ///< In a JSON result,
  std::string json = "null";  ///< and its value there.

  std::string heading = {};
  std::vector<std::string> lines = {};
  bool printed = true;        ///< Whether a terminal shows the lines, as a page does.
  std::string shape = "-";    ///< For a row of a table: "(72,64,4)",
  std::string promise = {};   ///< and "corrects 1, detects 2".
  std::string identity = {};  ///< Shards of one run agree on it.
  std::optional<PositionMap> map = {};
  std::optional<CheckMatrix> matrix = {};

  /// For an analysis: sentences, and figures by their JSON keys.
  std::vector<std::string> findings = {};
  std::map<std::string, int> figures = {};

  std::string file = {};  ///< What --save-code writes, if anything.

  [[nodiscard]] bool blank() const { return json == "null"; }
};

/// Makes a family's card again from its JSON, by its key. Throws Error, or what the parser does.
using CardReaders = std::map<std::string, std::function<Card(const std::string& json)>>;

}  // namespace eccsim
