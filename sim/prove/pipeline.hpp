// What makes a pipeline's proof for one word hold for its `valid` and its stalls too.
#pragma once

#include "prove/property.hpp"

namespace eccsim::prove {

/// From a reset on, with any inputs at every clock.
Induction any_stream(const Protocol& protocol);

/// That, with the lemmas for a core of fixed latency. The property must outlive it.
Induction pipeline_induction(const Property& property);

}  // namespace eccsim::prove
