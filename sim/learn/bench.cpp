#include "learn/bench.hpp"

#include "protocol/handshake.hpp"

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
                                                  {Role::ready, &Beat::ready},
                                                  {Role::open, &Beat::toggled}});

void power_up(Probe& probe, const Bench& bench, const dut::Module& module, dut::PowerUp state,
              const Word& word) {
  constexpr int kResetCycles = 4;
  probe.switch_on(module, bench.interface(), state);
  for (int i = 0; bench.interface().controls.clock && i < 2 * kResetCycles; ++i)
    probe.clock({bench.inputs_of({.word = word, .valid = false, .reset = i < kResetCycles})});
}

std::vector<Trace> cut_as(const std::vector<Script>& scripts, const Trace& whole) {
  std::vector<Trace> traces;
  auto next = whole.begin();
  for (const Script& script : scripts) {
    traces.emplace_back(next, next + std::ssize(script));
    next += std::ssize(script);
  }
  return traces;
}

}  // namespace

Bench::Bench(const PortMap& map)
    : module_(map.module),
      interface_(map.interface()),
      word_width_(map.word_width()),
      protocol_(map.protocol()),
      answers_each_word_(map.answers_each_word || map.input(Role::last) == nullptr),
      streams_(map.latency > map.form->longest_latency) {
  dut::Controls& controls = interface_.controls;
  const bool shows_done = std::ranges::count(map.results, dut::Port{controls.done.name}) != 0;
  controls = {.clock = controls.clock,
              .done = shows_done ? dut::Control() : controls.done,
              .in_ready = controls.in_ready};
  for (const auto& [role, active] : kLines) {
    const Pin* pin = map.input(role);
    if (pin == nullptr) continue;
    if (interface_.feed) interface_.feed->rows.push_back(Word::unit(width_of(interface_.inputs)));
    interface_.inputs.push_back({pin->name});
    lines_.push_back({active, pin->active_low});
  }
  if (!controls.clock) return;
  settling_ = map.latency;
  for (const auto& [port, changes] : map.changes) {
    if (changes.last <= map.form->longest_latency) settling_ = std::max(settling_, changes.last);
  }
}

dut::Interface Bench::interface_with(const dut::Controls& driven) const {
  dut::Interface wired = interface_;
  wired.controls = driven;
  std::erase_if(wired.inputs, [&](const dut::Port& port) { return driven.has(port.name); });
  if (wired.inputs.size() == interface_.inputs.size()) return wired;
  std::vector<int> kept;
  for (int at = 0; const dut::Port& port : interface_.inputs) {
    for (int i = 0; i < port.width; ++i, ++at) {
      if (!driven.has(port.name)) kept.push_back(at);
    }
  }
  wired.feed = {.offset = interface_.fed({}).gather(kept)};
  for (int i = 0; i < interface_.word_width(); ++i)
    wired.feed->rows.push_back(interface_.fed(Word::unit(i)).gather(kept) ^ wired.feed->offset);
  return wired;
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
  return cut_as(scripts, kept);
}

// The word stays on the pins until its result has come, which is the kindest treatment.
dut::Outputs Bench::transfer(Probe& probe, const Beat& beat) const {
  if (!beat.valid || beat.reset) return probe.clock({inputs_of(beat)});
  const Beat idle{.word = beat.word, .valid = false, .last = beat.last};
  if (protocol_.kind == Protocol::Kind::start_done) {
    const dut::Inputs waiting{inputs_of(idle)};
    probe.clock({inputs_of(beat)});
    for (int i = 0; i < protocol_.max_latency && !probe.after_edge().done; ++i)
      probe.clock(waiting);
    dut::Outputs result = probe.after_edge();
    for (int i = 0; i < kRestEdges; ++i) probe.clock(waiting);
    return result;
  }
  const bool announced = protocol_.announced && (answers_each_word_ || beat.last);
  std::optional<dut::Outputs> result;
  std::optional<int> taken;
  dut::Outputs now;
  for (int cycle = 0; cycle <= protocol_.max_latency && !(result && taken); ++cycle) {
    now = probe.clock({inputs_of(taken ? idle : beat)});
    if (!taken && now.ready) taken = cycle;
    if (!result && (announced ? now.done : taken == cycle - protocol_.min_latency)) result = now;
  }
  return result.value_or(now);
}

std::vector<Trace> Bench::send(const std::vector<Script>& scripts, dut::PowerUp state) const {
  const Trace kept = probe([&](Probe& probe) {
    for (const Script& script : scripts) {
      power_up(probe, *this, *module_, state, {});
      for (const Beat& beat : script) probe.keep(transfer(probe, beat));
    }
  });
  return cut_as(scripts, kept);
}

std::vector<Trace> Bench::watch(const Script& beats, int cycles) const {
  const Trace kept = probe([&](Probe& probe) {
    power_up(probe, *this, *module_, dut::PowerUp::zeros, {});
    for (Beat beat : beats) {
      for (int i = 0; i < cycles; ++i) {
        const dut::Outputs& now = probe.clock({inputs_of(beat)});
        probe.keep(now);
        if (now.ready) beat.valid = beat.clear = false;
      }
    }
  });
  return cut_as(std::vector(beats.size(), Script(cycles)), kept);
}

Trace Bench::stream(const Script& beats) const {
  return probe([&](Probe& probe) {
    power_up(probe, *this, *module_, dut::PowerUp::zeros, {});
    Handshake handshake;
    std::size_t next = 0;
    for (int quiet = 0; quiet < protocol_.max_latency; ++quiet) {
      const Beat beat = next < beats.size() ? beats[next] : Beat{.valid = false};
      const dut::Outputs& now = probe.clock({inputs_of(beat)});
      const Handshake::Events events = handshake.step(
          protocol_, {beat.valid, answers_each_word_ || beat.last, now.ready, now.done});
      if (events.delivered || events.fault) probe.keep(now);
      if (!events.taken) continue;
      ++next;
      quiet = 0;
    }
  });
}

std::vector<Word> Bench::hold(const std::vector<Word>& words, dut::PowerUp state) const {
  const auto count = static_cast<int>(words.size());
  const Trace answers = probe([&](Probe& probe) {
    power_up(probe, *this, *module_, state, words.empty() ? Word() : words[0]);
    if (!protocol_.fixed()) {
      for (const Word& word : words) probe.keep(transfer(probe, {word}));
      return;
    }
    const int held = streams_ ? 0 : settling_;
    const int late = streams_ ? settling_ : 0;
    for (int i = 0; count > 0 && i < count + late; ++i) {
      const dut::Inputs offered{inputs_of({words[std::min(i, count - 1)]})};
      for (int cycle = 0; cycle < held; ++cycle) probe.clock(offered);
      const dut::Outputs& now = probe.clock(offered);
      if (i >= late) probe.keep(now);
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
