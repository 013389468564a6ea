// What makes a pipeline's proof for one word hold for its `valid` and its stalls too.
#pragma once

#include "prove/subject.hpp"

namespace eccsim::prove {

/// From a reset on, with any inputs at every clock.
Induction any_stream(const Timing& timing);

/// That, with the lemmas for a core of fixed latency. The subject must outlive it.
Induction pipeline_induction(const Subject& subject);

}  // namespace eccsim::prove
