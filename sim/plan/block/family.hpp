// Any block code, in a user's encoder and decoder.
#pragma once

#include "learn/block/design.hpp"
#include "plan/family.hpp"

namespace eccsim::block {

Family family();

inline constexpr const char* kCardKey = "block_code";

/// Every port with its role.
learn::Binding binding_of(const Design& design);

/// For Plan::code.
std::string generator_of(const Design& design);

/// "(72,64,4)".
std::string shape_of(const Design& design);

/// Also tries one error more than the promise, or `briefly` a sample of those.
Card card_of(const Design& design, bool briefly);

/// A card is made from its JSON alone, so a merged result shows what its shards did.
Card card_from(const std::string& json);

/// What the frames that fail as this one does have in common.
std::string generalize(const Design& design, const Word& rx, const Word& flips);

/// Gives `plan` what `prove` and `upset` need. Either core may be null.
void add_properties(const DesignPtr& design, const CorePtr& encoder, const CorePtr& decoder,
                    const std::string& title, std::optional<int> most_errors, Plan& plan);

}  // namespace eccsim::block
