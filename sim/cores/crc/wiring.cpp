#include "cores/crc/wiring.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "check/probe.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

// The pins of one bit that are part of a frame, in the order of its word.
constexpr auto kFramePins = std::to_array<std::pair<dut::Control Wiring::*, bool Cycle::*>>(
    {{&Wiring::valid, &Cycle::valid},
     {&Wiring::clear, &Cycle::clear},
     {&Wiring::last, &Cycle::last},
     {&Wiring::reset, &Cycle::reset}});

}  // namespace

bool Wiring::has_role(const std::string& port) const {
  return std::ranges::count(std::array{data.name, state.name, size.name, clock.name, reset.name,
                                       valid.name, clear.name, last.name},
                            port) > 0;
}

void Wiring::tie(const std::string& port, const Word& value) {
  std::erase_if(ties, [&](const dut::Tie& each) { return each.port == port; });
  ties.push_back({port, value});
}

dut::Interface Wiring::interface() const {
  dut::Interface pins{.module = module->name,
                      .inputs = {data, state, size},
                      .outputs = {output},
                      .controls = {.clock = clock},
                      .ties = ties};
  std::erase_if(pins.inputs, [](const dut::Port& port) { return port.width == 0; });
  for (const auto& [pin, flag] : kFramePins) {
    if (this->*pin) pins.inputs.push_back({(this->*pin).name});
  }
  if (done) pins.outputs.push_back({done.name});
  return pins;
}

Word Wiring::size_value(int bytes) const {
  const int count = bytes == 0 ? lanes() : bytes;
  const std::array<Word, 5> values = {Word::ones(count), Word::ones(count) << (lanes() - count),
                                      count, count - 1, lanes() - count};
  return values.at(static_cast<std::size_t>(sizing)) & Word::ones(size.width);
}

Word Wiring::word_of(const Cycle& cycle) const {
  int next = data.width + state.width;
  Word word = cycle.data | (Word(cycle.state) & Word::ones(state.width)) << data.width;
  if (size.width > 0) word |= size_value(cycle.bytes) << next;
  next += size.width;
  for (const auto& [pin, flag] : kFramePins) {
    if (this->*pin) word |= Word((this->*pin).level(cycle.*flag) ? 1 : 0) << next++;
  }
  return word;
}

Cycle Wiring::cycle_of(const Word& word) const {
  Cycle cycle{.data = word.slice(0, data.width),
              .state = word.slice(data.width, state.width).narrow()};
  int next = data.width + state.width;
  const Word told = word.slice(next, size.width);
  while (size.width > 0 && cycle.bytes + 1 < lanes() && size_value(cycle.bytes) != told)
    ++cycle.bytes;
  next += size.width;
  for (const auto& [pin, flag] : kFramePins) {
    if (this->*pin) cycle.*flag = word.test(next++) == (this->*pin).level(true);
  }
  return cycle;
}

std::vector<int> Wiring::bit_order(bool refin, int bytes) const {
  std::vector<int> order(data.width);
  for (int i = 0; i < data.width; ++i) {
    const int position = refin ? i : data.width - 1 - i;
    order[i] = swapped ? (lanes() - 1 - position / 8) * 8 + position % 8 : position;
  }
  if (bytes > 0 && shifted) order.erase(order.begin(), order.end() - 8 * bytes);
  if (bytes > 0) order.resize(8 * bytes);
  return order;
}

void Wiring::add_rest(Script& script, int cycles) const {
  if (pauses) script.insert(script.end(), cycles, {.valid = false});
}

// A word that is still on its way would land in the new message, and a reset may be synchronized.
bool Wiring::begin_message(Script& script, Start start) const {
  const bool apart = start != Start::clear_with_word && start != Start::after_last;
  if (apart && !script.empty()) add_rest(script, latency);
  if (start == Start::reset || (script.empty() && reset)) {
    script.insert(script.end(), 2, {.valid = false, .reset = true});
    add_rest(script, kRestEdges);
  }
  if (start == Start::clear_alone || start == Start::clear_over_word)
    script.push_back(
        {.data = Word::ones(data.width), .valid = start == Start::clear_over_word, .clear = true});
  if (start == Start::after_last && (script.empty() || !script.back().last))
    script.push_back({.last = true});
  return start == Start::clear_with_word;
}

void Wiring::add_message(Script& script, Start start, const std::vector<Word>& words,
                         int bytes) const {
  bool with_clear = begin_message(script, start);
  for (const Word& word : words)
    script.push_back({.data = word, .clear = std::exchange(with_clear, false)});
  script.back().bytes = bytes;
  script.back().last = true;
}

std::vector<std::vector<Word>> Wiring::play(const std::vector<Script>& scripts) const {
  const dut::Interface pins = interface();
  const auto kept = probe([&](Probe& bench) {
    for (const Script& script : scripts) {
      bench.power_up(*module, pins, word_of({.valid = false, .reset = true}));
      for (int i = 0; i < std::ssize(script) + latency; ++i) {
        const dut::Outputs& outputs = bench.clock(
            {.word = word_of(i < std::ssize(script) ? script[i] : Cycle{.valid = false})});
        if (i >= latency) bench.keep(outputs);
      }
    }
  });
  std::vector<std::vector<Word>> results(scripts.size());
  auto next = kept.begin();
  for (std::size_t i = 0; i < scripts.size(); ++i) {
    while (results[i].size() < scripts[i].size()) results[i].push_back((next++)->word);
  }
  return results;
}

std::vector<std::uint64_t> Wiring::crcs(const std::vector<Script>& scripts) const {
  std::vector<std::uint64_t> values;
  for (const auto& results : play(scripts))
    values.push_back(results.back().slice(0, output.width).narrow());
  return values;
}

binding::Module Wiring::binding() const {
  using binding::Role;
  std::map<std::string, binding::Port> roles = {{data.name, {data.name, Role::data}},
                                                {state.name, {state.name, Role::crc}},
                                                {output.name, {output.name, Role::crc}},
                                                {size.name, {size.name, Role::bytes}}};
  for (const auto& [pin, role] : {std::pair{&clock, Role::clock},
                                  {&reset, Role::reset},
                                  {&valid, Role::valid},
                                  {&done, Role::valid},
                                  {&clear, Role::clear},
                                  {&last, Role::last}})
    roles[pin->name] = {pin->name, role, pin->active_low};
  for (const dut::Tie& each : ties)
    roles.try_emplace(each.port, binding::Port{each.port, Role::tied, false, each.value});
  binding::Module bound{module->name, latency};
  for (const dut::Ports* ports : {&module->inputs, &module->outputs}) {
    const bool input = ports == &module->inputs;
    for (const dut::Port& port : *ports) {
      bound.ports.push_back(
          roles
              .try_emplace(port.name,
                           binding::Port{port.name, input ? Role::tied : Role::unchecked})
              .first->second);
      bound.ports.back().remark = (input ? "input, " : "output, ") + counted(port.width, "bit");
    }
  }
  return bound;
}

}  // namespace eccsim::crc
