#include "check/common_suites.hpp"

#include <array>

namespace eccsim {
namespace {

// A part of typical frames, which `shape` then paces.
template <class Shape>
Part shaped_part(const CorePtr& core, const std::string& name, std::uint64_t frames, Shape shape) {
  return {.name = core->name + ", " + name,
          .chain = {core},
          .frames = frames,
          .fill = each_index([core, shape](Frame& frame, std::uint64_t index, Rng& rng) {
            core->sample(frame, rng);
            shape(frame, index, rng);
          })};
}

Part as_trait(Part part, std::string_view trait, bool required) {
  part.trait = trait;
  part.advisory = !required;
  part.min_frames = kFramesForTrait;
  return part;
}

// Frames come in pairs: one that a reset cuts, then one that must be untouched by it.
Part reset_part(const CorePtr& core) {
  constexpr std::uint64_t kKinds = 4;
  constexpr std::uint64_t kRounds = 8;
  const Timing timing = core->timing;
  const std::uint64_t phases = timing.max_latency + 3;
  Part part = shaped_part(
      core, "reset at every phase of a frame", 2 * kKinds * phases * kRounds,
      [=](Frame& frame, std::uint64_t index, Rng& rng) {
        const std::uint64_t pair = index / 2;
        const bool hurried = pair / (kKinds * phases) % 2 == 1;
        if (hurried) pace_fast(frame, timing);
        if (index % 2 == 0) {
          frame.reset = static_cast<Reset>(kKinds - pair / phases % kKinds);
          frame.reset_delay = static_cast<std::uint8_t>(pair % phases);
        } else if (!hurried) {
          frame.gap = static_cast<std::uint16_t>(phases + rng.below(2));  // room for a leaked done
        }
      });
  part.min_frames = 2 * kKinds;
  return part;
}

Part power_up_part(const CorePtr& core) {
  const Timing timing = core->timing;
  Part part = shaped_part(core, "first frames after power-up and reset", 128,
                          [=](Frame& frame, std::uint64_t index, Rng& /*rng*/) {
                            if (index / 8 % 2 == 1) pace_fast(frame, timing);
                          });
  part.block = 2;
  return part;
}

Part idle_part(const CorePtr& core) {
  Part part = shaped_part(core, "idle with changing inputs", 24,
                          [](Frame& frame, std::uint64_t index, Rng& /*rng*/) {
                            // Up to past 1,024 cycles, where a free-running counter would wrap.
                            frame.gap = static_cast<std::uint16_t>(kRestEdges + 2 * index * index);
                            frame.wander = Wander::when_idle;
                          });
  part.min_frames = 2;
  return part;
}

}  // namespace

Suite protocol_suite(const std::string& family, const std::vector<CorePtr>& cores) {
  Suite suite{family, "protocol",
              "reset at every phase, power-up, idle, inputs that change after start"};
  for (const auto make : {reset_part, power_up_part, idle_part}) {
    for (const CorePtr& core : cores) suite.parts.push_back(make(core));
  }
  for (const CorePtr& core : cores) {
    const auto wander = [](Frame& frame, std::uint64_t, Rng&) { frame.wander = Wander::at_once; };
    suite.parts.push_back(as_trait(shaped_part(core, "inputs that change after start", 256, wander),
                                   "latches_input", core->timing.strict));
  }
  return suite;
}

Suite stream_suite(const std::string& family, const std::vector<CorePtr>& cores) {
  constexpr std::uint64_t kGaps = 16;
  Suite suite{family, "stream", "back-to-back frames and every gap"};
  for (const CorePtr& core : cores) {
    // Where the input is latched, the design is free again as soon as `done` is up.
    const std::uint64_t shortest = core->timing.strict ? 1 : kRestEdges;
    suite.parts.push_back(shaped_part(core, "every gap after done", 32 * kGaps,
                                      [=](Frame& frame, std::uint64_t index, Rng& /*rng*/) {
                                        frame.gap =
                                            static_cast<std::uint16_t>(shortest + index % kGaps);
                                      }));
  }
  for (const CorePtr& core : cores) {
    if (core->timing.strict && !core->timing.pipelined) continue;
    // A run without a gap first, then every pair of gaps, since a stage may confuse its neighbours.
    const auto overlap = [](Frame& frame, std::uint64_t index, Rng& /*rng*/) {
      const std::uint64_t pair = index / 2 % (kGaps * kGaps);
      const std::uint64_t gap = index % 2 == 0 ? pair / kGaps : pair % kGaps;
      frame.overlap = true;
      frame.gap = static_cast<std::uint16_t>(1 + (index < 2 * kGaps * kGaps ? 0 : gap));
    };
    suite.parts.push_back(
        as_trait(shaped_part(core, "frames that overlap", 4 * kGaps * kGaps, overlap), kPipelined,
                 core->timing.pipelined));
  }
  return suite;
}

Part random_part(const CorePtr& core, std::uint64_t frames) {
  return shaped_part(core, "random frames", frames,
                     [timing = core->timing](Frame& frame, std::uint64_t /*index*/, Rng& rng) {
                       pace_randomly(frame, timing, rng);
                     });
}

Part all_inputs_part(const CorePtr& core) {
  const int width = core->interface.input.width;
  const int total_width = width + (core->interface.aux ? core->interface.aux->width : 0);
  return {.name = core->name + ", every input",
          .chain = {core},
          .frames = bit(total_width),
          .fill = each_index([=, timing = core->timing](Frame& frame, std::uint64_t index, Rng&) {
            // An odd multiplier visits each value once, and spreads a sampled run over all bits.
            const std::uint64_t value = index * 0x9E3779B1 & low_bits(total_width);
            frame.input = value & low_bits(width);
            frame.aux = value >> width;
            pace_fast(frame, timing);
          }),
          .block = kLargeBlock};
}

Part listed_part(std::string name, const CorePtr& core, std::vector<Frame> frames) {
  const auto list = std::make_shared<const std::vector<Frame>>(std::move(frames));
  return {std::move(name),
          {core},
          list->size(),
          each_index([list](Frame& frame, std::uint64_t index, Rng&) { frame = list->at(index); })};
}

std::uint64_t sample_word(Rng& rng, int width) {
  if (rng.below(8) != 0) return rng.bits(width);
  const std::array<std::uint64_t, 4> corners = {
      0, bit(rng.between(0, width - 1)), 0x5555555555555555, low_bits(rng.between(1, width))};
  const std::uint64_t corner = corners.at(rng.below(corners.size()));
  return (rng.below(2) == 0 ? corner : ~corner) & low_bits(width);
}

}  // namespace eccsim
