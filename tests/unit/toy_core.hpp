// A core in plain C++ that adds one to a byte, with a choice of flaws.
#pragma once

#include <array>
#include <deque>

#include "check/common_suites.hpp"
#include "check/session.hpp"
#include "cores/start_done.hpp"

namespace eccsim {

enum class Flaw : std::uint8_t {
  none,
  late,
  early,
  wide_done,
  stray_done,
  never_done,
  synchronous_reset,
  leaky_reset,
  wrong_data,
  rare_wrong_data,
  half_cycle_done,
  forgets,
  reads_late,
  ignores_when_busy,
  stops,
};

template <Flaw kFlaw>
class ToyModel final : public dut::Model {
public:
  void* pin(std::size_t index) override { return &pins_.at(index); }

  void eval() override {
    const auto [clk, rst_n, start, in, done, out] = pins_;
    const bool rising = clk == 1 && !clk_;
    clk_ = clk == 1;
    if (rst_n == 0 && (rising || kFlaw != Flaw::synchronous_reset)) {
      if (kFlaw != Flaw::leaky_reset) flying_.clear();
      outputs_.done = false;
    } else if (rising) {
      rise({.word = in, .start = start == 1});
    }
    const bool hidden = kFlaw == Flaw::never_done || (kFlaw == Flaw::half_cycle_done && !clk_);
    pins_[4] = outputs_.done && !hidden ? 1 : 0;
    pins_[5] = static_cast<std::uint8_t>(outputs_.word.narrow());
  }

private:
  void rise(const dut::Inputs& inputs) {
    constexpr int kLatency = 2 + (kFlaw == Flaw::late ? 1 : 0) - (kFlaw == Flaw::early ? 1 : 0);
    if (inputs.start && kFlaw == Flaw::stops && inputs.word.narrow() % 16 == 7)
      throw std::runtime_error("stopped on 7");
    if (inputs.start && (kFlaw != Flaw::ignores_when_busy || flying_.empty())) {
      flying_.emplace_back(now_ + kLatency, inputs.word.narrow());
    }
    outputs_.done = (kFlaw == Flaw::wide_done && now_ == finished_ + 1) ||
                    (kFlaw == Flaw::stray_done && now_ == finished_ + 500);
    if (kFlaw == Flaw::forgets) outputs_.word = 0;
    if (!flying_.empty() && flying_.front().first <= now_) {
      const std::uint64_t word =
          kFlaw == Flaw::reads_late ? inputs.word.narrow() : flying_.front().second;
      const bool wrong =
          kFlaw == Flaw::wrong_data || (kFlaw == Flaw::rare_wrong_data && word == 77);
      outputs_ = {.word = (word + (wrong ? 2 : 1)) & 0xFF, .done = true};
      flying_.pop_front();
      finished_ = now_;
    }
    ++now_;
  }

  std::deque<std::pair<int, std::uint64_t>> flying_;  // when each frame is due, and its input
  std::array<std::uint8_t, 6> pins_{};
  dut::Outputs outputs_;
  int now_ = 0;
  int finished_ = -1'000'000;
  bool clk_ = false;
};

template <Flaw kFlaw>
CorePtr toy_core(bool strict = true) {
  return std::make_shared<Core>(
      Core{.name = "toy",
           .interface = start_done("toy", {{"in", 8}}, {{"out", 8}}),
           .protocol = strict ? Protocol::strict_start_done(2) : Protocol::start_done(2, 2, true),
           .module = std::make_shared<dut::Module>(
               dut::Module{"toy",
                           {{"clk"}, {"rst_n"}, {"start"}, {"in", 8}},
                           {{"done"}, {"out", 8}},
                           [](const dut::Setup&) { return std::make_unique<ToyModel<kFlaw>>(); }}),
           .reference =
               each_frame([](Frame& frame) { frame.expected = (frame.input.narrow() + 1) & 0xFF; }),
           .sample = [](Frame& frame, Rng& rng) { frame.input = rng.bits(8); },
           .diagnose = {}});
}

inline RunResult run_quietly(std::vector<Suite> suites, Settings settings = {}) {
  const TempDir out;
  settings.out = out.path();
  RunResult run;
  run.shard = settings.shard;
  run_suites(std::move(suites), settings, {}, run);
  return run;
}

inline Suite toy_random_suite(const CorePtr& core, std::uint64_t frames) {
  return {"toy", "random", "", {random_part(core, frames)}};
}

}  // namespace eccsim
