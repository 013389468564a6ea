#include "learn/crc/wiring.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace eccsim::crc {
namespace {

dut::Port port_of(const Pin* pin) {
  return pin == nullptr ? dut::Port{"", 0} : dut::Port{pin->label(), pin->width};
}

}  // namespace

Wiring::Wiring(const learn::PortMap& timed)
    : Framing{.reset = control_of(timed.input(Role::reset)),
              .valid = control_of(timed.input(Role::valid)),
              .ready = control_of(timed.handshake() ? nullptr : timed.input(Role::ready)),
              .clear = control_of(timed.input(Role::clear)),
              .last = control_of(timed.input(Role::last)),
              .latency = timed.handshake() ? 0 : timed.latency},
      map(timed),
      bench(timed),
      data(port_of(timed.input(Role::data))),
      state(port_of(timed.input(Role::remainder))),
      size(port_of(timed.input(Role::bytes))),
      output(port_of(timed.output(Role::remainder))),
      output_at(timed.offset_of(*timed.output(Role::remainder))) {
  data_bits = data.width;
  state_bits = state.width;
  sizes = size.width > 0 ? lanes() : 1;
}

Word Wiring::size_value(int bytes) const {
  const int count = bytes == 0 ? lanes() : std::max(bytes, 0);
  const std::array<Word, 5> values = {Word::ones(count), Word::ones(count) << (lanes() - count),
                                      count, count - 1, lanes() - count};
  return values.at(static_cast<std::size_t>(sizing)) & Word::ones(size.width);
}

learn::Beat Wiring::pins_of(const Beat& cycle) const {
  Word word = cycle.data;
  if (is_step()) word |= Word(at_pins(cycle.state)) << data.width;
  if (size.width > 0) word |= size_value(cycle.bytes) << (data.width + state.width);
  return {.word = word,
          .valid = cycle.valid,
          .reset = cycle.reset,
          .clear = cycle.clear,
          .last = cycle.last,
          .ready = cycle.ready};
}

Word Wiring::word_of(const Beat& cycle) const { return bench.inputs_of(pins_of(cycle)); }

Beat Wiring::beat_in(const Word& word) const {
  const learn::Beat beat = bench.beat_of(word);
  Beat cycle{.data = word.slice(0, data.width),
             .state = at_pins(word.slice(data.width, state.width).narrow()),
             .valid = beat.valid,
             .reset = beat.reset,
             .clear = beat.clear,
             .last = beat.last,
             .ready = beat.ready};
  const Word told = word.slice(data.width + state.width, size.width);
  while (size.width > 0 && cycle.bytes != kNoBytes && size_value(cycle.bytes) != told)
    cycle.bytes = cycle.bytes + 1 < lanes() ? cycle.bytes + 1 : kNoBytes;
  return cycle;
}

// In a pipeline, only the clock enable is left to the driver.
dut::Interface Wiring::interface() const {
  const dut::Controls all = map.interface().controls;
  return bench.interface_with(
      map.handshake() ? all : dut::Controls{.clock = all.clock, .enable = all.enable});
}

std::vector<std::vector<Word>> Wiring::play(const std::vector<Script>& scripts,
                                            dut::PowerUp power_up) const {
  std::vector<learn::Script> beats;
  for (const Script& script : scripts) {
    learn::Script& own = beats.emplace_back();
    for (const Beat& cycle : script) own.push_back(pins_of(cycle));
    own.insert(own.end(), latency, pins_of({.valid = false}));
  }
  std::vector<std::vector<Word>> results;
  const auto traces = map.handshake() ? bench.send(beats, power_up) : bench.play(beats, power_up);
  for (const learn::Trace& trace : traces) {
    std::vector<Word>& own = results.emplace_back();
    for (const dut::Outputs& outputs : std::span(trace).subspan(latency))
      own.push_back(outputs.word);
  }
  return results;
}

std::vector<std::uint64_t> Wiring::crcs(const std::vector<Script>& scripts) const {
  std::vector<std::uint64_t> values;
  for (const auto& results : play(scripts))
    values.push_back(at_pins(results.back().slice(output_at, output.width).narrow()));
  return values;
}

}  // namespace eccsim::crc
