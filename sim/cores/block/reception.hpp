// How a receiver takes the results of a block code, whatever an upset has made of them.
#pragma once

#include "cores/block/design.hpp"
#include "prove/subject.hpp"

namespace eccsim::block {

/// A Subject::receive for the decoder.
std::function<prove::Reception(prove::Circuit&, const prove::Wires&)> reception_of(
    const DesignPtr& design);

/// For the encoder.
prove::Receiver receiver_of(const Design& design, int most_errors);

}  // namespace eccsim::block
