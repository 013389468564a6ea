// What makes a pipeline's proof for one word hold for its `valid`, its stalls and its resets too.
#pragma once

#include "prove/property.hpp"

namespace eccsim::prove {

/// From a reset on, with any inputs at every clock.
Induction any_stream(const Core& core);

/// That, with the lemmas for a core that takes a word at every edge. The property must outlive it.
Induction pipeline_induction(const Property& property);

/// That nothing moves while the clock enable is off. The core must outlive it.
Lemma stall_lemma(const Core& core, const Word& unjudged);

}  // namespace eccsim::prove
