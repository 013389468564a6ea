#include <algorithm>

#include "check/probe.hpp"
#include "cores/block/controls.hpp"
#include "cores/names.hpp"

namespace eccsim::block {
namespace {

constexpr int kHeld = kLongestPipeline + 2;

void measure_changes(Side& side, const std::vector<Word>& words) {
  const auto trace = probe([&](Probe& bench) {
    bench.power_up(*side.module, side.interface);
    for (const Word& word : words) {
      for (int i = 0; i < kHeld; ++i) bench.keep(bench.clock({.word = word, .start = true}));
    }
  });
  const dut::Ports& ports = side.interface.outputs;
  for (std::size_t at = kHeld; at < trace.size(); ++at) {
    if (trace[at].word == trace[at - 1].word) continue;
    const auto changed = values_of(ports, trace[at].word ^ trace[at - 1].word);
    const int cycle = static_cast<int>(at % kHeld);
    for (std::size_t i = 0; i < ports.size(); ++i) {
      if (!changed[i].any()) continue;
      auto& [first, last] = side.changes.try_emplace(ports[i].name, cycle, cycle).first->second;
      first = std::min(first, cycle);
      last = std::max(last, cycle);
    }
  }
}

// Of the outputs that settle, the last one to do so; a wide one if there is any.
std::optional<dut::Port> main_output(const Side& side, int main_width) {
  std::optional<dut::Port> main;
  const auto rank = [&](const dut::Port& port) {
    return std::tuple(port.width >= main_width, side.changes.at(port.name).second, port.width);
  };
  for (const dut::Port& port : side.interface.outputs) {
    const auto change = side.changes.find(port.name);
    if (change == side.changes.end() || change->second.second > kLongestPipeline) continue;
    if (!main || rank(port) > rank(*main)) main = port;
  }
  return main;
}

// What one input does to the main output, and to outputs that do not depend on the word.
class PinTrial {
public:
  PinTrial(const Side& side, const std::string& pin, const std::vector<Word>& words, Word main)
      : side_(side), words_(words), settled_(side.ask(words)), main_(std::move(main)) {
    // The probe's `enable` drives the pin, and is on at the level that works.
    if (const dut::Control& known = side.interface.controls.enable)
      side_.tie(known.name, known.level(true) ? 1 : 0);
    side_.interface.controls.enable = {pin, !side.tie_of(pin).any()};
    std::vector<dut::Inputs> script(kHeld, on(0));
    for (std::size_t i = 1; i < words.size(); ++i)
      script.insert(script.end(), side.latency + 1, off(i));
    const auto trace = play(script);
    std::vector<Word> seen;
    for (std::size_t i = 1; i < words.size(); ++i)
      seen.push_back(trace[kHeld + i * (side.latency + 1) - 1].word);
    frozen = follows = constant = true;
    for (std::size_t i = 1; i < seen.size(); ++i) {
      follows = follows && same(seen[i], settled_[i + 1]);
      constant = constant && same(seen[i], seen[1]);
    }
    // A word that was on its way may still come out, so compare with that of the warm-up.
    frozen = constant && same(seen.back(), settled_[0]);
    for (const dut::Port& port : side.interface.outputs) {
      const int at = side.offset_of(port.name);
      const auto is = [&](bool level) {
        return [=](const Word& word) { return word.test(at) == level; };
      };
      const bool level = settled_[0].test(at);
      if (port.width == 1 && !Name(port.name).has("*ready rdy busy") &&
          side.given_port(port.name) == nullptr && std::ranges::all_of(settled_, is(level)) &&
          is(!level)(seen.back()) && !dropped)
        dropped = {port.name, !level};
    }
    drops_done = dropped || (trace[kHeld - 1].done && !trace.back().done);
  }

  // Whether a word that it marks for one cycle comes out after the latency.
  [[nodiscard]] bool marks_words(bool with_done) const {
    std::vector<dut::Inputs> script(kHeld, off(0));
    for (std::size_t i = 1; i < words_.size(); ++i) {
      script.push_back(on(i));
      script.insert(script.end(), side_.latency, off(i - 1));
    }
    const auto trace = play(script);
    for (std::size_t i = 1; i < words_.size(); ++i) {
      const dut::Outputs& due = trace[kHeld + i * (side_.latency + 1) - 1];
      const bool done =
          dropped ? due.word.test(side_.offset_of(dropped.name)) == dropped.level(true) : due.done;
      if (!same(due.word, settled_[i]) || (with_done && drops_done && !done)) return false;
    }
    return true;
  }

  // Whether a stream of words goes through, counting only the cycles with the pin on.
  [[nodiscard]] bool stalls_all() const {
    std::vector<dut::Inputs> script;
    std::vector<std::size_t> enabled;
    for (std::size_t i = 0; i < words_.size() + side_.latency; ++i) {
      script.insert(script.end(), i % 3, off((i + 2) % words_.size()));
      enabled.push_back(script.size());
      script.push_back(on(i % words_.size()));
    }
    const auto trace = play(script);
    for (std::size_t i = 0; i < words_.size(); ++i) {
      if (!same(trace[enabled[i + side_.latency]].word, settled_[i])) return false;
    }
    return true;
  }

  // With the pin off, the main output:
  bool follows;   // is as with the pin on;
  bool constant;  // does not depend on the word;
  bool frozen;    // keeps its last value.
  dut::Control dropped;
  bool drops_done;

private:
  [[nodiscard]] dut::Inputs on(std::size_t i) const { return {.word = words_[i], .start = true}; }
  [[nodiscard]] dut::Inputs off(std::size_t i) const {
    return {.word = words_[i], .start = true, .enable = false};
  }
  [[nodiscard]] bool same(const Word& a, const Word& b) const { return !((a ^ b) & main_).any(); }

  [[nodiscard]] std::vector<dut::Outputs> play(const std::vector<dut::Inputs>& script) const {
    return probe([&](Probe& bench) {
      bench.power_up(*side_.module, side_.interface);
      for (const dut::Inputs& inputs : script) bench.keep(bench.clock(inputs));
    });
  }

  Side side_;
  const std::vector<Word>& words_;
  std::vector<Word> settled_;
  Word main_;
};

// A clear name stands even if the pin fails at its job, so that the check shows the fault.
Role role_of_pin(const Side& side, const Name& name, const PinTrial& trial) {
  const bool piped = side.latency > 0;
  const bool free_start = !side.interface.controls.start;
  if (name.valid())
    return piped && !trial.marks_words(false) && trial.stalls_all() ? Role::enable : Role::valid;
  if (trial.drops_done && free_start && trial.marks_words(true)) return Role::valid;
  if (trial.follows) return trial.drops_done && piped ? Role::reset : Role::tied;
  if (piped && trial.constant && (trial.frozen || name.enable()) && trial.stalls_all())
    return Role::enable;
  if (trial.constant && (trial.frozen || name.enable()) && free_start && trial.marks_words(false))
    return Role::valid;
  if (!piped || name.has("*ready rdy")) return Role::tied;
  if (name.enable())
    return trial.constant || !name.has("ecc cor* mode fix* chk check*") ? Role::enable : Role::tied;
  return trial.constant ? Role::reset : Role::tied;
}

void set_done(Side& side, const dut::Control& done) {
  side.interface.controls.done = done;
  std::erase(side.interface.outputs, dut::Port{done.name});
}

void name_pins(Side& side, const std::vector<Word>& words, const dut::Port& main) {
  dut::Ports pins = side.module->inputs;
  std::stable_partition(pins.begin(), pins.end(),
                        [](const dut::Port& port) { return Name(port.name).valid(); });
  for (const dut::Port& pin : pins) {
    const Name name(pin.name);
    if (pin.width > 1 || side.is_control(pin.name) || side.given_port(pin.name) != nullptr ||
        name.injects() || std::ranges::count(side.interface.inputs, pin) != 0)
      continue;
    const PinTrial trial(side, pin.name, words,
                         Word::ones(main.width) << side.offset_of(main.name));
    const Role role = role_of_pin(side, name, trial);
    auto& [clock, reset, start, enable, done] = side.interface.controls;
    dut::Control& control = role == Role::valid ? start : (role == Role::enable ? enable : reset);
    if (role == Role::tied || control) continue;
    control = {pin.name, side.tie_of(pin.name).any() == (role == Role::reset)};
    if (role == Role::valid && trial.dropped && !done) set_done(side, trial.dropped);
  }
}

// One that only its name shows, as it is stuck, or has no `valid` input to follow.
void name_done(Side& side) {
  const dut::Controls& controls = side.interface.controls;
  for (const dut::Port& port : dut::Ports(side.interface.outputs)) {
    const Name name(port.name);
    if (controls.done || port.width > 1 || !name.done() || name.error() ||
        side.changes.contains(port.name) || side.given_port(port.name) != nullptr ||
        (!controls.start && side.latency == 0))
      continue;
    set_done(side, {port.name, name.active_low()});
  }
}

// A start/done module that also takes a word at every edge is held to that.
void try_as_pipeline(Side& side, const std::vector<Word>& words) {
  const auto trace = probe([&](Probe& bench) {
    bench.power_up(*side.module, side.interface);
    for (const Word& word : words) bench.keep(bench.clock({.word = word, .start = true}));
    for (int i = 0; i <= kLongestPipeline; ++i) bench.keep(bench.clock({}));
  });
  const auto first = std::ranges::find_if(trace, &dut::Outputs::done);
  if (first - trace.begin() > kLongestPipeline) return;
  const auto results = side.ask(words);
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (!first[i].done || first[i].word != results[i]) return;
  }
  side.handshake = false;
  side.latency = static_cast<int>(first - trace.begin());
}

}  // namespace

void learn_timing(Side& side, const std::vector<Word>& words, int main_width) {
  if (side.handshake) try_as_pipeline(side, words);
  if (side.handshake) return;
  measure_changes(side, words);
  const auto main = main_output(side, main_width);
  const auto restless = [&](const dut::Port& port) { return side.changes.contains(port.name); };
  if (!main && std::ranges::any_of(side.interface.outputs, restless)) {
    throw Error(
        "the outputs of {} keep changing for {} cycles while its input is held: streaming and "
        "bit-serial designs are out of scope, as a whole word must go in and come out at once",
        side.module->name, kLongestPipeline);
  }
  side.latency = side.given.latency.value_or(main ? side.changes.at(main->name).second : 0);
  if (main) name_pins(side, words, *main);
  name_done(side);
}

}  // namespace eccsim::block
