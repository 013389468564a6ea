// From two built modules to a Design, and from that to what the user is shown.
#pragma once

#include "cores/block/design.hpp"
#include "result/codes.hpp"

namespace eccsim::block {

/// `given` has the tables "encoder" and "decoder". Throws Unclear, Died, and Error on a design that
/// is out of scope or a binding that does not fit it.
Design learn_design(const dut::ModulePtr& encoder, const dut::ModulePtr& decoder,
                    const binding::Binding& given);

/// Every port with its role.
binding::Binding binding_of(const Design& design);

/// For a design that is Unclear: what names suggest, and "?" for the rest.
binding::Binding draft_binding(const dut::ModulePtr& encoder, const dut::ModulePtr& decoder,
                               const binding::Binding& given);

/// Also tries one error more than the promise.
BlockCard card_of(const Design& design);

/// What the frames that fail as this one does have in common.
std::string generalize(const Design& design, const Word& rx, const Word& flips);

}  // namespace eccsim::block
