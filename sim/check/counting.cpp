#include "check/counting.hpp"

#include "check/explain.hpp"

namespace eccsim {
namespace {

// Counts runs of equal keys, which is what most blocks hold, without a store for each frame.
template <class Key>
void count_by(std::span<const Frame> frames, std::map<int, std::uint64_t>& counts, Key key_of) {
  const auto key_at = [&](std::size_t i) {
    return frames[i].latency == Frame::kNoDone ? -1 : key_of(frames[i]);
  };
  for (std::size_t begin = 0, end = 0; begin < frames.size(); begin = end) {
    const int key = key_at(end++);
    while (end < frames.size() && key_at(end) == key) ++end;
    if (key >= 0) counts[key] += end - begin;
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
      tally.failed_positions |= frames[i].flips;
    }
  }
}

void count_coverage(const Core& core, std::span<const Frame> frames, Tally& tally) {
  count_by(frames, tally.latencies, [](const Frame& frame) { return frame.latency; });
  if (core.role == Role::plain) return;
  const bool corrects = core.role == Role::decoder;
  const int width = core.interface.outputs[0].width;
  for (const Frame& frame : frames) {
    if (frame.latency == Frame::kNoDone) continue;
    tally.positions |= frame.flips;
    if (!core.read && !frame.got.test(width)) {  // most frames of a long run
      ++tally.rejected;
      continue;
    }
    const auto [accepted, data] = core.reading(frame.input, frame.got);
    tally.rejected += accepted ? 0 : 1;
    tally.wrong += accepted && (corrects ? data != frame.sent : frame.flips.any()) ? 1 : 0;
  }
  count_by(frames, tally.flips, [](const Frame& frame) { return frame.flip_count; });
}

}  // namespace eccsim
