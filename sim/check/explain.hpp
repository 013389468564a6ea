// Puts what the scoreboard saw into words.
#pragma once

#include "protocol/scoreboard.hpp"
#include "result/result.hpp"

namespace eccsim {

/// What to count for a cause that the scoreboard found: Cause::data is diagnosed.
Cause closer_cause(const Core& core, const Frame& frame, Cause found);

/// The design and the input of `frame`; the caller adds what went wrong.
Failure failure_at(const Core& core, const Frame& frame);

Failure explain(const Core& core, const Frame& frame, const Violation& violation);

/// The line of a named frame that has been judged. Its fault is the first rule that it broke.
CaseResult case_result(const Core& core, const Frame& frame, std::string name,
                       std::uint64_t number);

/// "a=1F b=0". A port with nothing but `ignored` bits is left out.
std::string ports_text(const dut::Ports& ports, const Word& word, const Word& ignored = {});

}  // namespace eccsim
