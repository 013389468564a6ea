#include "learn/polar/probe.hpp"

#include <algorithm>
#include <utility>

#include "check/probe.hpp"
#include "protocol/scoreboard.hpp"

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

}  // namespace

// Each payload gets a new instance, a long reset and a held input: the kindest treatment there is.
Learned learn_from_pins(const dut::Module& encoder, const dut::Interface& interface) {
  std::vector<dut::Outputs> answers;
  try {
    answers = probe([&](Probe& bench) {
      for (const std::uint32_t payload : probe_payloads()) {
        bench.power_up(encoder, interface, payload);
        for (int edge = 0; edge < kEdges; ++edge) {
          bench.clock({.word = payload, .start = edge == 0});
          bench.keep(bench.after_edge());
        }
      }
    });
  } catch (const Died& died) {
    return {{}, died.finding};
  }
  auto tried = codewords_at(answers, std::nullopt);
  Learned at_done = learn(tried);
  for (int edge = 0; edge < kEdges && !at_done.code; ++edge) {
    const auto codewords = codewords_at(answers, edge);
    if (std::exchange(tried, codewords) == codewords) continue;
    if (Learned learned = learn(codewords); learned.code) return learned;
  }
  return at_done;
}

}  // namespace eccsim::polar
