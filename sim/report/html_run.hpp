// The pieces of one run's page that other pages show too.
#pragma once

#include "report/text.hpp"

namespace eccsim::html {

std::string score_cards(const std::vector<ScoreCard>& cards);

/// The named frames, as a table. Empty if none ran.
std::string named_cases(const RunResult& run);

/// Its details, its timing diagram, and the bits that were flipped or wrong.
std::string failure_section(const Told& told);

}  // namespace eccsim::html
