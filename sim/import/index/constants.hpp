// The value of a constant expression in Verilog or VHDL: integer arithmetic, comparisons, $clog2,
// concatenations, and literals of any kind. The tools cannot be asked, as the top that holds a
// design seldom builds by itself.
#pragma once

#include <functional>
#include <optional>

#include "import/index/scope.hpp"
#include "reference/word.hpp"

namespace eccsim::rtl {

struct Constant {
  std::string literal;                      ///< As -G takes it.
  std::optional<std::int64_t> number = {};  ///< If it is one, and fits.
  int width = 0;                            ///< Of a sized literal,
  Word bits = {};                           ///< and its value.

  /// The same for equal values, however they are written.
  [[nodiscard]] std::string key() const;
};

using Lookup = std::function<std::optional<Constant>(const std::string& name)>;

/// Empty if the expression has a name that `lookup` does not know, or anything else than the above.
std::optional<Constant> evaluate(const Expression& expression, const Lookup& lookup);

}  // namespace eccsim::rtl
