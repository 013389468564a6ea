// Puts what the scoreboard saw into words.
#pragma once

#include "check/scoreboard.hpp"
#include "report/result.hpp"

namespace eccsim {

/// The key under which Tally::causes counts this fault of this frame.
std::string_view cause_of(const Core& core, const Frame& frame, Fault fault);

/// True for the causes that the timing table defines, as against wrong results.
bool is_timing_cause(std::string_view cause);

/// The design and the input of `frame`; the caller adds what went wrong.
Failure failure_at(const Core& core, const Frame& frame);

Failure explain(const Core& core, const Frame& frame, const Violation& violation);

/// A Core::diagnose for any decoder.
Diagnosis diagnose_decoder(const Frame& frame, bool with_message);

}  // namespace eccsim
