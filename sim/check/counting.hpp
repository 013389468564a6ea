// Turns the judged frames of one batch into counts.
#pragma once

#include "check/core.hpp"
#include "result/result.hpp"

namespace eccsim {

/// Adds the causes, and each frame that fails and is not yet marked in `failed`.
void count_failures(const Core& core, std::span<const Frame> frames, std::vector<bool>& failed,
                    Tally& tally);

/// Sets the latencies and, for a decoder or a checker, what it was sent and what it let through.
void count_coverage(const Core& core, std::span<const Frame> frames, Tally& tally);

}  // namespace eccsim
