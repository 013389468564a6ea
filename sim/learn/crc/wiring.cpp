#include "learn/crc/wiring.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace eccsim::crc {
namespace {

dut::Port port_of(const Pin* pin) {
  return pin == nullptr ? dut::Port{"", 0} : dut::Port{pin->label(), pin->width};
}

const Pin* state_of(const learn::PortMap& map) {
  return map.input(map.form->remembers ? Role::seed : Role::remainder);
}

int offset_of(const learn::PortMap& map, Role output) {
  return map.output(output) == nullptr ? 0 : map.offset_of(*map.output(output));
}

}  // namespace

learn::PortMap with_word(learn::PortMap map) {
  map.word.clear();
  for (const Role role : {Role::data, Role::remainder, Role::seed, Role::bytes, Role::shift}) {
    if (const Pin* pin = map.input(role)) map.word.push_back(pin->label());
  }
  if (const Pin* main = map.output(Role::remainder))
    std::stable_partition(map.results.begin(), map.results.end(),
                          [&](const dut::Port& port) { return port.name == main->name; });
  return map;
}

Wiring::Wiring(const learn::PortMap& timed)
    : Framing{.reset = control_of(timed.input(Role::reset)),
              .valid = control_of(timed.input(Role::valid)),
              .ready = control_of(timed.handshake() ? nullptr : timed.input(Role::ready)),
              .clear = control_of(timed.input(Role::clear)),
              .last = control_of(timed.input(Role::last)),
              .latency = timed.handshake() ? 0 : timed.latency,
              .stateless = !timed.form->remembers},
      map(timed),
      bench(timed),
      data(port_of(timed.input(Role::data))),
      state(port_of(state_of(timed))),
      size(port_of(timed.input(Role::bytes))),
      shift(control_of(timed.input(Role::shift))),
      output(port_of(timed.output(Role::remainder))),
      half(port_of(timed.output(Role::remainder_half))),
      output_at(offset_of(timed, Role::remainder)),
      half_at(offset_of(timed, Role::remainder_half)) {
  data_bits = data.width;
  state_bits = state.width;
  sizes = size.width > 0 ? lanes() : 1;
  ends_alone = last && !timed.input(Role::last)->allows("word", "last");
}

void Wiring::drive(const Pin& pin) {
  map.pin(pin.label()) = pin;
  map = with_word(map);
  bench = learn::Bench(map);
  state = port_of(state_of(map));
  state_bits = state.width;
  shift = control_of(map.input(Role::shift));
}

Word Wiring::size_value(int bytes) const {
  const int count = bytes == 0 ? lanes() : std::max(bytes, 0);
  const std::array<Word, 5> values = {Word::ones(count), Word::ones(count) << (lanes() - count),
                                      count, count - 1, lanes() - count};
  return values.at(static_cast<std::size_t>(sizing)) & Word::ones(size.width);
}

learn::Beat Wiring::pins_of(const Beat& cycle) const {
  Word word = cycle.data;
  if (state.width > 0) word |= Word(at_pins(cycle.state)) << data.width;
  if (size.width > 0) word |= size_value(cycle.bytes) << (data.width + state.width);
  if (shift && shift.level(cycle.shift)) word.flip(data.width + state.width + size.width);
  return {.word = word,
          .valid = cycle.shift ? shifts_with_valid : cycle.valid && !is_bare_strobe(cycle),
          .reset = cycle.reset,
          .clear = cycle.clear,
          .last = cycle.last && (cycle.valid || !ends_alone),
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
  cycle.shift = shift && word.test(data.width + state.width + size.width) == shift.level(true);
  cycle.valid = !cycle.shift && (cycle.valid || is_bare_strobe(cycle));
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

std::uint64_t Wiring::crc_in(const Word& result) const {
  return at_pins(
      (result.slice(output_at, output.width) ^ result.slice(half_at, half.width)).narrow());
}

std::vector<std::uint64_t> Wiring::crcs(const std::vector<Script>& scripts) const {
  std::vector<std::uint64_t> values;
  for (const auto& results : play(scripts)) values.push_back(crc_in(results.back()));
  return values;
}

}  // namespace eccsim::crc
