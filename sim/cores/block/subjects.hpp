// The rules of Design::expect(), as circuits for `prove`.
#pragma once

#include "cores/block/design.hpp"
#include "prove/subject.hpp"

namespace eccsim::block {

prove::Subject decoder_subject(const DesignPtr& design, const CorePtr& decoder, std::string title,
                               int most_errors);

}  // namespace eccsim::block
