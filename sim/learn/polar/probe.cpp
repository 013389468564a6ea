#include <algorithm>
#include <utility>

#include "learn/learner.hpp"
#include "learn/polar/learn.hpp"

namespace eccsim::polar {
namespace {

constexpr int kEdges = Protocol().timeout() + 1;

// The codewords at `edge`, or else at each first `done`, or at the last edge if none came.
std::vector<std::uint64_t> codewords_at(std::span<const dut::Outputs> answers,
                                        std::optional<int> edge) {
  std::vector<std::uint64_t> codewords;
  for (; !answers.empty(); answers = answers.subspan(kEdges)) {
    const auto done = std::find_if(answers.begin(), answers.begin() + kEdges - 1,
                                   std::mem_fn(&dut::Outputs::done));
    codewords.push_back((edge ? answers[*edge] : *done).word.narrow());
  }
  return codewords;
}

class PinLearner : public learn::Learner<Code> {
public:
  PinLearner(const dut::Module& encoder, const dut::Interface& interface)
      : encoder_(encoder), interface_(interface) {}

private:
  // Each payload gets a new instance, a long reset and a held input, so no timing fault shows.
  Attempt attempt(std::size_t /*index*/) override {
    const auto answers = probe([&](Probe& bench) {
      for (const std::uint32_t payload : probe_payloads()) {
        bench.power_up(encoder_, interface_, payload);
        for (int edge = 0; edge < kEdges; ++edge) {
          bench.clock({.word = payload, .start = edge == 0});
          bench.keep(bench.after_edge());
        }
      }
    });
    auto tried = codewords_at(answers, std::nullopt);
    const Learned at_done = identify(tried);
    if (at_done) return learn::Tried<Code>{*at_done};
    for (int edge = 0; edge < kEdges; ++edge) {
      const auto codewords = codewords_at(answers, edge);
      if (std::exchange(tried, codewords) == codewords) continue;
      if (const Learned at_edge = identify(codewords)) return learn::Tried<Code>{*at_edge};
    }
    return at_done.refusal();
  }

  const dut::Module& encoder_;
  const dut::Interface& interface_;
};

}  // namespace

Learned learn_from_pins(const dut::Module& encoder, const dut::Interface& interface) {
  const auto found = PinLearner(encoder, interface).search();
  return found ? Learned(found->design) : found.refusal();
}

}  // namespace eccsim::polar
