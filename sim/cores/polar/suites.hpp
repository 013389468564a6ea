#pragma once

#include "cores/polar/family.hpp"
#include "learn/polar/learn.hpp"

namespace eccsim::polar {

/// Makes `frame` carry the codeword of `data` with `flips` on it.
inline void send(Frame& frame, const Codec& codec, std::uint64_t data, std::uint64_t flips) {
  frame.sent = data;
  frame.set_flips(flips);
  frame.input = codec.encode(static_cast<std::uint32_t>(data)) ^ flips;
}

/// Judges the code itself. `code` is the one to check against, if there is one, and `learned` is
/// what the encoder's pins gave, if there is an encoder.
Suite code_suite(const std::optional<Code>& code, const std::optional<Learned>& learned,
                 const std::vector<CorePtr>& cores);

/// Every other suite, the most telling first.
std::vector<Suite> data_suites(const CodecPtr& codec, const CorePtr& encoder,
                               const CorePtr& decoder, int max_flips);

}  // namespace eccsim::polar
