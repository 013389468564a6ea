#include "check/common_suites.hpp"

#include <array>
#include <set>
#include <utility>

#include "check/essential.hpp"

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

// Plans only the first `frames`, which are all that the rule needs.
Part cut_to(Part part, std::uint64_t frames) {
  part.reserved = std::exchange(part.frames, frames);
  return part;
}

Part as_trait(Part part, std::string_view trait, bool required) {
  part.trait = trait;
  part.advisory = !required;
  return part;
}

// Frames come in pairs: one that a reset cuts, then one that must be untouched by it.
Part reset_part(const CorePtr& core) {
  constexpr std::uint64_t kKinds = 4;
  constexpr std::uint64_t kRounds = 8;
  const Protocol protocol = core->protocol;
  const std::uint64_t phases = protocol.max_latency + 3;
  Part part = shaped_part(
      core, "reset at every phase of a frame", 2 * kKinds * phases * kRounds,
      [=](Frame& frame, std::uint64_t index, Rng& rng) {
        const std::uint64_t pair = index / 2;
        const bool hurried = pair / (kKinds * phases) % 2 == 1;
        if (hurried) pace_fast(frame, protocol);
        if (index % 2 == 0) {
          frame.reset = static_cast<Reset>(kKinds - pair / phases % kKinds);
          frame.reset_delay = static_cast<std::uint32_t>(pair % phases);
        } else if (!hurried) {
          frame.gap = static_cast<std::uint16_t>(phases + rng.below(2));  // room for a leaked done
        }
      });
  // The shortest reset at every phase, and the others at the first few.
  constexpr std::uint64_t kFirstPhases = 3;
  for (std::uint64_t pair = 0; pair < kKinds * phases; ++pair) {
    if (pair < phases || pair % phases < kFirstPhases)
      part.essential.insert(part.essential.end(), {2 * pair, 2 * pair + 1});
  }
  // One round at leisure, and one in a hurry.
  return cut_to(std::move(part), 2 * kKinds * phases * 2);
}

Part power_up_part(const CorePtr& core) {
  const Protocol protocol = core->protocol;
  Part part = shaped_part(core, "first frames after power-up and reset", 128,
                          [=](Frame& frame, std::uint64_t index, Rng& /*rng*/) {
                            if (index / 8 % 2 == 1) pace_fast(frame, protocol);
                          });
  part.batch = 2;
  part.essential = first_indices(4 * part.batch);  // each power-up state
  const std::uint64_t frames = 16 * part.batch;
  return cut_to(std::move(part), frames);
}

Part idle_part(const CorePtr& core) {
  Part part = shaped_part(core, "idle with changing inputs", 24,
                          [](Frame& frame, std::uint64_t index, Rng& /*rng*/) {
                            // Up to past 1,024 cycles, where a free-running counter would wrap.
                            frame.gap = static_cast<std::uint16_t>(kRestEdges + 2 * index * index);
                            frame.toggling = Toggling::when_idle;
                          });
  part.essential = {0, 1, part.frames - 1};
  return part;
}

}  // namespace

Suite protocol_suite(const std::string& family, const std::vector<CorePtr>& cores) {
  Suite suite{family, suite_name::kProtocol,
              "reset at every phase, power-up, idle, inputs that change after start"};
  for (const auto make : {reset_part, power_up_part, idle_part}) {
    for (const CorePtr& core : cores) suite.parts.push_back(make(core));
  }
  for (const CorePtr& core : cores) {
    const auto toggling = [](Frame& frame, std::uint64_t, Rng&) {
      frame.toggling = Toggling::at_once;
    };
    Part part = cut_to(shaped_part(core, "inputs that change after start", 256, toggling), 64);
    part.essential = first_indices(kFramesForTrait);
    suite.parts.push_back(as_trait(std::move(part), "latches_input", core->protocol.strict));
  }
  return suite;
}

Suite stream_suite(const std::string& family, const std::vector<CorePtr>& cores) {
  constexpr std::uint64_t kGaps = 16;
  Suite suite{family, suite_name::kStream, "back-to-back frames and every gap"};
  for (const CorePtr& core : cores) {
    // Where the input is latched, the design is free again as soon as `done` is up.
    const std::uint64_t shortest = core->protocol.strict ? 1 : kRestEdges;
    Part part = shaped_part(core, "every gap after done", 32 * kGaps,
                            [=](Frame& frame, std::uint64_t index, Rng& /*rng*/) {
                              frame.gap = static_cast<std::uint16_t>(shortest + index % kGaps);
                            });
    part.essential = first_indices(kGaps + 1);  // the first gap follows a reset, not a done
    suite.parts.push_back(cut_to(std::move(part), 4 * kGaps));
  }
  for (const CorePtr& core : cores) {
    if (core->protocol.strict && !core->protocol.pipelined) continue;
    // A run without a gap first, then every pair of gaps, since a stage may confuse its neighbours.
    const auto overlap = [](Frame& frame, std::uint64_t index, Rng& /*rng*/) {
      const std::uint64_t pair = index / 2 % (kGaps * kGaps);
      const std::uint64_t gap = index % 2 == 0 ? pair / kGaps : pair % kGaps;
      frame.overlap = true;
      frame.gap = static_cast<std::uint16_t>(1 + (index < 2 * kGaps * kGaps ? 0 : gap));
    };
    Part part = shaped_part(core, "frames that overlap", 4 * kGaps * kGaps, overlap);
    part.essential = first_indices(2 * kFramesForTrait);  // enough to fill a short pipeline
    suite.parts.push_back(as_trait(std::move(part), kPipelined, core->protocol.pipelined));
  }
  return suite;
}

Part random_part(const CorePtr& core, std::uint64_t frames) {
  Part part =
      shaped_part(core, "random frames", frames,
                  [protocol = core->protocol](Frame& frame, std::uint64_t /*index*/, Rng& rng) {
                    pace_randomly(frame, protocol, rng);
                  });
  part.essential = first_indices(std::min(frames, kEssentialRandom));
  return part;
}

Part all_inputs_part(const CorePtr& core) {
  // An odd multiplier visits each value once, and spreads a sampled run over all bits.
  constexpr std::uint32_t kMultiplier = 0x9E3779B1;
  constexpr std::uint32_t kInverse = 0x0E8B2F51;
  static_assert(kMultiplier * kInverse == 1);
  const int total_width = width_of(core->interface.inputs);
  // All zeros, all ones, and each bit alone.
  std::set<std::uint64_t> essential = {0, low_bits(total_width) * kInverse & low_bits(total_width)};
  for (int i = 0; i < total_width; ++i) essential.insert(bit(i) * kInverse & low_bits(total_width));
  return {
      .name = core->name + ", every input",
      .chain = {core},
      .frames = bit(total_width),
      .fill = each_index([=, protocol = core->protocol](Frame& frame, std::uint64_t index, Rng&) {
        frame.input = index * kMultiplier & low_bits(total_width);
        pace_fast(frame, protocol);
      }),
      .batch = kLargeBatch,
      .essential = {essential.begin(), essential.end()},
      .order_free = true};
}

Part listed_part(std::string name, const CorePtr& core, std::vector<Frame> frames) {
  const auto list = std::make_shared<const std::vector<Frame>>(std::move(frames));
  constexpr std::size_t kMostEssential = 128;
  return {.name = std::move(name),
          .chain = {core},
          .frames = list->size(),
          .fill = each_index(
              [list](Frame& frame, std::uint64_t index, Rng&) { frame = list->at(index); }),
          .essential = first_indices(std::min(list->size(), kMostEssential))};
}

std::vector<std::uint64_t> essential_ranks(int length, int weight, int radius) {
  std::vector<std::uint64_t> ranks;
  for (const Positions& pattern : essential_patterns(length, weight, radius))
    ranks.push_back(colex_rank(pattern));
  return ranks;
}

Word sample_word(Rng& rng, int width) {
  if (rng.below(8) != 0) return rng.word(width);
  Word stripes;
  for (int limb = 0; 64 * limb < width; ++limb) stripes.set_limb(limb, 0x5555555555555555);
  const std::array<Word, 4> corners = {0, Word::unit(rng.between(0, width - 1)), stripes,
                                       Word::ones(rng.between(1, width))};
  const Word& corner = corners.at(rng.below(corners.size()));
  return (rng.below(2) == 0 ? corner : corner ^ Word::ones(width)) & Word::ones(width);
}

}  // namespace eccsim
