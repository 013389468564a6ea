// From two built modules to a Design, and from that to what the user is shown.
#pragma once

#include "learn/block/design.hpp"
#include "result/card.hpp"

namespace eccsim::block {

/// Either module may be null. Throws Unclear, Died, NoCode if `unsure`, and Error on a design that
/// is out of scope or a binding that does not fit.
Design learn_design(const dut::ModulePtr& encoder, const dut::ModulePtr& decoder,
                    const learn::Binding& given, bool unsure);

/// Every port with its role.
learn::Binding binding_of(const Design& design);

/// For Plan::code.
std::string generator_of(const Design& design);

/// "(72,64,4)".
std::string shape_of(const Design& design);

/// Also tries one error more than the promise, or `briefly` a sample of those.
Card card_of(const Design& design, bool briefly);

/// What the frames that fail as this one does have in common.
std::string generalize(const Design& design, const Word& rx, const Word& flips);

}  // namespace eccsim::block
