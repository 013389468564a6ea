// What `prove` and `upset` need of a block code.
#pragma once

#include "learn/block/design.hpp"
#include "prove/property.hpp"

namespace eccsim::block {

/// The decoder keeps its contract, for up to `most_errors` errors.
prove::Property decoder_property(const DesignPtr& design, const CorePtr& decoder, std::string title,
                                 int most_errors);

/// The reference decoder behind the encoder.
prove::Receiver receiver_of(const Design& design, int most_errors);

}  // namespace eccsim::block
