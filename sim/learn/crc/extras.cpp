// Gives each output beside the CRC the role and the variant that it comes nearest to, among those
// that its name or width claims.
#include <fmt/ranges.h>

#include "learn/controls.hpp"
#include "learn/crc/variants.hpp"
#include "support/bits.hpp"

namespace eccsim::crc {
namespace {

// The register after a message and its CRC, which was sent with `xorout` on it, as it is shown.
std::uint64_t residue_of(const Model& model, std::uint64_t xorout) {
  Model from = model;
  from.init = model.refout ? reflect(xorout, model.width) : xorout;
  Register crc(from);
  crc.add_word(0, model.width);
  return crc.value();
}

// A module that shows its bare register may well expect the CRC inverted, as Ethernet sends it.
std::vector<std::pair<std::string, std::uint64_t>> residues_of(const Model& model) {
  std::vector<std::pair<std::string, std::uint64_t>> residues = {
      {"plain", residue_of(model, model.xorout)}};
  if (model.xorout == 0)
    residues.emplace_back("inverted", residue_of(model, low_bits(model.width)));
  return residues;
}

// Messages of several lengths, with and without rest between them, some with each residue.
Script trial_script(const Design& design) {
  const Wiring& wiring = design.wiring;
  const auto message = [&](int words, std::uint64_t salt) {
    Script script;
    const auto data = random_words(wiring, words, salt);
    if (!wiring.is_step()) wiring.add_message(script, design.wiring.starts[0], data);
    for (const Word& word : wiring.is_step() ? data : std::vector<Word>())
      script.push_back(
          {.data = word, .state = mix(word.limb(0)) & low_bits(design.model.width), .last = true});
    return script;
  };
  Script script;
  const auto add = [&](const Script& more) {
    script.insert(script.end(), more.begin(), more.end());
    wiring.add_rest(script, wiring.latency + kLongestDelay + 1);
    if (!wiring.pauses) script.insert(script.end(), wiring.latency + kLongestDelay, Beat{});
  };
  for (int words = 1; words <= 4; ++words) {
    add(message(words, words));
    for (const auto& [sent, residue] : residues_of(design.model))
      add(design.steered(message(design.spanning_words() + words, words), {residue})[0]);
  }
  return script;
}

learn::Observe observer(const Design& design, const Script& script) {
  return [&design, &script](const learn::PortMap& map, dut::PowerUp state) {
    Wiring wiring = design.wiring;
    wiring.bench = learn::Bench(map);
    return wiring.play({script}, state)[0];
  };
}

// In a result. For a receiver, any output may speak of the CRC.
Word crc_bits(const Wiring& wiring) {
  return wiring.shows_crc() ? Word::ones(wiring.output.width) << wiring.output_at
                            : Word::ones(width_of(wiring.map.results));
}

const char* yes_or_no(bool yes) { return yes ? "yes" : "no"; }

class Namer {
public:
  explicit Namer(Design& design)
      : design_(design),
        map_(design.wiring.map),
        script_(trial_script(design)),
        rules_(design.contract()),
        truths_(rules_.follow(script_)),
        results_(design.wiring.play({script_})[0]) {
    for (const auto& [label, bits] : reach_of_ties(map_, observer(design, script_))) {
      if (!(bits & crc_bits(design.wiring)).any()) by_ties_ |= bits;
      const Pin& tie = map_.pin(label);
      if (!tie.given() && !comes_with_word(tie) &&
          (tie.meaning() == Hint::done || tie.meaning() == Hint::last))
        by_end_strobes_ |= bits;
    }
  }

  double run() {
    const std::vector<Extra> forwarded = forwarded_outputs(design_);
    for (const Pin& pin : map_.outputs()) {
      const auto copy = std::ranges::find(forwarded, pin.label(), &Extra::label);
      if (pin.role != Role::remainder && pin.role != Role::remainder_half &&
          pin.role != Role::unchecked)
        name(pin, copy == forwarded.end() ? nullptr : &*copy);
    }
    if (!guesses_.empty() && std::ssize(guesses_) == failing_)
      design_.guess = fmt::format("{}", fmt::join(guesses_, "; "));
    return failing_ / static_cast<double>(map_.outputs().size());
  }

private:
  // The likeliest first.
  [[nodiscard]] std::vector<int> latencies() const {
    const int usual = design_.wiring.latency;
    std::vector<int> all = {usual};
    for (int other = 0;
         map_.input(Role::clock) != nullptr && !map_.handshake() && other <= usual + kLongestDelay;
         ++other) {
      if (other != usual) all.push_back(other);
    }
    return all;
  }

  void add_views(const Extra& plain, std::vector<Extra>& all) const {
    std::vector<Extra> views = {plain};
    for (const auto& [key, change] : {std::pair{"inverted", &Extra::inverted},
                                      {"reflected", &Extra::reflected},
                                      {"swapped", &Extra::swapped},
                                      {"running", &Extra::running}}) {
      const bool can = (change != &Extra::swapped || plain.pin.width % 8 == 0) &&
                       (change != &Extra::reflected || plain.pin.width > 1) &&
                       (change != &Extra::running || design_.wiring.last);
      for (std::size_t i = 0, count = views.size(); i < count; ++i) {
        views[i].pin.details[key] = "no";
        if (!can) continue;
        views.push_back(views[i]);
        views.back().*change = true;
        views.back().pin.details[key] = "yes";
      }
    }
    all.insert(all.end(), views.begin(), views.end());
  }

  // Without a port for the size, a message may end within a word if the CRC so far shows too.
  [[nodiscard]] std::vector<Extra> shorter_views(const Extra& plain) const {
    const Wiring& wiring = design_.wiring;
    std::vector<Extra> views;
    if (wiring.data.width % 8 != 0 || wiring.size.width > 0 || wiring.ends_alone ||
        plain.width < design_.model.width)
      return views;
    for (int bytes = 1; bytes < wiring.lanes(); ++bytes) {
      views.push_back(plain);
      views.back().bytes = bytes;
      views.back().pin.details["bytes"] = std::to_string(bytes);
    }
    return views;
  }

  // A receiver's model is the one whose CRC it takes as it is.
  void add_flags(Extra flag, std::vector<Extra>& all) const {
    for (const auto& residue : residues_of(design_.model)) {
      std::tie(flag.pin.details["sent"], flag.residue) = residue;
      all.push_back(flag);
      if (!design_.wiring.shows_crc()) return;
    }
  }

  [[nodiscard]] std::vector<Extra> variants_of(const Pin& pin, Role role) const {
    Pin tried = pin;
    tried.role = role;
    if (!pin.given()) tried.active_low = pin.width == 1 && pin.hints().has(Hint::low);
    Extra plain(tried, map_.offset_of(pin), role == Role::ready ? 0 : design_.wiring.latency);
    // A handshake has its own pin for that.
    if (role == Role::forwarded || ((role == Role::valid || role == Role::ready) &&
                                    map_.handshake() && map_.output(role) != nullptr))
      return {};
    std::vector<Extra> all;
    if (role == Role::ready) all.push_back(plain);
    for (const bool held : role == Role::valid ? std::vector{false, true} : std::vector<bool>()) {
      plain.held = held;
      plain.pin.details["held"] = yes_or_no(held);
      if (!held || design_.wiring.last) all.push_back(plain);
    }
    // Where `valid` says when to read a flag, it has no time of its own.
    const bool timed = role != Role::remainder_view && has_strobe();
    for (const int latency : all.empty() ? latencies() : std::vector<int>()) {
      if (timed && latency != design_.wiring.latency) continue;
      plain.latency = latency;
      plain.pin.details["latency"] = std::to_string(latency);
      if (role != Role::remainder_view) {
        add_flags(plain, all);
        continue;
      }
      if (!pin.details.contains("bytes")) add_views(plain, all);
      for (const Extra& shorter : shorter_views(plain)) add_views(shorter, all);
    }
    std::erase_if(all, [&](const Extra& extra) {
      return std::ranges::any_of(extra.pin.details, [&](const auto& detail) {
        return !pin.allows(detail.first, detail.second);
      });
    });
    return all;
  }

  [[nodiscard]] bool has_strobe() const {
    return std::ranges::any_of(map_.outputs(), [&](const Pin& pin) {
      const Extra strobe{{.name = pin.name, .role = Role::valid, .width = 1},
                         map_.offset_of(pin),
                         design_.wiring.latency};
      return pin.width == 1 && design_.wiring.last && mismatch_of(strobe) == 0;
    });
  }

  // For one bit, the cycles in which it must be on weigh as much as those in which it must be off.
  [[nodiscard]] double mismatch_of(const Extra& extra) const {
    std::array<std::pair<double, double>, 2> wrong_of_all = {};
    for (int i = 0; i < std::ssize(results_); ++i) {
      const auto right = rules_.demand_at(extra, truths_, i);
      if (!right) continue;
      auto& [wrong, all] = wrong_of_all.at(extra.pin.width == 1 ? right->narrow() : 0);
      wrong += (results_[i].slice(extra.lowest, extra.pin.width) ^ *right).weight();
      all += extra.pin.width;
    }
    double sum = 0;
    int kinds = 0;
    for (const auto& [wrong, all] : wrong_of_all) {
      sum += all > 0 ? wrong / all : 0;
      kinds += all > 0 ? 1 : 0;
    }
    return kinds > 0 ? sum / kinds : 1;
  }

  [[nodiscard]] bool is_constant(const Pin& pin) const {
    return !(learn::varying_in(results_) & map_.mask_of(pin)).any();
  }

  // It is named like the forwarded data, or is the valid of a ready that the module takes.
  [[nodiscard]] bool is_of_other_stream(const Pin& pin) const {
    const auto stem = [](const Pin& each) {
      std::vector<std::string> words = each.hints().words();
      if (!words.empty()) words.pop_back();
      return words;
    };
    return !pin.hints().has(Hint::crc) && std::ranges::any_of(map_.pins, [&](const Pin& other) {
      if (other.is_input) return learn::are_partners(pin, other);
      return other.meaning() == Hint::data && other.role != Role::remainder &&
             other.width == design_.wiring.data.width && other.width > 1 && !stem(pin).empty() &&
             stem(other) == stem(pin);
    });
  }

  // With its mismatch, which is past 1 if there is none.
  [[nodiscard]] std::pair<std::optional<Extra>, double> nearest_variant(
      const Pin& pin, const learn::Slot& slot) const {
    // A few bits may be anything, so they are a view only if they are always right.
    const bool must_match =
        slot.role == Role::remainder_view && pin.width < design_.model.width && !pin.given();
    std::pair<std::optional<Extra>, double> best(std::nullopt, 2);
    for (Extra& extra : variants_of(pin, slot.role)) {
      const double mismatch = mismatch_of(extra);
      if (!pin.given() && slot.is_named_by(pin.meaning())) extra.pin.basis = Basis::named;
      if (mismatch < best.second && (mismatch == 0 || !must_match)) best = {extra, mismatch};
      if (mismatch == 0) break;
    }
    return best;
  }

  void name(const Pin& pin, const Extra* forwarded) {
    const learn::Sizes sizes{{{Role::remainder, design_.model.width}}};
    std::optional<Extra> best;
    double least = 2;
    for (const learn::Slot* slot : map_.form->slots_for(pin, sizes)) {
      if (slot->role == Role::remainder || slot->role == Role::unchecked) continue;
      if (!slot->fits(pin.width, sizes))
        throw Error("{}: {} cannot be {}, as it has {} bits", pin.remark, pin.label(),
                    learn::name_of(slot->role), pin.width);
      // A bit that is always on is `ready` only by its name, as it may be anything else that is
      // stuck.
      if (slot->role == Role::ready && !pin.given() && !slot->is_named_by(pin.meaning())) continue;
      const auto [extra, mismatch] = nearest_variant(pin, *slot);
      if (mismatch < least) best = extra;
      least = std::min(least, mismatch);
    }
    if (forwarded != nullptr && (least > 0 || best->role == Role::ready)) {
      best = *forwarded;
      least = 0;
    }
    if (pin.given() && !best)
      throw Error("{}: the CRC has no such variant of {}", pin.remark, pin.label());
    // It may compare the CRC with a port that we tie, or pass the data on.
    const bool may_be_other = (by_ties_ & map_.mask_of(pin)).any() || is_of_other_stream(pin) ||
                              (pin.meaning() == Hint::data && !pin.hints().has(Hint::remainder));
    if (!best || (least > 0 && !pin.given() && may_be_other)) {
      map_.pin(pin.label()).role = Role::unchecked;
      return;
    }
    map_.pin(pin.label()) = best->pin;
    design_.extras.push_back(*best);
    if (least > 0) note_failure(*best, least);
  }

  void note_failure(const Extra& extra, double mismatch) {
    constexpr double kNearMiss = 0.125;
    const Pin& pin = extra.pin;
    ++failing_;
    Extra later = extra;
    later.latency += 1;
    const bool far = mismatch > kNearMiss && !is_constant(pin);
    if (pin.given()) return;
    const std::size_t guessed = guesses_.size();
    if (pin.basis == Basis::guessed && mismatch > kNearMiss) {
      guesses_.push_back(fmt::format("no name says that {} is {}", pin.label(), pin.role_text()));
    } else if ((by_end_strobes_ & map_.mask_of(pin)).any()) {
      guesses_.push_back(pin.label() + " depends on a tied input that may end a message");
    } else if (pin.meaning() == Hint::ready && !is_constant(pin)) {
      guesses_.push_back(pin.label() + " may hold words back, but not as a `ready` does");
    } else if (far && pin.role == Role::remainder_view) {
      guesses_.push_back(pin.label() + " may be no view of the CRC");
    } else if (far && pin.role == Role::valid && !design_.wiring.has(Start::after_last) &&
               (!design_.wiring.last || mismatch_of(later) == 0)) {
      guesses_.push_back(pin.label() + " may mark something else than each CRC");
    }
    // So that the draft of a binding does not repeat the guess.
    if (guesses_.size() > guessed) map_.pin(pin.label()).basis = Basis::guessed;
  }

  Design& design_;
  learn::PortMap& map_;
  Script script_;
  contract::Crc rules_;
  std::vector<contract::Truth<contract::Words>> truths_;
  std::vector<Word> results_;
  Word by_ties_;
  Word by_end_strobes_;  // that we tied
  int failing_ = 0;
  std::vector<std::string> guesses_;
};

}  // namespace

double find_extras(Design& design) { return Namer(design).run(); }

std::string find_undriven(const Design& design) {
  const Script script = trial_script(design);
  return undriven_output(design.wiring.map, observer(design, script));
}

std::string ties_in_crc(const Design& design) {
  const learn::PortMap& map = design.wiring.map;
  const Script script = trial_script(design);
  return guessed_ties(map, reach_of_ties(map, observer(design, script)), crc_bits(design.wiring));
}

}  // namespace eccsim::crc
