#include "prove/scene.hpp"

#include "check/common_suites.hpp"
#include "reference/linear.hpp"

namespace eccsim::prove {

Scene::Scene(const Subject& subject, const dut::Netlist& netlist, const Timing& timing,
             History history)
    : subject_(subject), history_(history), wires_(subject.wires_in(circuit_)) {
  Lits word = wires_.clean;
  for (std::size_t i = 0; i < word.size(); ++i)
    word[i] = circuit_.xor_gate(word[i], wires_.flips[i]);
  const dut::Interface& interface = subject.core->interface;
  unrolled_ = subject.cycles > 1
                  ? unroll_script(circuit_, netlist, interface, timing.max_latency, word)
                  : unroll(circuit_, netlist, interface, timing, word, history);
  wires_.result = unrolled_.result;
}

Miter Scene::miter(int weight) {
  Miter miter{&circuit_, wires_.flips, subject_.wrong(circuit_, wires_, weight)};
  miter.wrong.push_back(negated(unrolled_.done));
  return miter;
}

std::optional<Word> Scene::unsettled(const Frame& frame) const {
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

Frame random_frame(const Subject& subject, Rng& rng) {
  const std::vector<int> live = subject.live.positions();
  Word flips;
  for (int errors = live.empty() ? 0 : rng.between(0, subject.most_errors); errors > 0; --errors) {
    const int position = live[rng.below(live.size())];
    flips |= Word::unit(position) |
             (rng.word(subject.symbol_bits) << (position - position % subject.symbol_bits) &
              subject.live);
  }
  return subject.frame_of(sample_word(rng, static_cast<int>(subject.rows.size())), flips);
}

Suite sample_suite(const std::string& family, const Subject& subject) {
  const std::uint64_t cycles = subject.cycles;
  const std::uint64_t count = cycles > 1 ? 16 * cycles : 256;
  const CorePtr& core = subject.core;
  const auto fill = [&subject, cycles](std::uint64_t key, std::uint64_t first,
                                       std::span<Frame> frames) {
    for (Frame& frame : frames) {
      Rng rng(key, first / cycles);
      const Frame whole = random_frame(subject, rng);
      frame = subject.frames_of(whole.sent, whole.flips)[first++ % cycles];
    }
  };
  return {.family = family,
          .name = "sample",
          .summary = "random frames of a claim",
          .parts = {{.name = core->name + ", random frames",
                     .chain = {core},
                     .frames = count,
                     .fill = fill,
                     .block = cycles > 1 ? cycles : count / 4,
                     .essential = first_indices(count)}}};
}

}  // namespace eccsim::prove
