#include "prove/unrolling.hpp"

#include "check/common_suites.hpp"
#include "prove/stream.hpp"
#include "reference/linear.hpp"

namespace eccsim::prove {

Unrolling::Unrolling(const Property& property, const dut::Netlist& netlist, History history,
                     const std::vector<Lits>& states)
    : property_(property), history_(history), wires_(property.wires_in(circuit_)) {
  Lits word = wires_.clean;
  for (std::size_t i = 0; i < word.size(); ++i)
    word[i] = circuit_.xor_gate(word[i], wires_.flips[i]);
  const Core& core = *property.core;
  if (core.format) {
    unrolled_ = unroll_stream(circuit_, netlist, core, word, states);
  } else if (core.protocol.packets && (property.cycles > 1 || !core.protocol.fixed())) {
    std::vector<Frame> frames = property.frames_of({}, {});
    core.reference(frames);
    unrolled_ = unroll_script(circuit_, netlist, core, frames, word);
  } else {
    unrolled_ = unroll(circuit_, netlist, core, word, history, states);
  }
  wires_.result = unrolled_.result;
}

Miter Unrolling::miter(int weight) {
  Miter miter{&circuit_, wires_.flips, property_.wrong(circuit_, wires_, weight)};
  miter.wrong.push_back(negated(unrolled_.done));
  return miter;
}

Frame random_frame(const Property& property, Rng& rng) {
  const std::vector<int> live = property.live.positions();
  Word flips;
  for (int errors = live.empty() ? 0 : rng.between(0, property.most_errors); errors > 0; --errors) {
    const int position = live[rng.below(live.size())];
    flips |= Word::unit(position) |
             (rng.word(property.symbol_bits) << (position - position % property.symbol_bits) &
              property.live);
  }
  return property.frame_of(sample_word(rng, static_cast<int>(property.rows.size())), flips);
}

Suite sample_suite(const std::string& family, const Property& property) {
  const std::uint64_t cycles = property.cycles;
  const std::uint64_t count = cycles > 1 ? 16 * cycles : 256;
  const CorePtr& core = property.core;
  const auto fill = [&property, cycles](std::uint64_t key, std::uint64_t first,
                                        std::span<Frame> frames) {
    for (Frame& frame : frames) {
      Rng rng(key, first / cycles);
      const Frame whole = random_frame(property, rng);
      frame = property.frames_of(whole.sent, whole.flips)[first++ % cycles];
    }
  };
  return {.family = family,
          .name = "sample",
          .summary = "random frames of a claim",
          .parts = {{.name = core->name + ", random frames",
                     .chain = {core},
                     .frames = count,
                     .fill = fill,
                     .batch = cycles > 1 ? cycles : count / 4,
                     .essential = first_indices(count)}}};
}

Suite traffic_suite(const std::string& family, const Property& property) {
  constexpr std::uint64_t kFrames = 2048;
  constexpr std::uint64_t kBatch = 256;
  const CorePtr& core = property.core;
  const auto fill = [&property](Frame& frame, std::uint64_t /*index*/, Rng& rng) {
    frame = random_frame(property, rng);
    const Core& tested = *property.core;
    (tested.interface.controls.reset ? pace_with_resets : pace_randomly)(frame, tested.protocol,
                                                                         rng);
  };
  return {.family = family,
          .name = "sample",
          .summary = "random traffic",
          .parts = {{.name = core->name + ", random traffic",
                     .chain = {core},
                     .frames = kFrames,
                     .fill = each_index(fill),
                     .batch = kBatch,
                     .essential = first_indices(kFrames)}}};
}

}  // namespace eccsim::prove
