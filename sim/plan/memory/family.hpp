// Users' memories with ECC, checked through their ports.
#pragma once

#include "learn/memory/design.hpp"
#include "plan/family.hpp"

namespace eccsim::memory {

inline constexpr const char* kFamily = "memory";

/// A deeper memory does not have each of its words written.
inline constexpr std::uint64_t kMostMarched = 65'536;

using DesignPtr = std::shared_ptr<const Design>;

Family family();

std::vector<Suite> suites_of(const DesignPtr& design);

/// A shorter sequence that fails too, on a newly powered-up instance. Empty if this one does not.
Sequence shrunk(const Design& design, Sequence sequence);

/// "write, flip bit 5, partial write, read".
std::string story_of(const Design& design, const Sequence& sequence);

/// The sequence alone, with the flag that replays it.
Suite replay_suite(const DesignPtr& design, const Sequence& sequence);

/// Takes the value of that flag. Throws Error.
Sequence sequence_from(const Design& design, const std::string& text);

}  // namespace eccsim::memory
