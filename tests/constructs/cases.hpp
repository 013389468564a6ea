// Small pieces of VHDL, each about one construct. Each has two inputs of 40 bits, `a` and `b`.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace eccsim::constructs {

/// How a function gets its operands: both variable, the left or the right constant, both constant.
inline constexpr std::string_view kModes = "vlrc";
inline constexpr int kOperandBits = 40;
inline constexpr int kDigestBits = 16;

struct Case {
  std::string about;    ///< The construct that is to blame if it differs.
  std::string context;  ///< Design units and clauses ahead of its entity. @ is the entity's name.
  std::string body;  ///< Declarations, `begin` and statements: of a function, or an architecture.
  bool is_function = true;
  std::string modes = std::string(kModes);
  bool is_costly = false;  ///< Yosys is slow on it, so it gets fewer constant operands.

  /// Its output `y` has a digest for each of kModes, the first lowest.
  [[nodiscard]] std::string entity(const std::string& name) const;
};

/// cases.txt has the format.
std::vector<Case> written_cases(const std::string& text);

/// For a call, or for the bounds of its result. Empty for any other construct.
std::optional<Case> case_for_call(const std::string& construct);

}  // namespace eccsim::constructs
