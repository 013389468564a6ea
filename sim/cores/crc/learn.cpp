#include <fmt/ranges.h>

#include "cores/crc/design.hpp"
#include "cores/crc/discover.hpp"
#include "cores/crc/fit.hpp"
#include "cores/family.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

std::vector<Word> random_words(const Wiring& wiring, int count, std::uint64_t salt) {
  Rng rng(23, salt);
  std::vector<Word> words(count);
  for (Word& word : words) word = rng.word(wiring.data.width);
  return words;
}

bool can_pause(const Wiring& wiring) {
  constexpr int kTrials = 4;
  if (!wiring.valid || wiring.is_step()) return false;
  std::vector<Script> scripts(kTrials, Script(kRestEdges + 1, {.valid = false}));
  for (int i = 0; i < kTrials; ++i) {
    scripts[i].push_back({.data = 1});
    for (const Word& word : random_words(wiring, i, i))
      scripts[i].push_back({.data = word, .valid = false});
    scripts[i].push_back({.last = true});
  }
  const auto crcs = wiring.crcs(scripts);
  return std::ranges::count(crcs, crcs[0]) == kTrials;
}

// The CRCs of two messages after `start`, if those do not depend on what came before it.
std::optional<std::pair<std::uint64_t, std::uint64_t>> fresh_crcs(const Wiring& wiring,
                                                                  Start start) {
  constexpr int kTrials = 6;
  std::vector<Script> scripts(kTrials, Script(kRestEdges + 1, {.valid = false}));
  for (int i = 0; i < kTrials; ++i) {
    for (const Word& word : random_words(wiring, 3 + i, i)) scripts[i].push_back({.data = word});
    scripts[i].back().last = start == Start::after_last;
    wiring.add_message(scripts[i], start, {Word(i == 0 ? 1 : 0), 0});
    for (Cycle& cycle : scripts[i]) {
      if (cycle.clear && start == Start::clear_over_word && i % 2 == 0) cycle.data.flip(0);
    }
  }
  const auto crcs = wiring.crcs(scripts);
  if (crcs[0] == crcs[1] || std::count(crcs.begin() + 1, crcs.end(), crcs[1]) < kTrials - 1)
    return std::nullopt;
  return std::pair(crcs[0], crcs[1]);
}

// A pin with a clear name keeps its job even if it fails at it, so that the check shows that.
void find_starts(Design& design) {
  const Wiring& wiring = design.wiring;
  for (const Start start : {Start::clear_alone, Start::clear_over_word, Start::clear_with_word}) {
    if (wiring.clear && (wiring.pauses || start != Start::clear_alone) && fresh_crcs(wiring, start))
      design.starts.push_back(start);
  }
  const bool clears = !design.starts.empty();
  if (wiring.reset) design.starts.push_back(Start::reset);
  if (wiring.last && fresh_crcs(wiring, Start::after_last))
    design.starts.push_back(Start::after_last);
  if (wiring.clear && !clears)
    design.starts.push_back(wiring.pauses ? Start::clear_alone : Start::clear_over_word);
}

std::uint64_t by_reference(const Design& design, const Script& script) {
  std::vector<Frame> frames;
  frames.reserve(script.size());
  for (const Cycle& cycle : script) frames.push_back({.input = design.wiring.word_of(cycle)});
  design.expect(frames);
  return frames.back().expected.slice(0, design.model.width).narrow();
}

Script one_word(const Design& design, const Word& data, int bytes) {
  Script script;
  if (design.wiring.is_step()) return {{.data = data, .bytes = bytes, .last = true}};
  design.wiring.add_message(script, design.starts[0], {data}, bytes);
  return script;
}

// The way of telling a size that is right most often, and how often. Logic that heeds each lane
// alone also works on the last lanes; that must not excuse a fault on the first.
int find_sizing(Design& design) {
  const Wiring guess = design.wiring;
  std::pair best(false, -1);
  for (int choice = 0; choice < 10; ++choice) {
    Design other = design;
    other.wiring.sizing = static_cast<Sizing>(choice / 2);
    other.wiring.shifted = choice % 2 == 1;
    const bool of_lanes = other.wiring.sizing <= Sizing::high_lanes;
    if (other.wiring.size_value(0) != guess.size_value(0) ||
        (of_lanes && guess.size.width != guess.lanes()))
      continue;
    std::vector<Script> scripts;
    for (int bytes = 1; bytes < guess.lanes(); ++bytes) {
      for (const Word& data :
           {Word(), random_words(guess, 1, bytes)[0], random_words(guess, 2, bytes)[1]})
        scripts.push_back(one_word(other, data, bytes));
    }
    const auto crcs = other.wiring.crcs(scripts);
    int right = 0;
    for (std::size_t i = 0; i < crcs.size(); ++i)
      right +=
          i % 3 != 0 && (crcs[i] ^ crcs[i - i % 3]) == (by_reference(other, scripts[i]) ^
                                                        by_reference(other, scripts[i - i % 3]))
              ? 1
              : 0;
    const std::pair rank(!other.wiring.shifted && 2 * right >= guess.lanes() && right > 1, right);
    if (rank > best) design.wiring = other.wiring;
    best = std::max(best, rank);
  }
  return best.second;
}

// An output of one bit that marks just the cycles with a CRC.
void find_done(Design& design, const binding::Module& given) {
  Script script;
  for (const int words : {1, 3, 2}) {
    design.wiring.add_message(script, design.starts[0], random_words(design.wiring, words, 0));
    design.wiring.add_rest(script, words);
  }
  for (const dut::Port& port : design.wiring.module->outputs) {
    if (design.wiring.done || port.width > 1 || port == design.wiring.output ||
        std::ranges::count(given.ports, port.name, &binding::Port::name) > 0)
      continue;
    Design other = design;
    other.wiring.done = {port.name};
    std::vector<Frame> frames;
    for (const Cycle& cycle : script) frames.push_back({.input = other.wiring.word_of(cycle)});
    other.expect(frames);
    const auto results = other.wiring.play({script})[0];
    for (std::size_t i = 0; i < frames.size(); ++i) frames[i].got = results[i];
    if (std::ranges::none_of(frames, [&](const Frame& frame) {
          return frame.wrong_bits().test(design.model.width);
        }))
      design = other;
  }
}

Finding compare_models(const Design& design, const Named& expected) {
  const Model& ours = design.model;
  const Model& theirs = expected.model;
  std::vector<std::string> parts;
  const auto compare = [&](const char* name, auto field, const char* hint = "") {
    const auto text = [&](const Model& model) {
      if constexpr (std::is_same_v<decltype(field), std::uint64_t Model::*>)
        return hex(model.*field, model.width);
      return fmt::format("{}", model.*field);
    };
    if (ours.*field != theirs.*field)
      parts.push_back(fmt::format("{} is {}, not {}{}", name, text(ours), text(theirs), hint));
  };
  compare("width", &Model::width);
  if (parts.empty()) {
    compare("poly", &Model::poly,
            ours.poly == reflect(theirs.poly, theirs.width) ? " (its bits are reversed)" : "");
    compare("refin", &Model::refin, " (the input is reflected the other way)");
  }
  if (ours.width == theirs.width && !design.wiring.is_step()) {
    compare("refout", &Model::refout, " (the output is reflected the other way)");
    compare("init", &Model::init);
    compare("xorout", &Model::xorout, ours.xorout == 0 ? " (the final XOR is missing)" : "");
  }
  if (parts.empty()) return {};
  return {Cause::crc, fmt::format("this is not {}: {}", expected.name, fmt::join(parts, "; "))};
}

// Many modules are reset to 0, and load their initial value when they are cleared.
void excuse_reset(Design& design) {
  if (!design.has(Start::reset) || design.starts[0] == Start::reset) return;
  const auto after_reset = fresh_crcs(design.wiring, Start::reset);
  Design zeroed = design;
  zeroed.model.init = 0;
  Script script;
  design.wiring.add_message(script, Start::reset, {0, 0});
  if (!after_reset || after_reset->second == by_reference(design, script)) return;
  const bool loads = std::ranges::any_of(design.wiring.module->inputs, [&](const dut::Port& port) {
    return port.width == design.model.width && !design.wiring.has_role(port.name);
  });
  if (!loads && after_reset->second != by_reference(zeroed, script)) return;
  std::erase(design.starts, Start::reset);
  design.notes.push_back(
      fmt::format("{} leaves another value than {} does, so each message starts with {}",
                  design.wiring.reset.name, design.wiring.clear.name, design.wiring.clear.name));
}

struct Candidate {
  Design design;
  Response response;
  Fit fit;
  int sizes_right = 0;
};

std::optional<Candidate> try_wiring(const Wiring& wiring, const std::optional<Model>& hint) {
  Design design{wiring};
  design.wiring.pauses = can_pause(wiring);
  if (!wiring.is_step()) find_starts(design);
  if (!wiring.is_step() && design.starts.empty()) return std::nullopt;
  const Response response =
      measure(design.wiring, wiring.is_step() ? Start::reset : design.starts[0]);
  const Fit fit = fit_taps(design.wiring, response, hint);
  design.model = fit.model;
  design.wiring.swapped = fit.swapped;
  const int sizes_right = wiring.size.width > 0 ? find_sizing(design) : 0;
  return Candidate{design, response, fit, sizes_right};
}

binding::Binding draft_of(const Wiring& named, const binding::Module& given) {
  binding::Module module = named.binding();
  module.latency = given.latency;
  for (binding::Port& port : module.ports) {
    const bool guessed = port.role == binding::Role::tied || port.role == binding::Role::unchecked;
    if (guessed && std::ranges::count(given.ports, port.name, &binding::Port::name) == 0)
      port.role = binding::Role::open;
  }
  return {{{"crc", module}}, "", {}};
}

}  // namespace

Design learn_design(const dut::ModulePtr& module, const binding::Module& given,
                    const Named* expected) {
  const auto hint = expected != nullptr ? std::optional(expected->model) : std::nullopt;
  const Wiring named = named_wiring(module, given);
  std::optional<Candidate> best;
  const auto rank = [](const Candidate& each) {
    return std::tuple(each.fit.likeness, each.sizes_right, each.design.wiring.size.width == 0);
  };
  for (const Wiring& wiring : find_wirings(named, given)) {
    const auto tried = try_wiring(wiring, hint);
    if (tried && (!best || rank(*tried) > rank(*best))) best = tried;
  }
  if (!best) {
    throw NeedsBinding(fmt::format("no output of {} depends on its data as a CRC would, in a step "
                                   "or after a reset or clear",
                                   module->name),
                       draft_of(named, given));
  }
  auto& [design, response, fit, sizes_right] = *best;
  if (fit.appends_zeros && fit.difference.empty()) {
    throw Error(
        "{} divides the bare message by {}, so it gives a CRC only after {} more zero bits; that "
        "form is out of scope",
        module->name, hex(fit.model.poly, fit.model.width), fit.model.width);
  }
  if (design.wiring.size.width > 0 && !design.wiring.is_step())
    response.constants[8] = design.wiring.crcs({one_word(design, 0, 1)})[0];
  fit_constants(design.wiring, response, hint, fit);
  design.model = fit.model;
  excuse_reset(design);
  if (design.wiring.pauses) find_done(design, given);
  Finding taps;
  if (!fit.difference.empty()) {
    taps = {Cause::crc,
            fmt::format("{} the CRC with the polynomial {}: {}",
                        fit.likeness > 0.5 ? "this is almost" : "this is no CRC; the nearest is",
                        hex(fit.model.poly, fit.model.width), fit.difference)};
  } else if (fit.model.poly % 2 == 0) {
    taps = {Cause::crc, fmt::format("the polynomial {} has no constant term, so a bit of the CRC "
                                    "never changes; is it reversed?",
                                    hex(fit.model.poly, fit.model.width))};
  }
  design.findings.emplace_back("the taps", taps);
  if (expected != nullptr)
    design.findings.emplace_back("the model", compare_models(design, *expected));
  return design;
}

}  // namespace eccsim::crc
