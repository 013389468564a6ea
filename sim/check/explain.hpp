// Puts what the scoreboard saw into words.
#pragma once

#include "check/scoreboard.hpp"
#include "report/result.hpp"

namespace eccsim {

/// What to count for a cause that the scoreboard found: Cause::data is diagnosed.
Cause closer_cause(const Core& core, const Frame& frame, Cause found);

/// The design and the input of `frame`; the caller adds what went wrong.
Failure failure_at(const Core& core, const Frame& frame);

Failure explain(const Core& core, const Frame& frame, const Violation& violation);

/// A Core::diagnose for any decoder.
Diagnosis diagnose_decoder(const Frame& frame, bool with_message);

}  // namespace eccsim
