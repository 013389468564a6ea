#include "prove/unrolling.hpp"

#include "check/common_suites.hpp"
#include "reference/linear.hpp"

namespace eccsim::prove {

Unrolling::Unrolling(const Property& property, const dut::Netlist& netlist,
                     const Protocol& protocol, History history)
    : property_(property), history_(history), wires_(property.wires_in(circuit_)) {
  Lits word = wires_.clean;
  for (std::size_t i = 0; i < word.size(); ++i)
    word[i] = circuit_.xor_gate(word[i], wires_.flips[i]);
  const dut::Interface& interface = property.core->interface;
  unrolled_ = property.cycles > 1
                  ? unroll_script(circuit_, netlist, interface, protocol.max_latency, word)
                  : unroll(circuit_, netlist, interface, protocol, word, history);
  wires_.result = unrolled_.result;
}

Miter Unrolling::miter(int weight) {
  Miter miter{&circuit_, wires_.flips, property_.wrong(circuit_, wires_, weight)};
  miter.wrong.push_back(negated(unrolled_.done));
  return miter;
}

std::optional<Word> Unrolling::unsettled(const Frame& frame) const {
  // Of the 64 cases, one has all the other inputs 0, and one has them all 1.
  Rng rng(8, 0);
  std::vector<std::uint64_t> values(circuit_.size());
  for (std::uint64_t& value : values) value = rng.next() << 2 | 1;
  const auto set = [&](const Lits& lits, const Word& word) {
    for (int i = 0; i < std::ssize(lits); ++i) values[node_of(lits[i])] = word.test(i) ? ~0ULL : 0;
  };
  set(wires_.payload, frame.sent);
  set(wires_.flips, frame.flips);
  circuit_.evaluate(values);
  if (value_of(values, unrolled_.done) != ~0ULL) return std::nullopt;
  Word open;
  for (int i = 0; i < std::ssize(wires_.result); ++i) {
    const std::uint64_t cases = value_of(values, wires_.result[i]);
    if (cases != 0 && cases != ~0ULL) open.flip(i);
  }
  return open;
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

}  // namespace eccsim::prove
