// Finds by trial which handshake a module needs, and how long its results take.
#include <algorithm>

#include "learn/bench.hpp"
#include "learn/controls.hpp"

namespace eccsim::learn {
namespace {

using Kind = Protocol::Kind;

// Each word is a message of its own.
Script messages_of(const std::vector<Word>& words) {
  Script beats;
  for (const Word& word : words) beats.push_back({.word = word, .last = true});
  return beats;
}

int first_with(const Trace& trace, bool dut::Outputs::*pin) {
  return static_cast<int>(std::ranges::find_if(trace, pin) - trace.begin());
}

const Pin* open_output(const PortMap& map, std::initializer_list<Hint> meanings) {
  for (const Hint meaning : meanings) {
    const auto found = std::ranges::find_if(map.pins, [&](const Pin& pin) {
      return !pin.is_input && pin.role == Role::open && pin.width == 1 && pin.meaning() == meaning;
    });
    if (found != map.pins.end()) return &*found;
  }
  return nullptr;
}

PortMap with_control(PortMap map, const Pin& output, Role role) {
  const bool inverse = output.meaning() == Hint::busy;
  map.set_control(output.label(), role, output.hints().active_low() != inverse);
  map.pin(output.label()).basis = Basis::named;
  return map;
}

// Without a valid, a result is due when the widest output last takes a value that the word decides.
int latency_by_changes(const PortMap& map, const std::vector<Trace>& traces) {
  const auto outputs = map.outputs();
  const Word main = map.mask_of(*std::ranges::max_element(outputs, {}, &Pin::width));
  int latency = 0;
  std::vector<Word> before;
  for (int delay = 0; delay < map.longest_wait / 2; ++delay) {
    std::vector<Word> values;
    for (const Trace& trace : traces) {
      const int at = first_with(trace, &dut::Outputs::ready) + delay;
      if (at < std::ssize(trace)) values.push_back(trace[at].word & main);
    }
    if (values != before && varying_in(values).any()) latency = delay;
    before = values;
  }
  return latency;
}

void time_valid_ready(PortMap& map, const std::vector<Word>& words) {
  const Bench bench(map);
  const auto traces = bench.watch(messages_of(words), map.longest_wait);
  if (map.output(Role::valid) == nullptr) {
    map.latency = map.given_latency.value_or(latency_by_changes(map, traces));
    map.answers_each_word = true;
    return;
  }
  map.latency = 0;
  for (const Trace& trace : traces) {
    const int done = first_with(trace, &dut::Outputs::done);
    if (done < map.longest_wait)
      map.latency = std::max(map.latency, done - first_with(trace, &dut::Outputs::ready));
  }
  map.answers_each_word =
      std::ranges::any_of(bench.watch({{words[0]}}, map.longest_wait)[0], &dut::Outputs::done);
}

// Whether `ready` has a mind of its own, and is no constant and no copy of the sink's.
bool ever_holds_words_back(const PortMap& map, const std::vector<Word>& words) {
  Script script;
  for (std::size_t i = 0; i < 4 * words.size(); ++i) {
    const std::uint64_t draw = mix(i);
    script.push_back({.word = words[i % words.size()],
                      .valid = draw % 4 != 0,
                      .last = draw / 4 % 3 == 0,
                      .ready = map.input(Role::ready) == nullptr || draw / 12 % 3 != 0});
  }
  const Trace trace = Bench(map).play({script})[0];
  return !std::ranges::equal(trace, script, {}, &dut::Outputs::ready, &Beat::ready);
}

// Whether words without a gap, each taken when `ready` says so, give what they give alone.
bool obeys_valid_ready(const PortMap& map, const std::vector<Word>& words) {
  const Bench bench(map);
  const Trace alone = bench.send({messages_of(words)})[0];
  const Trace streamed = bench.stream(messages_of(words));
  const bool announced = map.output(Role::valid) != nullptr;
  return std::ranges::equal(alone, streamed, [&](const dut::Outputs& a, const dut::Outputs& b) {
    return a.word == b.word && a.done == announced;
  });
}

// For names that do not say it plainly: `ce` beside `ready`, or `valid` beside `busy`.
void try_valid_ready(PortMap& map, const std::vector<Word>& words) {
  const Pin* done =
      map.handshake() ? map.output(Role::valid) : open_output(map, {Hint::done, Hint::valid});
  const Pin* ready = done != nullptr && !map.form->packets
                         ? open_output(map, {Hint::ready})
                         : open_output(map, {Hint::ready, Hint::busy});
  const Pin* valid =
      map.input(Role::valid) != nullptr ? map.input(Role::valid) : map.input(Role::enable);
  if (ready == nullptr || valid == nullptr || map.input(Role::clock) == nullptr) return;
  PortMap plain = with_control(map, *ready, Role::ready);
  plain.kind = Kind::valid_ready;
  plain.pin(valid->label()).role = Role::valid;
  if (!ever_holds_words_back(plain, words)) return;
  // An output named `valid` may mark each result, or may be a flag for a good word.
  std::vector<PortMap> choices = {plain};
  if (done != nullptr && !map.handshake())
    choices.insert(choices.begin(), with_control(plain, *done, Role::valid));
  for (PortMap& choice : choices) {
    time_valid_ready(choice, words);
    if (!obeys_valid_ready(choice, words)) continue;
    map = std::move(choice);
    return;
  }
}

// The latency, if a start/done module also takes a word at every edge.
std::optional<int> latency_as_pipeline(const PortMap& map, const std::vector<Word>& words) {
  const Bench bench(map);
  Script script;
  for (const Word& word : words) script.push_back({word});
  script.insert(script.end(), map.longest_wait, {.valid = false});
  const Trace trace = bench.play({script})[0];
  const int latency = first_with(trace, &dut::Outputs::done);
  if (latency > map.longest_wait) return std::nullopt;
  const auto results = bench.hold(words);
  for (int i = 0; i < std::ssize(words); ++i) {
    if (!trace[latency + i].done || trace[latency + i].word != results[i]) return std::nullopt;
  }
  return latency;
}

// A CRC's `start` and `done` often frame a whole message, so they must prove to be for each word.
void try_start_done(PortMap& map, const std::vector<Word>& words) {
  const Pin* start = map.input(Role::valid);
  const Pin* done = open_output(map, {Hint::done, Hint::valid});
  if (start == nullptr || done == nullptr || start->meaning() != Hint::start) return;
  PortMap tried = with_control(map, *done, Role::valid);
  tried.kind = Kind::start_done;
  tried.answers_each_word = true;
  tried.latency = 0;
  Script beats;
  for (const Word& word : words) beats.push_back({word});
  if (std::ranges::all_of(Bench(tried).send({beats})[0], &dut::Outputs::done) &&
      !latency_as_pipeline(tried, words))
    map = std::move(tried);
}

// Each cycle of a pipeline is judged, which says more than a handshake does.
void make_pipeline(PortMap& map) {
  map.kind = Kind::pipeline;
  map.latency = map.form->longest_latency;
  for (Pin& pin : map.pins) {
    const bool is_control = pin.role == Role::ready || (pin.role == Role::valid && !pin.is_input);
    if (!is_control) continue;
    if (!pin.is_input) map.results.push_back({pin.name});
    if (pin.given()) continue;
    pin.role = pin.is_input ? Role::tied : Role::open;
    pin.basis = Basis::guessed;
  }
}

}  // namespace

void allow_for_long_latency(PortMap& map, const std::vector<Word>& words) {
  // A simulator with unknown values is a hundred times slower.
  constexpr int kLongestInSlowSimulator = 2000;
  const Pin* done = map.output(Role::valid) != nullptr
                        ? map.output(Role::valid)
                        : open_output(map, {Hint::done, Hint::valid});
  if (done == nullptr || map.given_latency || map.input(Role::valid) == nullptr ||
      map.input(Role::clock) == nullptr)
    return;
  PortMap tried = done->role == Role::valid ? map : with_control(map, *done, Role::valid);
  const int longest = 1 + (map.module->has_unknowns ? kLongestInSlowSimulator : kLongestLatency);
  const auto latency_of = [&](const Word& word, int cycles) {
    return first_with(Bench(tried).watch(messages_of({word}), cycles)[0], &dut::Outputs::done);
  };
  int slowest = 0;
  for (const Word& word : words) {
    int latency = latency_of(word, tried.longest_wait);
    if (latency == tried.longest_wait) latency = latency_of(word, longest);
    if (latency == longest) break;  // the check reports a result that never comes
    slowest = std::max(slowest, latency);
    tried.longest_wait = std::max(tried.longest_wait, 2 * slowest);
  }
  if (slowest <= map.form->longest_latency) return;
  if (!tried.handshake()) tried.kind = Kind::start_done;
  map = std::move(tried);
}

void find_handshake(PortMap& map, const std::vector<Word>& words) {
  const bool is_open = !map.given_protocol && !map.given_latency;
  if (map.handshake()) allow_for_long_latency(map, words);
  if (map.kind == Kind::valid_ready) {
    const bool has_sink = map.result_waits && map.input(Role::ready) != nullptr;
    if (is_open && map.form->packets && !has_sink && !ever_holds_words_back(map, words))
      return make_pipeline(map);
    return time_valid_ready(map, words);
  }
  if (is_open) try_valid_ready(map, words);
  if (is_open && map.form->packets && !map.handshake()) return try_start_done(map, words);
  if (map.kind != Kind::start_done) return;
  map.latency = 0;
  if (map.given_protocol == Kind::start_done) return;
  if (const auto latency = latency_as_pipeline(map, words)) {
    map.kind = Kind::pipeline;
    map.latency = *latency;
  }
}

}  // namespace eccsim::learn
