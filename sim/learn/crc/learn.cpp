#include <fmt/ranges.h>

#include "learn/controls.hpp"
#include "learn/crc/evidence.hpp"
#include "learn/crc/maps.hpp"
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
  if (ours.width == theirs.width && !design.wiring.takes_old_crc()) {
    compare("refout", &Model::refout, " (the output is reflected the other way)");
    if (design.seeding.starts.empty()) compare("init", &Model::init);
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

// 1 if the output depends on a word long before, or for a step on both the data and the state.
int merit_of(const learn::PortMap& map, Sizing sizing) {
  Wiring wiring(map);
  wiring.sizing = sizing;
  const int age = wiring.is_step() ? 0 : 2 * map.form->longest_latency;
  const std::vector<Word> words = random_words(wiring, age + 1, 0);
  std::vector<Script> scripts(wiring.takes_old_crc() ? 3 : 2);
  for (std::size_t i = 0; i < scripts.size(); ++i) {
    for (const Word& word : words) scripts[i].push_back({.data = word});
    if (i == 1) scripts[i][0].data ^= Word(1) | random_words(wiring, 1, 1)[0];
    if (i == 2) scripts[i][0].state = mix(1) >> (64 - wiring.output.width) | 1;
    if (wiring.ends_alone) scripts[i].emplace_back();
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

// Returns whether the output depends on the words.
bool find_levels_and_timing(learn::PortMap& map, const Wiring& untimed) {
  const auto merit = [&](const learn::PortMap& each) { return merit_of(each, untimed.sizing); };
  if (untimed.ends_alone) return find_levels(map, merit) > 0 && find_strobe_timing(map);
  // A state machine may show no life at all while it gets a word at every edge.
  if (!map.handshake()) find_handshake(map, trial_words(untimed));
  if (find_levels(map, merit) == 0 || !find_timing(map, trial_words(untimed), 1)) return false;
  // The latest word shows in the second half first.
  const auto half = map.changes.find(untimed.half.name);
  if (half != map.changes.end() && !map.given_latency)
    map.latency = std::min(map.latency, half->second.first);
  return true;
}

Finding check_outputs(const Design& design) {
  const std::string undriven = find_undriven(design);
  return undriven.empty() ? Finding() : Finding{Cause::undriven, undriven};
}

// A design that forgets each word may as well be an accumulator that has lost its feedback.
bool may_be_one_word(const learn::PortMap& map) {
  constexpr int kWidestOfAStream = 8;
  const Pin& data = *map.input(Role::data);
  if (data.details.contains("message")) return true;
  const bool clocked = map.input(Role::clock) != nullptr;
  return (!clocked || data.width > kWidestOfAStream) &&
         std::ranges::none_of(map.inputs(), [&](const Pin& pin) {
           const Hint meaning = pin.meaning();
           return meaning == Hint::clear || meaning == Hint::first || meaning == Hint::last ||
                  (pin.role == Role::tied && pin.width == map.output(Role::remainder)->width);
         });
}

void note_one_word(Design& design) {
  const bool is_new = design.wiring.input(Role::data).details.emplace("message", "word").second;
  if (is_new && design.wiring.map.input(Role::clock) != nullptr)
    design.unchecked.emplace_back("a message of several words, as the module forgets each word");
}

// Its model is one that it was seen to work with, so only the rules for its flags can fail.
learn::Result<Design> judge_receiver(Design design, const Intent& intent) {
  find_idle_variants(design);
  find_extras(design);
  if (std::ranges::none_of(design.extras, [&](const Extra& extra) {
        return (extra.role == Role::match || extra.role == Role::error) &&
               extra.latency == design.wiring.latency;
      }))
    return learn::ambiguous("its flag depends on the CRC, but may speak of more than that");
  design.findings.emplace_back("the outputs", check_outputs(design));
  if (intent.model != nullptr)
    design.findings.emplace_back("the model", compare_models(design, *intent.model));
  if (design.guess.empty()) design.guess = ties_in_crc(design);
  return design;
}

class Learner : public learn::Learner<Fitted> {
public:
  Learner(const dut::ModulePtr& module, const learn::Table& given, const Intent& intent)
      : module_(module), maps_(maps_for(module, given)), intent_(intent) {}

private:
  learn::Result<std::vector<int>> list_maps() override {
    std::vector<int> heeded;
    std::ranges::transform(maps_.all, std::back_inserter(heeded), names_of);
    return heeded;
  }

  learn::Refusal why_none_fits() override {
    return why_no_crc(*module_, maps_.likely(), intent_, setbacks_);
  }

  Attempt attempt(std::size_t index) override {
    const learn::PortMap& map = maps_.all[index];
    // An accumulator with a seed would pass for a step.
    if ((index >= maps_.likely_count && found_likely_) ||
        (&step_form() == map.form && found_accumulator_))
      return std::nullopt;
    try {
      Attempt tried = attempt_on(map);
      found_likely_ = found_likely_ || (tried && index < maps_.likely_count);
      return tried;
    } catch (const Died& died) {
      if (index < maps_.likely_count && is_death_a_fault(map, intent_)) throw;
      if (setbacks_.death.empty()) setbacks_.death = died.finding.message;
      return std::nullopt;
    }
  }

  Attempt attempt_on(const learn::PortMap& map) {
    const auto is_guess = [&](Role role) {
      return map.input(role) != nullptr && map.input(role)->basis == Basis::guessed;
    };
    // A pin that does nothing would pass for `last`.
    const bool is_named_strobe =
        Wiring(map).ends_alone && map.input(Role::last)->meaning() == Hint::done;
    if (found_sound_ &&
        ((is_guess(Role::last) && !is_named_strobe) || map.output(Role::remainder_half) != nullptr))
      return std::nullopt;
    auto best = best_fit(map);
    if (!best || (is_guess(Role::bytes) && best->sizes_right == 0)) return std::nullopt;
    const Wiring& wiring = best->design.wiring;
    if (const std::string why = why_other_logic(*best, intent_); !why.empty()) {
      if (setbacks_.other_logic.empty()) setbacks_.other_logic = why;
      return std::nullopt;
    }
    if (wiring.is_one_word() && !may_be_one_word(wiring.map)) {
      setbacks_.forgets = setbacks_.forgets || best->fit.near;
      return std::nullopt;
    }
    learn::Fitness fitness = judge(*best);
    const bool needs_last =
        wiring.ends_alone && wiring.latency > 0 && best->fit.near && !found_sound_;
    if (is_guess(Role::last) && fitness.shortfall > 0 && !needs_last) return std::nullopt;
    found_sound_ = found_sound_ || fitness.shortfall == 0;
    found_accumulator_ = found_accumulator_ || !wiring.is_step();
    return learn::Tried<Fitted>{std::move(*best), fitness};
  }

  [[nodiscard]] std::optional<Model> hint() const {
    return intent_.model != nullptr ? std::optional(intent_.model->model) : std::nullopt;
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
    if (!find_levels_and_timing(map, untimed)) return std::nullopt;
    Design design{Wiring(map)};
    design.wiring.sizing = untimed.sizing;
    find_starts(design);
    if (!design.wiring.is_step() && design.wiring.starts.empty()) return std::nullopt;
    if (design.wiring.half.width > 0 && !find_half(design)) return std::nullopt;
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

  learn::Fitness judge(Fitted& fitted) const {
    auto& [design, response, fit, sizes_right] = fitted;
    Wiring& wiring = design.wiring;
    if (wiring.size.width > 0 && !wiring.is_step())
      response.constants[8] = wiring.crcs({one_word(design, 0, 1)})[0];
    fit_constants(wiring, response, hint(), fit);
    design.model = fit.model;
    if (wiring.data.width % 8 == 0 && wiring.lanes() > 1)
      wiring.input(Role::data).details["order"] = fit.model.refin != fit.swapped ? "little" : "big";
    if (wiring.is_one_word()) note_one_word(design);
    find_seed(design);
    find_idle_variants(design);
    find_shift_pin(design);
    const double extras_wrong = find_extras(design);
    find_holding(design);
    design.findings.emplace_back("the taps", check_taps(fit));
    if (intent_.model != nullptr)
      design.findings.emplace_back("the model", compare_models(design, *intent_.model));
    const bool wrong_code = std::ranges::any_of(
        design.findings, [](const auto& finding) { return finding.second.cause.has_value(); });
    learn::Fitness fitness{{wiring.map}};
    fitness.shortfall =
        ((wrong_code ? 4 - 2 * fit.likeness : 0) + 1 - sizes_right + extras_wrong) / 6;
    fitness.guess = sizes_right < 1 ? "" : design.guess;
    if (wrong_code) fitness.guess = ties_in_crc(design);
    if (fitness.guess.empty()) fitness.guess = guess_at_taps(fitted, intent_);
    if (const Finding undriven = check_outputs(design); undriven.cause) {
      design.findings.emplace_back("the outputs", undriven);
      if (is_meant(wiring.map, intent_)) fitness.guess.clear();
    }
    fitness.near_miss = fitness.shortfall > 0 && fitness.guess.empty() && fit.near;
    return fitness;
  }

  dut::ModulePtr module_;
  Maps maps_;
  Intent intent_;
  Setbacks setbacks_;
  bool found_likely_ = false;
  bool found_sound_ = false;
  bool found_accumulator_ = false;
};

}  // namespace

learn::Result<Design> learn_design(const dut::ModulePtr& module, const learn::Table& given,
                                   const Intent& intent) {
  auto found = Learner(module, given, intent).search();
  if (!found || !found->design.fit.near || found->design.fit.model.width == 1) {
    if (auto receiver = find_receiver(module, given, intent))
      return judge_receiver(std::move(*receiver), intent);
  }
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
