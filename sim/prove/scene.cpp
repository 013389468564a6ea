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

bool Scene::simulate(Frame& frame, std::span<const Frame> before,
                     std::span<const Frame> after) const {
  // Of the 64 cases, one has all the other inputs 0, and one has them all 1.
  Rng rng(8, 0);
  std::vector<std::uint64_t> values(circuit_.size());
  for (std::uint64_t& value : values) value = rng.next() << 2 | 1;
  const auto set = [&](const Lits& lits, const Word& word) {
    for (int i = 0; i < std::ssize(lits); ++i) values[node_of(lits[i])] = word.test(i) ? ~0ULL : 0;
  };
  set(wires_.payload, frame.sent);
  set(wires_.flips, frame.flips);
  for (std::size_t i = 0; i < std::min(before.size(), unrolled_.before.size()); ++i)
    set(unrolled_.before.rbegin()[i], before.rbegin()[i].input);
  for (std::size_t i = 0; i < std::min(after.size(), unrolled_.after.size()); ++i)
    set(unrolled_.after[i], after[i].input);
  circuit_.evaluate(values);
  frame.expected = 0;
  for (int i = 0; i < std::ssize(wires_.result); ++i) {
    const std::uint64_t cases = value_of(values, wires_.result[i]);
    if (cases == ~0ULL) frame.expected.flip(i);
    if (cases != 0 && cases != ~0ULL) frame.ignored |= Word::unit(i);
  }
  return value_of(values, unrolled_.done) == ~0ULL;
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

Suite agreement_suite(const std::string& family, const Subject& subject, const Scene& scene) {
  const std::uint64_t cycles = subject.cycles;
  const std::uint64_t count = cycles > 1 ? 16 * cycles : 256;
  const auto core = std::make_shared<Core>(*subject.core);
  core->reference = [&subject, &scene, cycles](std::span<Frame> frames) {
    subject.core->reference(frames);
    for (std::size_t at = 0; at < frames.size(); ++at) {
      if ((at + 1) % cycles != 0 ||
          !scene.simulate(frames[at], frames.first(at), frames.subspan(at + 1)))
        frames[at].ignored = Word::ones(width_of(subject.core->interface.outputs));
    }
  };
  core->diagnose = [](const Frame& /*frame*/, bool /*with_message*/) {
    return Finding{Cause::synthesis,
                   "the design simulates and synthesizes differently: the netlist gives what is "
                   "expected here"};
  };
  core->generalize = {};
  const auto fill = [&subject, cycles](std::uint64_t key, std::uint64_t first,
                                       std::span<Frame> frames) {
    for (Frame& frame : frames) {
      Rng rng(key, first / cycles);
      const Frame whole = random_frame(subject, rng);
      frame = subject.frames_of(whole.sent, whole.flips)[first++ % cycles];
    }
  };
  return {.family = family,
          .name = "netlist",
          .summary = "the model gives what the netlist does",
          .parts = {{.name = core->name + ", against its netlist",
                     .chain = {core},
                     .frames = count,
                     .fill = fill,
                     .block = cycles > 1 ? cycles : count / 4,
                     .essential = first_indices(count)}}};
}

}  // namespace eccsim::prove
