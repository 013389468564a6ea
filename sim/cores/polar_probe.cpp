#include "cores/polar_probe.hpp"

#include <algorithm>
#include <utility>

#include "check/supervisor.hpp"
#include "support/interrupt.hpp"

namespace eccsim::polar {
namespace {

constexpr std::size_t kPayloads = 32;
constexpr std::size_t kEdges = kLeastPatience + 1;

struct Answers {
  std::atomic<std::uint64_t> clocks = 0;
  std::array<std::array<dut::Outputs, kEdges>, kPayloads> after_edge{};
};

// Each payload gets a new instance, a long reset and a held input: the kindest treatment there is.
void ask(dut::Factory encoder, Answers& answers) {
  constexpr int kResetCycles = 4;
  const auto payloads = probe_payloads();
  for (std::size_t i = 0; i < payloads.size(); ++i) {
    std::unique_ptr<dut::Model> model;
    encoder({dut::PowerUp::zeros, 1, kDataMask, 0, {}}, model);
    dut::Outputs low;
    dut::Outputs high;
    for (int cycle = -2 * kResetCycles; cycle < static_cast<int>(kEdges); ++cycle) {
      model->clock({.word = payloads[i], .start = cycle == 0, .rst_n = cycle >= -kResetCycles}, low,
                   high);
      if (cycle >= 0) answers.after_edge.at(i).at(cycle) = high;
      ++answers.clocks;
    }
  }
}

// The codewords at `edge`, or else at each first `done`, or at the last edge if none came.
std::vector<std::uint64_t> codewords_at(const Answers& answers, std::optional<std::size_t> edge) {
  std::vector<std::uint64_t> codewords;
  for (const auto& outputs : answers.after_edge) {
    const auto* const done =
        std::find_if(outputs.begin(), outputs.end() - 1, std::mem_fn(&dut::Outputs::done));
    codewords.push_back(edge ? outputs.at(*edge).word : done->word);
  }
  return codewords;
}

}  // namespace

Learned learn_from_pins(dut::Factory encoder) {
  const auto answers = make_process_shared<Answers>();
  std::uint64_t seen = 0;
  long idle_polls = 0;
  const Outcome outcome = run_isolated(
      [&] {
        ask(encoder, *answers);
        return "asked";
      },
      [&] {
        const std::uint64_t clocks = answers->clocks;
        idle_polls = std::exchange(seen, clocks) == clocks ? idle_polls + 1 : 0;
        return !interrupted() && idle_polls * kPollInterval < kHangTime;
      });
  throw_if_interrupted();
  if (outcome.gave_error) return {{}, {Cause::stopped, outcome.reply}};
  if (outcome.reply.empty()) return {{}, death_of(outcome)};

  auto tried = codewords_at(*answers, std::nullopt);
  Learned at_done = learn(tried);
  for (std::size_t edge = 0; edge < kEdges && !at_done.code; ++edge) {
    const auto codewords = codewords_at(*answers, edge);
    if (std::exchange(tried, codewords) == codewords) continue;
    if (Learned learned = learn(codewords); learned.code) return learned;
  }
  return at_done;
}

}  // namespace eccsim::polar
