#include <fmt/ranges.h>

#include "learn/controls.hpp"
#include "learn/crc/fit.hpp"
#include "learn/crc/variants.hpp"
#include "learn/learner.hpp"
#include "learn/search.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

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

Finding check_taps(const Fit& fit) {
  const std::string poly = hex(fit.model.poly, fit.model.width);
  if (!fit.difference.empty()) {
    return {Cause::crc, fmt::format("{} the CRC with the polynomial {}: {}",
                                    fit.near ? "this is almost" : "this is no CRC; the nearest is",
                                    poly, fit.difference)};
  }
  if (fit.model.poly % 2 == 1) return {};
  return {Cause::crc, fmt::format("the polynomial {} has no constant term, so a bit of the CRC "
                                  "never changes; is it reversed?",
                                  poly)};
}

// Whole words, with any state.
std::vector<Word> trial_words(const Wiring& wiring) {
  constexpr int kWords = 12;
  Rng rng(21, 0);
  std::vector<Word> words;
  for (int i = 0; i < kWords; ++i) {
    Word data = rng.word(wiring.data.width);
    if (data.test(0) != (i % 2 == 1)) data.flip(0);
    words.push_back(wiring.pins_of({.data = data, .state = rng.bits(wiring.output.width)}).word);
  }
  return words;
}

// 1 if the output depends on a word long before, or for a step on both the data and the state.
int merit_of(const learn::PortMap& map, Sizing sizing) {
  Wiring wiring(map);
  wiring.sizing = sizing;
  const int age = wiring.is_step() ? 0 : 2 * map.form->longest_latency;
  const std::vector<Word> words = random_words(wiring, age + 1, 0);
  std::vector<Script> scripts(wiring.is_step() ? 3 : 2);
  for (std::size_t i = 0; i < scripts.size(); ++i) {
    for (const Word& word : words) scripts[i].push_back({.data = word});
    if (i == 1) scripts[i][0].data ^= Word(1) | random_words(wiring, 1, 1)[0];
    if (i == 2) scripts[i][0].state = mix(1) >> (64 - wiring.output.width) | 1;
    scripts[i].back().last = true;
    scripts[i].insert(scripts[i].end(), map.form->longest_latency,
                      wiring.is_step() ? scripts[i][0] : Beat());
  }
  wiring.latency = 0;
  const auto results = wiring.play(scripts);
  const Word main = map.mask_of(*map.output(Role::remainder));
  return std::all_of(results.begin() + 1, results.end(),
                     [&](const std::vector<Word>& other) {
                       return !std::equal(
                           other.begin() + age, other.end(), results[0].begin() + age,
                           [&](const Word& a, const Word& b) { return !((a ^ b) & main).any(); });
                     })
             ? 1
             : 0;
}

struct Fitted {
  Design design;
  Response response;
  Fit fit;
  double sizes_right = 1;
};

// The CRC's port goes first in the results.
learn::PortMap with_word(learn::PortMap map) {
  for (const Role role : {Role::data, Role::remainder, Role::bytes}) {
    if (const Pin* pin = map.input(role)) map.word.push_back(pin->label());
  }
  const std::string& main = map.output(Role::remainder)->name;
  std::stable_partition(map.results.begin(), map.results.end(),
                        [&](const dut::Port& port) { return port.name == main; });
  return map;
}

// An accumulator is tried before a step, though that has one more name to heed.
int names_of(const learn::PortMap& map) {
  const Pin* state = map.input(Role::remainder);
  return names_heeded(map) - (state != nullptr && state->basis != Basis::guessed ? 1 : 0);
}

std::vector<learn::PortMap> maps_for(const dut::ModulePtr& module, const learn::Table& given) {
  const bool is_step = std::ranges::any_of(given.pins, [&](const Pin& pin) {
    return pin.role == Role::remainder &&
           std::ranges::count(module->inputs, pin.name, &dut::Port::name) > 0;
  });
  std::vector<learn::PortMap> all;
  for (const learn::Form* form : {&accumulator_form(), &step_form()}) {
    if (form->remembers && is_step) continue;
    auto maps = maps_of(named_map(module, *form, given));
    keep_only(maps, [](const auto& each) { return each.output(Role::remainder)->width > 1; });
    keep_only(maps,
              [](const auto& each) { return each.output(Role::remainder)->width <= kWidestCrc; });
    keep_only(maps, [](const auto& each) { return each.input(Role::data)->width <= kWidestData; });
    for (const learn::PortMap& map : maps) all.push_back(with_word(map));
  }
  std::ranges::stable_sort(all, std::greater(), [](const learn::PortMap& each) {
    const Pin* last = each.input(Role::last);
    return std::tuple(names_of(each), !strains_a_name(each),
                      last == nullptr || last->basis != Basis::guessed);
  });
  for (const learn::PortMap& map : std::span(all).first(std::min<std::size_t>(all.size(), 1))) {
    const Pin& data = *map.input(Role::data);
    const Pin& output = *map.output(Role::remainder);
    const Pin* size = map.input(Role::bytes);
    if (data.width > kWidestData)
      throw Error("{} has {} bits, past the limit of {} a clock", data.name, data.width,
                  kWidestData);
    if (output.width > kWidestCrc)
      throw Error("{} has {} bits, past the limit of {} for a CRC", output.name, output.width,
                  kWidestCrc);
    if (size != nullptr &&
        !map.form->slot(Role::bytes, true)->fits(size->width, {{{Role::data, data.width}}}))
      throw Error("{} cannot count the bytes of {}", size->name, data.name);
    if (is_step && map.input(Role::remainder)->width != output.width)
      throw Error("{} and {} differ in width", map.input(Role::remainder)->name, output.name);
  }
  return all;
}

// Where names leave no doubt, an output that never moves is a fault and no riddle.
learn::Refusal why_lifeless(const dut::Module& module, const std::vector<learn::PortMap>& maps) {
  std::string ties;
  for (const Pin& pin : maps.empty() ? std::vector<Pin>() : maps[0].inputs()) {
    if (pin.role == Role::tied && !pin.given() && pin.meaning() != Hint::remainder && pin.width > 2)
      ties += fmt::format("; {} is tied to {}, and --tie chooses", pin.label(), pin.role_text());
  }
  const auto is_plain = [](const Pin& pin) {
    return pin.basis != Basis::guessed || (!pin.is_input && pin.role == Role::open) ||
           pin.width > 1;
  };
  if (ties.empty() && !maps.empty() && names_of(maps[0]) >= 2 &&
      std::ranges::all_of(maps[0].pins, is_plain)) {
    const learn::PortMap& map = maps[0];
    const Pin& output = *map.output(Role::remainder);
    const auto observe = [words = trial_words(Wiring(map))](const learn::PortMap& each,
                                                            dut::PowerUp state) {
      return learn::Bench(each).hold(words, state);
    };
    const std::string undriven = undriven_output(map, observe);
    if (!undriven.empty()) return learn::broken({Cause::undriven, undriven});
    if (output.basis != Basis::guessed && map.input(Role::bytes) == nullptr &&
        !(learn::varying_in(observe(map, dut::PowerUp::zeros)) & map.mask_of(output)).any())
      return learn::broken({Cause::crc, fmt::format("{} never changes, whatever {} is",
                                                    output.label(), map.word[0])});
  }
  // A binding that leaves nothing to guess says that this is a CRC.
  const auto is_settled = [](const Pin& pin) {
    return pin.given() || (!pin.is_input && pin.role == Role::open);
  };
  if (!maps.empty() && std::ranges::all_of(maps[0].pins, is_settled))
    return learn::broken(
        {Cause::crc, fmt::format("{} does not depend on the message as a CRC would, with the "
                                 "roles and levels of the binding",
                                 maps[0].output(Role::remainder)->label())});
  return learn::ambiguous(fmt::format(
      "no output of {} depends on its data as a CRC would, in a step or after a reset or clear{}",
      module.name, ties));
}

class Learner : public learn::Learner<Fitted> {
public:
  Learner(const dut::ModulePtr& module, const learn::Table& given, const Named* expected)
      : module_(module), maps_(maps_for(module, given)), expected_(expected) {}

private:
  learn::Result<std::vector<int>> list_maps() override {
    std::vector<int> heeded;
    std::ranges::transform(maps_, std::back_inserter(heeded), names_of);
    return heeded;
  }

  learn::Refusal why_none_fits() override { return why_lifeless(*module_, maps_); }

  Attempt attempt(std::size_t index) override {
    const learn::PortMap& map = maps_[index];
    const auto is_guess = [&](Role role) {
      return map.input(role) != nullptr && map.input(role)->basis == Basis::guessed;
    };
    // A pin that does nothing would pass for `last`, and an accumulator with a seed for a step.
    if ((is_guess(Role::last) && found_sound_) || (&step_form() == map.form && found_accumulator_))
      return std::nullopt;
    auto best = best_fit(map);
    if (!best || (is_guess(Role::bytes) && best->sizes_right == 0)) return std::nullopt;
    learn::Fitness fitness = judge(*best);
    if (is_guess(Role::last) && fitness.shortfall > 0) return std::nullopt;
    found_sound_ = found_sound_ || fitness.shortfall == 0;
    found_accumulator_ = found_accumulator_ || !best->design.wiring.is_step();
    return learn::Tried<Fitted>{std::move(*best), fitness};
  }

  [[nodiscard]] std::optional<Model> hint() const {
    return expected_ != nullptr ? std::optional(expected_->model) : std::nullopt;
  }

  // Each way of telling a size has its own value for a whole word.
  [[nodiscard]] std::optional<Fitted> best_fit(const learn::PortMap& map) const {
    const Pin* size = map.input(Role::bytes);
    const auto& names = map.form->slot(Role::bytes, true)->details[0].choices;
    std::set<Word> wholes;
    std::exception_ptr death;
    std::optional<Fitted> best;
    Wiring wiring(map);
    for (std::size_t i = 0; i < (size != nullptr ? names.size() : 1); ++i) {
      wiring.sizing = static_cast<Sizing>(i);
      if (size != nullptr &&
          (!size->allows("counts", names[i]) ||
           (wiring.sizing <= Sizing::high_lanes && size->width != wiring.lanes()) ||
           !wholes.insert(wiring.size_value(0)).second))
        continue;
      std::optional<Fitted> tried;
      try {
        tried = fit_with(wiring);
      } catch (const Died&) {
        // The wrong way to tell a size may give a value that no sender does.
        if (!death) death = std::current_exception();
      }
      if (tried && (!best || std::pair(tried->fit.likeness, tried->sizes_right) >
                                 std::pair(best->fit.likeness, best->sizes_right)))
        best = std::move(tried);
    }
    if (death && (!best || !best->fit.near || best->sizes_right == 0))
      std::rethrow_exception(death);
    return best;
  }

  [[nodiscard]] std::optional<Fitted> fit_with(const Wiring& untimed) const {
    learn::PortMap map = untimed.map;
    const auto merit = [&](const learn::PortMap& each) { return merit_of(each, untimed.sizing); };
    // A state machine may show no life at all while it gets a word at every edge.
    if (!map.handshake()) find_handshake(map, trial_words(untimed));
    if (find_levels(map, merit) == 0 || !find_timing(map, trial_words(untimed), 1))
      return std::nullopt;
    Design design{Wiring(map)};
    design.wiring.sizing = untimed.sizing;
    find_starts(design);
    if (!design.wiring.is_step() && design.wiring.starts.empty()) return std::nullopt;
    std::optional<Fitted> best;
    for (const bool swapped : {false, true}) {
      Wiring& wiring = design.wiring;
      const std::string order = swapped ? "swapped" : "in_order";
      const bool has_bytes = wiring.output.width % 8 == 0 && wiring.output.width > 8;
      if (has_bytes ? !map.output(Role::remainder)->allows("bytes", order) : swapped) continue;
      if (best && best->fit.difference.empty()) break;
      wiring.result_swapped = swapped;
      if (has_bytes) wiring.map.pin(wiring.output.name).details["bytes"] = order;
      const Response response =
          measure(wiring, wiring.is_step() ? Start::reset : design.wiring.starts[0]);
      const Fit fit = fit_taps(wiring, response, hint());
      if (!best || fit.likeness > best->fit.likeness) best = {design, response, fit};
    }
    best->design.model = best->fit.model;
    best->design.wiring.swapped = best->fit.swapped;
    if (untimed.size.width > 0) best->sizes_right = find_sizing(best->design);
    return best;
  }

  [[nodiscard]] static bool is_linear(const Design& design) {
    const auto words = random_words(design.wiring, 3 * (design.spanning_words() + 2), 5);
    const std::size_t length = words.size() / 3;
    std::vector<Script> scripts(4);
    for (std::size_t i = 0; i < scripts.size(); ++i) {
      std::vector<Word> message;
      for (std::size_t at = 0; at < length; ++at)
        message.push_back(i < 3 ? words[3 * at + i]
                                : words[3 * at] ^ words[3 * at + 1] ^ words[3 * at + 2]);
      if (design.wiring.is_step()) scripts[i] = one_word(design, message[0], 0);
      if (!design.wiring.is_step())
        design.wiring.add_message(scripts[i], design.wiring.starts[0], message);
    }
    const auto crcs = design.wiring.crcs(scripts);
    return (crcs[0] ^ crcs[1] ^ crcs[2] ^ crcs[3]) == 0;
  }

  [[nodiscard]] std::string guess_at_taps(const Fitted& fitted) const {
    const Wiring& wiring = fitted.design.wiring;
    const learn::PortMap& map = wiring.map;
    const Pin& output = *map.output(Role::remainder);
    const learn::Changes changes =
        map.changes.contains(output.name) ? map.changes.at(output.name) : learn::Changes();
    if (changes.first != changes.last)
      return fmt::format("{} may take its inputs in different cycles", map.module->name);
    const bool pinned = expected_ != nullptr || (output.given() && map.input(Role::data)->given());
    const bool named =
        output.basis != Basis::guessed && map.input(Role::data)->basis != Basis::guessed;
    if (fitted.fit.near || pinned || (named && !is_linear(fitted.design))) return {};
    return fmt::format("{} is far from every CRC of {}, and may show only a part of one",
                       output.label(), counted(output.width, "bit"));
  }

  learn::Fitness judge(Fitted& fitted) const {
    auto& [design, response, fit, sizes_right] = fitted;
    Wiring& wiring = design.wiring;
    if (wiring.size.width > 0 && !wiring.is_step())
      response.constants[8] = wiring.crcs({one_word(design, 0, 1)})[0];
    fit_constants(wiring, response, hint(), fit);
    design.model = fit.model;
    if (wiring.data.width % 8 == 0 && wiring.lanes() > 1)
      wiring.input(Role::data).details["order"] = fit.model.refin != fit.swapped ? "little" : "big";
    find_idle_variants(design);
    const double extras_wrong = find_extras(design);
    find_holding(design);
    design.findings.emplace_back("the taps", check_taps(fit));
    if (expected_ != nullptr)
      design.findings.emplace_back("the model", compare_models(design, *expected_));
    const bool wrong_code = std::ranges::any_of(
        design.findings, [](const auto& finding) { return finding.second.cause.has_value(); });
    learn::Fitness fitness{{wiring.map}};
    fitness.shortfall =
        ((wrong_code ? 4 - 2 * fit.likeness : 0) + 1 - sizes_right + extras_wrong) / 6;
    fitness.guess = sizes_right < 1 ? "" : design.guess;
    if (wrong_code) fitness.guess = ties_in_crc(design);
    if (fitness.guess.empty() && !fit.difference.empty()) fitness.guess = guess_at_taps(fitted);
    if (const std::string undriven = find_undriven(design); !undriven.empty()) {
      design.findings.emplace_back("the outputs", Finding{Cause::undriven, undriven});
      fitness.guess.clear();
    }
    fitness.near_miss = fitness.shortfall > 0 && fitness.guess.empty() && fit.near;
    return fitness;
  }

  dut::ModulePtr module_;
  std::vector<learn::PortMap> maps_;
  const Named* expected_;
  bool found_sound_ = false;
  bool found_accumulator_ = false;
};

}  // namespace

learn::Result<Design> learn_design(const dut::ModulePtr& module, const learn::Table& given,
                                   const Named* expected) {
  auto found = Learner(module, given, expected).search();
  if (!found) return found.refusal();
  Fitted& chosen = (*found).design;
  if (chosen.fit.appends_zeros && chosen.fit.difference.empty()) {
    throw Error(
        "{} divides the bare message by {}, so it gives a CRC only after {} more zero bits; that "
        "form is out of scope",
        module->name, hex(chosen.fit.model.poly, chosen.fit.model.width), chosen.fit.model.width);
  }
  chosen.design.guess = found->fitness.guess;
  return chosen.design;
}

}  // namespace eccsim::crc
