// When a word shows at the outputs: after a fixed number of edges, or with a `done`.
#include <algorithm>

#include "learn/controls.hpp"

namespace eccsim::learn {
namespace {

int longest_hold(const PortMap& map) { return map.form->longest_latency + 2; }

void note_changes(PortMap& map, const Word& changed, int cycle) {
  if (!changed.any()) return;
  const auto values = values_of(map.results, changed);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!values[i].any()) continue;
    auto& [first, last] =
        map.changes.try_emplace(map.results[i].name, Changes{cycle, cycle}).first->second;
    first = std::min(first, cycle);
    last = std::max(last, cycle);
  }
}

// Holds each word in turn.
void measure_settling(PortMap& map, const std::vector<Word>& words) {
  const int held = longest_hold(map);
  Script script;
  for (const Word& word : words) script.insert(script.end(), held, {word});
  const Trace trace = Bench(map).play({script})[0];
  for (int at = held; at < std::ssize(trace); ++at)
    note_changes(map, trace[at].word ^ trace[at - 1].word, at % held);
}

// What remembers never settles, so this compares messages that differ from their first word on.
void measure_onset(PortMap& map, const std::vector<Word>& words) {
  std::vector<Script> scripts;
  scripts.reserve(words.size());
  for (const Word& word : words)
    scripts.emplace_back(longest_hold(map), Beat{.word = word, .last = true});
  const auto traces = Bench(map).play(scripts);
  for (const Trace& trace : traces) {
    for (int at = 0; at < std::ssize(trace); ++at)
      note_changes(map, trace[at].word ^ traces[0][at].word, at);
  }
  for (auto& [port, changes] : map.changes) changes.last = changes.first;
}

// The one that a listed slot has. Or else, of those that settle, the last wide one to do so.
std::optional<Pin> main_output(const PortMap& map, int main_width) {
  std::optional<Pin> main;
  const auto rank = [&](const Pin& pin) {
    return std::tuple(pin.width >= main_width, map.changes.at(pin.name).last, pin.width);
  };
  const auto listed = std::ranges::find(map.form->outputs, Found::listed, &Slot::found);
  for (const Pin& pin : map.outputs()) {
    const auto changes = map.changes.find(pin.name);
    if (changes == map.changes.end() || changes->second.last > map.form->longest_latency ||
        (listed != map.form->outputs.end() && pin.role != listed->role))
      continue;
    if (!main || rank(pin) > rank(*main)) main = pin;
  }
  return main;
}

// The cycle of the one `done` that one start gives, if that is what it gives.
std::optional<int> lone_done(const PortMap& map, const Word& word) {
  Script script(map.longest_wait, {.word = word, .valid = false});
  script[kRestEdges].valid = true;
  const Trace trace = Bench(map).play({script})[0];
  const auto at = std::ranges::find_if(trace, &dut::Outputs::done) - trace.begin();
  const bool alone = std::ranges::count_if(trace, &dut::Outputs::done) == 1;
  return alone && at > kRestEdges ? std::optional<int>(at) : std::nullopt;
}

bool may_be(const PortMap& map, const Pin& pin, Role role) {
  return !pin.bits &&
         std::ranges::count(map.form->slots_for(pin, {}), map.form->slot(role, pin.is_input)) != 0;
}

// A state machine whose start is held gives one `done` after another.
bool try_as_handshake(PortMap& map, const Word& word) {
  std::optional<PortMap> best;
  int latest = 0;
  for (const Pin& done : map.outputs()) {
    const auto changes = map.changes.find(done.name);
    if (changes == map.changes.end() || !may_be(map, done, Role::valid) ||
        changes->second.last <= map.form->longest_latency)
      continue;
    for (const Pin& start : map.inputs()) {
      if (map.input(Role::valid) != nullptr
              ? start.role != Role::valid
              : start.role != Role::tied || !may_be(map, start, Role::valid))
        continue;
      PortMap tried = map;
      tried.kind = Protocol::Kind::start_done;
      tried.changes.clear();
      tried.set_control(done.label(), Role::valid, done.hints().active_low());
      tried.pin(start.label()).role = Role::valid;
      if (start.role == Role::tied) tried.pin(start.label()).active_low = !start.value.any();
      const int cycle = lone_done(tried, word).value_or(0);
      if (cycle > latest) best = tried;
      latest = std::max(latest, cycle);
    }
  }
  if (best) map = *best;
  return best.has_value();
}

// One that only its name shows, as it is stuck, or has no `valid` input to follow.
void name_done(PortMap& map) {
  const Slot* slot = map.form->slot(Role::valid, false);
  const bool timed = map.input(Role::valid) != nullptr || map.latency > 0;
  if (!timed || slot == nullptr || slot->found != Found::following) return;
  for (const Pin& pin : map.outputs()) {
    const auto slots = map.form->named_slots(pin, {});
    if (map.output(Role::valid) != nullptr || pin.given() || slots.empty() || slots[0] != slot ||
        slots.back()->role == Role::unchecked || map.changes.contains(pin.name))
      continue;
    map.set_control(pin.label(), Role::valid, pin.hints().active_low());
    map.pin(pin.label()).basis = Basis::named;
  }
}

}  // namespace

bool find_timing(PortMap& map, const std::vector<Word>& words, int main_width) {
  const Form& form = *map.form;
  find_handshake(map, words);
  // The words of a long pipeline are streamed, not held, so no output is seen to settle.
  const bool is_long = !map.handshake() && map.latency > form.longest_latency;
  if (!map.handshake() && !is_long) (form.remembers ? measure_onset : measure_settling)(map, words);
  if (!map.handshake() && !is_long && !form.packets && !map.given_latency &&
      (!map.given_protocol || map.given_protocol == Protocol::Kind::start_done))
    try_as_handshake(map, words[0]);
  if (map.handshake() || is_long) {
    const auto outputs = map.outputs();
    name_by_effects(map, words, *std::ranges::max_element(outputs, {}, &Pin::width));
    return true;
  }
  const auto main = main_output(map, main_width);
  if (!main && (form.remembers || !map.changes.empty())) return false;
  map.latency = map.given_latency.value_or(main ? map.changes.at(main->name).last : 0);
  if (main) name_by_effects(map, words, *main);
  name_done(map);
  return true;
}

}  // namespace eccsim::learn
