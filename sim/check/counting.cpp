#include "check/counting.hpp"

#include <utility>

#include "check/explain.hpp"

namespace eccsim {
namespace {

// Counts runs of equal keys, which is what most batches hold, without a look-up for each frame.
class Histogram {
public:
  explicit Histogram(std::map<int, std::uint64_t>& counts) : counts_(counts) {}

  void add(int key) {
    if (key != key_) flush();
    key_ = key;
    ++run_;
  }

  void flush() {
    if (run_ > 0) counts_[key_] += std::exchange(run_, 0);
  }

private:
  std::map<int, std::uint64_t>& counts_;
  int key_ = 0;
  std::uint64_t run_ = 0;
};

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
  Histogram latencies(tally.latencies);
  Histogram flips(tally.flips);
  const int width = core.interface.outputs[0].width;
  for (const Frame& frame : frames) {
    if (frame.latency == Frame::kNoDone) continue;
    latencies.add(static_cast<int>(frame.latency));
    if (core.role == Role::plain) continue;
    flips.add(frame.flip_count);
    tally.positions |= frame.flips;
    if (!core.read && (frame.got.limb(0) >> width & 1) == 0) {  // most frames of a long run
      ++tally.rejected;
      continue;
    }
    const auto [accepted, data] = core.received(frame.input, frame.got);
    tally.rejected += accepted ? 0 : 1;
    tally.wrong +=
        accepted && (core.role == Role::decoder ? data != frame.sent : frame.flips.any()) ? 1 : 0;
  }
  latencies.flush();
  flips.flush();
}

}  // namespace eccsim
