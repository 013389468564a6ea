#include "check/counting.hpp"

#include <array>

#include "check/explain.hpp"

namespace eccsim {
namespace {

// Counts runs of equal keys, which is what most blocks hold, without a store for each frame.
template <class Key>
void count_by(std::span<const Frame> frames, std::map<int, std::uint64_t>& counts, Key key_of) {
  std::array<std::uint32_t, 256> by_key{};
  for (std::size_t begin = 0, end = 0; begin < frames.size(); begin = end) {
    const int key = key_of(frames[end++]);
    while (end < frames.size() && key_of(frames[end]) == key) ++end;
    by_key[key] += static_cast<std::uint32_t>(end - begin);
  }
  for (int key = 0; key < Frame::kNoDone; ++key) {
    if (by_key[key] != 0) counts[key] += by_key[key];
  }
}

}  // namespace

void count_failures(const Core& core, std::span<const Frame> frames, std::vector<bool>& failed,
                    Tally& tally) {
  for (std::size_t i = 0; i < frames.size(); ++i) {
    for (unsigned causes = frames[i].causes; causes != 0; causes &= causes - 1) {
      ++tally.causes[closer_cause(core, frames[i], static_cast<Cause>(std::countr_zero(causes)))];
      if (!failed[i]) ++tally.failures;
      failed[i] = true;
    }
  }
}

void count_coverage(const Core& core, std::span<const Frame> frames, Tally& tally) {
  count_by(frames, tally.latencies, [](const Frame& frame) { return frame.latency; });
  if (core.role == Role::plain) return;
  const bool corrects = core.role == Role::decoder;
  std::uint64_t positions = 0;
  std::uint64_t rejected = 0;
  std::uint64_t wrong = 0;
  for (const Frame& frame : frames) {
    if (frame.latency == Frame::kNoDone) continue;
    positions |= frame.flips;
    rejected += frame.got_valid ? 0 : 1;
    wrong += frame.got_valid && (corrects ? frame.got != frame.sent : frame.flips != 0) ? 1 : 0;
  }
  tally.positions = positions;
  tally.rejected = rejected;
  tally.wrong = wrong;
  count_by(frames, tally.flips, [](const Frame& frame) {
    return frame.latency == Frame::kNoDone ? Frame::kNoDone : frame.flip_count;
  });
}

}  // namespace eccsim
