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

std::uint64_t swap_bytes(std::uint64_t value, int width) {
  return __builtin_bswap64(value) >> (64 - width);
}

std::vector<int> order_of_bits(int width, bool refin, bool swapped) {
  std::vector<int> order(width);
  for (int i = 0; i < width; ++i) {
    const int position = refin ? i : width - 1 - i;
    order[i] = swapped ? (width / 8 - 1 - position / 8) * 8 + position % 8 : position;
  }
  return order;
}

Wiring::Wiring(const learn::PortMap& timed)
    : map(timed),
      bench(timed),
      data(port_of(timed.input(Role::data))),
      state(port_of(timed.input(Role::remainder))),
      size(port_of(timed.input(Role::bytes))),
      output(port_of(timed.output(Role::remainder))),
      output_at(timed.offset_of(*timed.output(Role::remainder))),
      reset(control_of(timed.input(Role::reset))),
      valid(control_of(timed.input(Role::valid))),
      clear(control_of(timed.input(Role::clear))),
      last(control_of(timed.input(Role::last))),
      latency(timed.latency) {}

Word Wiring::size_value(int bytes) const {
  const int count = bytes == 0 ? lanes() : std::max(bytes, 0);
  const std::array<Word, 5> values = {Word::ones(count), Word::ones(count) << (lanes() - count),
                                      count, count - 1, lanes() - count};
  return values.at(static_cast<std::size_t>(sizing)) & Word::ones(size.width);
}

learn::Beat Wiring::beat_of(const Cycle& cycle) const {
  Word word = cycle.data;
  if (is_step()) word |= Word(at_pins(cycle.state)) << data.width;
  if (size.width > 0) word |= size_value(cycle.bytes) << (data.width + state.width);
  return {.word = word,
          .valid = cycle.valid,
          .reset = cycle.reset,
          .clear = cycle.clear,
          .last = cycle.last};
}

Word Wiring::word_of(const Cycle& cycle) const { return bench.inputs_of(beat_of(cycle)); }

Cycle Wiring::cycle_of(const Word& word) const {
  const learn::Beat beat = bench.beat_of(word);
  Cycle cycle{.data = word.slice(0, data.width),
              .state = at_pins(word.slice(data.width, state.width).narrow()),
              .valid = beat.valid,
              .reset = beat.reset,
              .clear = beat.clear,
              .last = beat.last};
  const Word told = word.slice(data.width + state.width, size.width);
  while (size.width > 0 && cycle.bytes != kNoBytes && size_value(cycle.bytes) != told)
    cycle.bytes = cycle.bytes + 1 < lanes() ? cycle.bytes + 1 : kNoBytes;
  return cycle;
}

std::vector<int> Wiring::bit_order(bool refin, int bytes) const {
  if (bytes == kNoBytes) return {};
  std::vector<int> order = order_of_bits(data.width, refin, swapped);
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
  if (start == Start::after_last) {
    const auto word = std::find_if(script.rbegin(), script.rend(), std::mem_fn(&Cycle::valid));
    if (word == script.rend() || !word->last) script.push_back({.last = true});
    add_rest(script, gap);
  }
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

std::vector<std::vector<Word>> Wiring::play(const std::vector<Script>& scripts,
                                            dut::PowerUp power_up) const {
  std::vector<learn::Script> beats;
  for (const Script& script : scripts) {
    learn::Script& own = beats.emplace_back();
    for (const Cycle& cycle : script) own.push_back(beat_of(cycle));
    own.insert(own.end(), latency, beat_of({.valid = false}));
  }
  std::vector<std::vector<Word>> results;
  for (const learn::Trace& trace : bench.play(beats, power_up)) {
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
