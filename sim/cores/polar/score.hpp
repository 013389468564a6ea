#pragma once

#include "result/result.hpp"

namespace eccsim::polar {

/// The smoke score, the score card and its bonuses, as far as these suites can judge them.
/// An item is lost by any failure of its kind, and earned only if its suites ran.
std::vector<ScoreCard> score(const std::vector<SuiteResult>& suites);

}  // namespace eccsim::polar
