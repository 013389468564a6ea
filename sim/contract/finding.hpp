// What a contract says of a result.
#pragma once

#include <optional>
#include <string>

#include "reference/word.hpp"
#include "result/cause.hpp"

namespace eccsim {

/// What is wrong, if anything.
struct Finding {
  std::optional<Cause> cause;
  std::string message;
};

/// A result as its receiver would take it.
struct Received {
  bool accepted = true;
  Word word;
};

/// "3 flips (bits 0, 9, 41)".
std::string flips_text(const Word& flips);

}  // namespace eccsim
