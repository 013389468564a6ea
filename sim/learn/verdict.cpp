#include "learn/verdict.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "check/probe.hpp"
#include "check/suite.hpp"
#include "support/text.hpp"

namespace eccsim::learn {
namespace {

// The inputs in listed slots.
std::set<std::string> ports_of(const Fitness& fitness) {
  std::set<std::string> ports;
  for (const PortMap& map : fitness.maps) {
    for (const Pin& pin : map.inputs()) {
      if (map.form->slot(pin.role, true)->found == Found::listed)
        ports.insert(pin.name + " of " + map.module->name);
    }
  }
  return ports;
}

std::string ports_beyond(const Fitness& fitness, const Fitness& other) {
  std::vector<std::string> more;
  std::ranges::set_difference(ports_of(fitness), ports_of(other), std::back_inserter(more));
  return fmt::format("{}", fmt::join(more, " and "));
}

std::optional<Refusal> contrary_pin(const Fitness& fitness) {
  for (const PortMap& map : fitness.maps) {
    for (const Pin& pin : map.pins) {
      if (pin.basis != Basis::contrary) continue;
      return ambiguous(fmt::format("{} of {} works as {}, and its name says otherwise", pin.label(),
                                   map.module->name, pin.role_text()));
    }
  }
  return std::nullopt;
}

// A tie must not hide a fault: the port map that drives that port too, and nearly works, stands.
std::optional<Choice> fuller_near_miss(const std::map<std::size_t, Fitness>& tried,
                                       const Fitness& sound) {
  for (const auto& [index, fitness] : tried) {
    const std::string more = ports_beyond(fitness, sound);
    if (fitness.near_miss && !more.empty() && ports_beyond(sound, fitness).empty())
      return Choice{index, fmt::format("the design works if {} is tied, and fails if not", more)};
  }
  return std::nullopt;
}

std::vector<std::string> guessed_controls(const PortMap& map, bool tied) {
  std::vector<std::string> pins;
  if (map.input(Role::clock) == nullptr) return pins;
  for (const Pin& pin : map.pins) {
    const Slot* slot = map.form->slot(pin.role, pin.is_input);
    const bool times = slot != nullptr && pin.role != Role::clock && slot->fits == one_bit &&
                       (pin.is_input || pin.role == Role::valid);
    const bool unexplained = is_tied_by_us(pin) && pin.width == 1 && pin.meaning() == Hint::none;
    if (pin.basis == Basis::guessed && (tied ? unexplained : times))
      pins.push_back(pin.label() + '=' + pin.role_text());
  }
  return pins;
}

}  // namespace

bool is_tied_by_us(const Pin& pin) {
  return pin.is_input && pin.role == Role::tied && !pin.given() && pin.value != pin.preset;
}

std::optional<Result<Choice>> best_of(const std::vector<int>& names_heeded, const TryMap& attempt) {
  constexpr std::size_t kMostTried = 24;
  constexpr std::size_t kMostRivals = 3;
  std::map<std::size_t, Fitness> tried;
  std::optional<std::size_t> sound;
  for (std::size_t i = 0; i < names_heeded.size() && tried.size() < kMostTried; ++i) {
    // Once names fit a port map, they rule out those that heed fewer of them.
    if (!tried.empty() && names_heeded[i] < names_heeded[tried.begin()->first]) break;
    if (sound && i > *sound + kMostRivals) break;
    auto fitness = attempt(i);
    if (!fitness) continue;
    const Fitness& now = tried.emplace(i, std::move(*fitness)).first->second;
    if (now.shortfall > 0) continue;
    if (!sound) sound = i;
    const std::string ours = ports_beyond(tried.at(*sound), now);
    const std::string theirs = ports_beyond(now, tried.at(*sound));
    if (!ours.empty() && !theirs.empty())
      return ambiguous(fmt::format("the design works as well with {} as with {}", ours, theirs));
    if (!theirs.empty()) sound = i;
  }
  if (tried.empty()) return std::nullopt;
  if (sound) {
    if (const auto contrary = contrary_pin(tried.at(*sound))) return *contrary;
    return fuller_near_miss(tried, tried.at(*sound)).value_or(Choice{*sound});
  }
  const auto& [index, likeliest] = *std::ranges::min_element(
      tried, {}, [](const auto& entry) { return entry.second.shortfall; });
  return Choice{index, likeliest.near_miss ? "" : likeliest.guess};
}

Observe holding(std::vector<Word> words) {
  return [words = std::move(words)](const PortMap& map, dut::PowerUp state) {
    return Bench(map).hold(words, state);
  };
}

std::map<std::string, Word> reach_of_ties(const PortMap& map, const Observe& observe) {
  constexpr std::size_t kMostTies = 32;
  std::vector<Pin> ties = map.inputs();
  std::erase_if(ties, [](const Pin& pin) { return pin.role != Role::tied; });
  ties.resize(std::min(ties.size(), kMostTies));
  std::map<std::string, Word> reach;
  const auto usual = ties.empty() ? std::vector<Word>() : observe(map, dut::PowerUp::zeros);
  Rng rng(10, 0);
  for (const Pin& pin : ties) {
    for (const Word& change : std::set{Word(1), Word::ones(pin.width), rng.word(pin.width)}) {
      PortMap other = map;
      other.pin(pin.label()).value ^= change;
      try {
        const auto results = change.any() ? observe(other, dut::PowerUp::zeros) : usual;
        for (std::size_t i = 0; i < usual.size(); ++i) {
          if (results[i] != usual[i]) reach[pin.label()] |= results[i] ^ usual[i];
        }
      } catch (const Died&) {
        continue;  // no value was promised to work there
      }
    }
  }
  return reach;
}

std::string guessed_ties(const PortMap& map, const std::map<std::string, Word>& reach,
                         const Word& wrong) {
  constexpr int kWidestTried = 2;
  std::vector<std::string> ties;
  for (const auto& [label, bits] : reach) {
    const Pin& pin = map.pin(label);
    if (is_tied_by_us(pin) && pin.width > kWidestTried && (bits & wrong).any() &&
        !pin.hints().has_any({Hint::inject, Hint::error, Hint::check}))
      ties.push_back(
          fmt::format("{} of {} is tied to {}", label, map.module->name, pin.role_text()));
  }
  return ties.empty() ? "" : fmt::format("{}; --tie chooses", fmt::join(ties, ", "));
}

std::string undriven_output(const PortMap& map, const Observe& observe) {
  const auto low = observe(map, dut::PowerUp::zeros);
  const auto high = observe(map, dut::PowerUp::ones);
  Word differs;
  for (std::size_t i = 0; i < low.size(); ++i) differs |= low[i] ^ high[i];
  const Word stuck = differs.without(varying_in(low) | varying_in(high));
  for (const Pin& pin : map.outputs()) {
    if (pin.role == Role::unchecked || pin.role == Role::open) continue;
    const Word own = (stuck & map.mask_of(pin)) >> map.offset_of(pin);
    if (own.any() && map.module->has_unknowns)
      return fmt::format(
          "there is a U, X or Z on {}{}: nothing drives it, or a register is never initialised",
          own.weight() == pin.width ? "" : bit_list(own) + " of ", pin.label());
    if (own.weight() == pin.width) return pin.label() + " is never driven";
    if (own.any())
      return fmt::format("{} of {} {} never driven", bit_list(own), pin.label(),
                         own.weight() == 1 ? "is" : "are");
  }
  for (const Pin& pin : map.outputs()) {
    if (pin.role != Role::unchecked && (differs & map.mask_of(pin)).any() &&
        map.input(Role::clock) == nullptr)
      return map.module->has_unknowns
                 ? "there is a U, X or Z on " + pin.label()
                 : pin.label() + " depends on a signal that is never driven, or on a latch";
  }
  return {};
}

std::string doubt_about(const RunResult& run, const std::vector<PortMap>& maps,
                        const std::string& guess) {
  if (!guess.empty()) return guess;
  // A wrong guess at a control shows in the timing, or only once that pin moves. A reset that was
  // missed may show anywhere.
  bool of_timing = true;
  for (const SuiteResult& suite : run.suites) {
    for (const PartResult* part : suite.first_failures()) {
      if (suite.name == suite_name::kCode) return {};
      of_timing = of_timing &&
                  (suite.name == suite_name::kProtocol || is_timing(part->first_failure->cause));
    }
  }
  for (const PortMap& map : run.suites.empty() ? std::vector<PortMap>() : maps) {
    auto pins = guessed_controls(map, true);
    if (of_timing) append(pins, guessed_controls(map, false));
    if (!pins.empty())
      return fmt::format("no name in {} says that {}", map.module->name, fmt::join(pins, ", "));
  }
  return {};
}

Table draft_of(const PortMap& map) {
  Table table = map.table();
  table.latency = map.given_latency;
  table.protocol = map.given_protocol;
  for (Pin& pin : table.pins) {
    if (pin.basis == Basis::given || pin.basis == Basis::named) continue;
    if (pin.role != Role::open) pin.remark += "; tried as " + pin.role_text();
    pin = {.name = pin.name, .bits = pin.bits, .remark = pin.remark};
  }
  return table;
}

void add_remarks(const PortMap& map, const PortMap* other, std::vector<std::string>& notes,
                 std::vector<std::string>& unchecked) {
  const std::string& module = map.module->name;
  for (const Pin& pin : map.pins) {
    const auto explains = [&](const Pin& twin) {
      return twin.name == pin.name && (twin.role != pin.role || twin.value != pin.value);
    };
    if (other != nullptr && std::ranges::any_of(other->pins, explains)) continue;
    const auto add = [](std::vector<std::string>& lines, const std::string& line) {
      if (std::ranges::count(lines, line) == 0) lines.push_back(line);
    };
    if (pin.role == Role::unchecked)
      add(unchecked, fmt::format("the output {} of {}", pin.label(), module));
    if (!is_tied_by_us(pin)) continue;
    add(notes,
        fmt::format("{} of {} is tied to {}; --tie chooses", pin.label(), module, pin.role_text()));
    add(unchecked, fmt::format("other values of {} of {}", pin.label(), module));
  }
}

}  // namespace eccsim::learn
