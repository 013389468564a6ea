#include "learn/bench.hpp"

#include <algorithm>
#include <array>

#include "check/probe.hpp"

namespace eccsim::learn {
namespace {

constexpr auto kLines =
    std::to_array<std::pair<Role, bool Beat::*>>({{Role::valid, &Beat::valid},
                                                  {Role::clear, &Beat::clear},
                                                  {Role::last, &Beat::last},
                                                  {Role::reset, &Beat::reset},
                                                  {Role::enable, &Beat::enable},
                                                  {Role::open, &Beat::toggled}});

void power_up(Probe& probe, const Bench& bench, const dut::Module& module, dut::PowerUp state,
              const Word& word) {
  constexpr int kResetCycles = 4;
  probe.switch_on(module, bench.interface(), state);
  for (int i = 0; bench.interface().controls.clock && i < 2 * kResetCycles; ++i)
    probe.clock({bench.inputs_of({.word = word, .valid = false, .reset = i < kResetCycles})});
}

}  // namespace

Bench::Bench(const PortMap& map)
    : module_(map.module),
      interface_(map.interface()),
      word_width_(map.word_width()),
      handshake_(map.handshake) {
  dut::Controls& controls = interface_.controls;
  const bool shows_done = std::ranges::count(map.results, dut::Port{controls.done.name}) != 0;
  controls = {.clock = controls.clock, .done = shows_done ? dut::Control() : controls.done};
  for (const auto& [role, active] : kLines) {
    const Pin* pin = map.input(role);
    if (pin == nullptr) continue;
    if (interface_.feed) interface_.feed->rows.push_back(Word::unit(width_of(interface_.inputs)));
    interface_.inputs.push_back({pin->name});
    lines_.push_back({active, pin->active_low});
  }
  if (!controls.clock) return;
  timeout_ = map.protocol().max_latency;
  for (const auto& [port, changes] : map.changes) {
    if (changes.last <= map.form->longest_latency) timeout_ = std::max(timeout_, changes.last);
  }
}

Word Bench::inputs_of(const Beat& beat) const {
  Word inputs = beat.word;
  for (int i = 0; i < std::ssize(lines_); ++i) {
    if (beat.*lines_[i].active != lines_[i].active_low) inputs.flip(word_width_ + i);
  }
  return inputs;
}

Beat Bench::beat_of(const Word& inputs) const {
  Beat beat{.word = inputs.slice(0, word_width_)};
  for (int i = 0; i < std::ssize(lines_); ++i)
    beat.*lines_[i].active = inputs.test(word_width_ + i) != lines_[i].active_low;
  return beat;
}

std::vector<Trace> Bench::play(const std::vector<Script>& scripts, dut::PowerUp state) const {
  const Trace kept = probe([&](Probe& probe) {
    for (const Script& script : scripts) {
      power_up(probe, *this, *module_, state, {});
      for (const Beat& beat : script) probe.keep(probe.clock({inputs_of(beat)}));
    }
  });
  std::vector<Trace> traces;
  auto next = kept.begin();
  for (const Script& script : scripts) {
    traces.emplace_back(next, next + std::ssize(script));
    next += std::ssize(script);
  }
  return traces;
}

std::vector<Word> Bench::hold(const std::vector<Word>& words, dut::PowerUp state) const {
  const Trace answers = probe([&](Probe& probe) {
    power_up(probe, *this, *module_, state, words.empty() ? Word() : words[0]);
    for (const Word& word : words) {
      const dut::Inputs offered{inputs_of({word})};
      if (!handshake_) {
        for (int i = 0; i < timeout_; ++i) probe.clock(offered);
        probe.keep(probe.clock(offered));
        continue;
      }
      const dut::Inputs waiting{inputs_of({.word = word, .valid = false})};
      probe.clock(offered);
      for (int i = 0; i < timeout_ && !probe.after_edge().done; ++i) probe.clock(waiting);
      probe.keep(probe.after_edge());
      for (int i = 0; i < kRestEdges; ++i) probe.clock(waiting);
    }
  });
  std::vector<Word> results;
  results.reserve(answers.size());
  for (const dut::Outputs& answer : answers) results.push_back(answer.word);
  return results;
}

std::vector<std::uint64_t> signatures_of(std::span<const Word> words, int width) {
  std::vector<std::uint64_t> signatures(width);
  for (std::size_t i = 0; i < words.size(); ++i) {
    for (const int position : words[i].positions()) {
      if (position < width) signatures[position] |= std::uint64_t{1} << i;
    }
  }
  return signatures;
}

Word varying_in(std::span<const Word> words) {
  Word varying;
  for (const Word& word : words) varying |= word ^ words[0];
  return varying;
}

}  // namespace eccsim::learn
