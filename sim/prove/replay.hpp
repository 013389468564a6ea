// A counterexample as a suite, and as the text of `check --replay`.
#pragma once

#include "check/suite.hpp"
#include "prove/property.hpp"

namespace eccsim::prove {

struct Replay {
  Word payload;
  Word flips;
  std::vector<Word> before = {};  ///< Words that go in around it, one at every clock, unjudged.
  std::vector<Word> after = {};
};

/// It plays the words several times, as a fault may depend on the power-up state.
Suite replay_suite(const std::string& family, const Property& property, const Replay& replay);

/// Takes CORE:PAYLOAD:FLIPS or CORE:PAYLOAD:FLIPS:BEFORE,...:AFTER,..., in hex. Throws Error.
Suite replay_suite(const std::string& family, const std::vector<Property>& properties,
                   const std::string& text);

}  // namespace eccsim::prove
