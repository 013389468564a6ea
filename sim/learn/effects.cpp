// Tells what an input of one bit is for, by taking it from the level at which the module works to
// the other one, in the midst of a stream of words. No reference is needed: the stream is compared
// with the same one undisturbed.
#include <algorithm>

#include "learn/controls.hpp"
#include "learn/search.hpp"

namespace eccsim::learn {
namespace {

// The level of an input while words go in.
bool level_at_work(const Pin& pin) {
  if (pin.role == Role::tied) return pin.value.any();
  return pin.level(pin.role == Role::valid || pin.role == Role::enable);
}

PortMap under_trial(PortMap map, const Pin& pin) {
  Pin& tried = map.pin(pin.label());
  tried.role = Role::open;
  tried.active_low = level_at_work(pin);
  return map;
}

class Trial {
public:
  Trial(const PortMap& map, const Pin& pin, const std::vector<Word>& words, const Pin& main)
      : map_(under_trial(map, pin)),
        bench_(map_),
        words_(words),
        count_(static_cast<int>(words.size())),
        latency_(map.handshake() ? map.longest_wait : map.latency),
        main_(map.mask_of(main)),
        has_done_(bench_.interface().controls.done) {
    Script script = stream(words);
    plain_ = bench_.play({script})[0];
    for (Beat& beat : script) beat.toggled = true;
    toggled_ = bench_.play({script})[0];
  }

  [[nodiscard]] bool shows(Found effect) const {
    if (map_.handshake()) return effect == Found::resetting && drops_done();
    if (effect == Found::marking) return marks();
    if (effect == Found::stalling) return latency_ > 0 && stalls();
    if (!map_.form->remembers)
      return effect == Found::resetting && latency_ > 0 && (drops_done() || blanks());
    return forgets(effect == Found::clearing);
  }

  /// Words no longer get through. A pin that only chooses a mode does not do that.
  [[nodiscard]] bool stops_words() const { return drops_done() || blanks(); }

  /// While the pin is off, an empty module still takes one word, and then holds its result.
  [[nodiscard]] bool fills_in_a_stall() const { return toggled_.back().done && blanks(); }

  /// An output that is on for every word, and that the pin turns off.
  [[nodiscard]] std::optional<Pin> follower() const {
    const Slot* slot = map_.form->slot(Role::valid, false);
    for (Pin pin : map_.outputs()) {
      if (pin.bits || map_.changes.contains(pin.name) ||
          std::ranges::count(map_.form->slots_for(pin, {}), slot) == 0)
        continue;
      const bool level = plain_[count_ + latency_ - 1].word.test(map_.offset_of(pin));
      pin.active_low = pin.meaning() == Hint::none ? !level : pin.hints().active_low();
      if (toggled_[count_ + latency_ - 1].word.test(map_.offset_of(pin)) != level) return pin;
    }
    return std::nullopt;
  }

private:
  // The words as one message, and enough after them for their results to show.
  [[nodiscard]] Script stream(const std::vector<Word>& words) const {
    Script script;
    for (const Word& word : words) script.push_back({word});
    script.back().last = true;
    script.insert(script.end(), latency_, {words_[0]});
    return script;
  }

  [[nodiscard]] Beat junk(int i) const {
    return {.word = words_[(i + 2) % count_], .toggled = true};
  }

  [[nodiscard]] bool is_result(const dut::Outputs& got, int word) const {
    const dut::Outputs& plain = plain_[word + latency_];
    const bool due = map_.input(Role::last) == nullptr || word + 1 == count_;
    return got.done == plain.done && (!due || !((got.word ^ plain.word) & main_).any());
  }

  [[nodiscard]] bool drops_done() const {
    const auto has = [&](const Trace& trace) {
      return std::ranges::any_of(trace, &dut::Outputs::done);
    };
    return has_done_ && has(plain_) && !has(toggled_);
  }

  [[nodiscard]] bool blanks() const {
    return std::all_of(toggled_.begin() + latency_, toggled_.end(), [&](const dut::Outputs& got) {
      return !((got.word ^ toggled_.back().word) & main_).any();
    });
  }

  // Puts junk between the beats. `places` gets the cycle of each of them.
  [[nodiscard]] Trace play_with_gaps(const Script& beats, std::vector<int>& places) const {
    Script script;
    for (int i = 0; i < std::ssize(beats); ++i) {
      script.insert(script.end(), i % 3, junk(i));
      places.push_back(static_cast<int>(script.size()));
      script.push_back(beats[i]);
    }
    script.insert(script.end(), latency_, junk(0));
    return bench_.play({script})[0];
  }

  [[nodiscard]] bool marks() const {
    Script beats = stream(words_);
    beats.resize(count_);
    std::vector<int> places;
    const Trace trace = play_with_gaps(beats, places);
    for (int i = 0; i < count_; ++i) {
      if (!is_result(trace[places[i] + latency_], i)) return false;
    }
    // The first results are those of the cycles after power-up, when the pin was at work.
    return std::ranges::count_if(std::span(trace).subspan(latency_), &dut::Outputs::done) <= count_;
  }

  [[nodiscard]] bool stalls() const {
    std::vector<int> places;
    const Trace trace = play_with_gaps(stream(words_), places);
    for (int i = 0; i < count_; ++i) {
      if (!is_result(trace[places[i + latency_]], i)) return false;
    }
    return true;
  }

  // A reset needs no word, and drops one that comes with it.
  [[nodiscard]] bool forgets(bool needs_word) const {
    const auto after = [&](int before, int during, bool valid) {
      Script script(latency_ + 1, {words_[before]});
      script.insert(script.end(), latency_ + 1,
                    {.word = words_[during], .valid = valid, .toggled = true});
      for (const Beat& beat : stream({words_[0]})) script.push_back(beat);
      return bench_.play({script})[0].back().word & main_;
    };
    const Word first = after(0, 0, true);
    for (int i = 1; i < std::min(count_, 4); ++i) {
      if (after(i, needs_word ? 0 : i, true) != first) return false;
      if (!needs_word && after(i, i, false) != first) return false;
    }
    return true;
  }

  PortMap map_;
  Bench bench_;
  const std::vector<Word>& words_;
  int count_;
  int latency_;
  Word main_;
  bool has_done_;
  Trace plain_;
  Trace toggled_;
};

bool has_effect(const Slot* slot) {
  return slot->found == Found::marking || slot->found == Found::stalling ||
         slot->found == Found::resetting || slot->found == Found::clearing;
}

// Those with names first, so that they get their own slots.
std::vector<Pin> pins_to_try(const PortMap& map) {
  std::vector<Pin> pins = map.inputs();
  std::erase_if(pins, [&](const Pin& pin) {
    return pin.width > 1 || pin.bits ||
           (pin.role != Role::tied && !has_effect(map.form->slot(pin.role, true))) ||
           std::ranges::none_of(map.form->slots_for(pin, {}), has_effect);
  });
  std::ranges::stable_sort(pins, {}, [&](const Pin& pin) {
    return std::pair(pin.role == Role::tied, map.form->named_slots(pin, {}).empty());
  });
  return pins;
}

void find_done(PortMap& map, const std::vector<Word>& words, const Pin& main) {
  const Slot* slot = map.form->slot(Role::valid, false);
  if (slot == nullptr || slot->found != Found::following) return;
  for (const Pin& pin : pins_to_try(map)) {
    if (map.output(Role::valid) != nullptr) return;
    if (const auto done = Trial(map, pin, words, main).follower()) {
      map.set_control(done->label(), Role::valid, done->active_low);
      if (done->meaning() != Hint::none) map.pin(done->label()).basis = Basis::named;
    }
  }
}

void name_pin(PortMap& map, Pin& pin, const Trial& trial) {
  const auto slots = map.form->slots_for(pin, {});
  for (const Slot* slot : slots) {
    const Pin* holder = map.input(slot->role);
    const bool plain = pin.basis == Basis::named && pin.role == slot->role;
    if (!has_effect(slot) || (holder != nullptr && holder != &pin) ||
        (!plain && !trial.stops_words() && slot->found != Found::clearing) ||
        !trial.shows(slot->found))
      continue;
    pin.active_low =
        level_at_work(pin) != (slot->role == Role::valid || slot->role == Role::enable);
    pin.role = slot->role;
    if (slot->rank_of(pin.meaning())) pin.basis = Basis::named;
    if (std::ranges::count(slot->odd_hints, pin.meaning()) != 0) pin.basis = Basis::contrary;
    // It is then the sink of valid/ready, but no output says when a word is taken.
    if (pin.meaning() == Hint::ready && trial.fills_in_a_stall()) pin.basis = Basis::guessed;
    return;
  }
  // An enable that freezes only a part of a pipeline must not pass for a mode.
  const Slot* stall = map.form->slot(Role::enable, true);
  if (pin.role == Role::tied && stall != nullptr && stall->is_named_by(pin.meaning()) &&
      map.latency > 0 && map.input(Role::enable) == nullptr && trial.stops_words()) {
    pin.active_low = !level_at_work(pin);
    pin.role = Role::enable;
  }
}

// Between the beats of some messages, the pin leaves its level for a cycle. It is a clock enable if
// such cycles do not count at all, and a `ready` if they are like those without a `valid`.
std::optional<Role> qualifier_by_effect(const PortMap& map, const Pin& pin,
                                        const std::vector<Word>& words, const Pin& main) {
  Script plain;
  Script toggled;
  Script paused;
  for (std::size_t i = 0; i < words.size() + map.latency; ++i) {
    const Beat beat{.word = words[i % words.size()], .last = i % 3 == 2};
    const Word& junk = words[(i + 2) % words.size()];
    plain.push_back(beat);
    toggled.insert(toggled.end(), {{.word = junk, .toggled = true}, beat});
    paused.insert(paused.end(), {{.word = junk, .valid = false}, beat});
  }
  const auto traces = Bench(under_trial(map, pin)).play({plain, toggled, paused});
  bool freezes = map.latency > 0;
  bool pauses = true;
  for (std::size_t i = map.latency; i < plain.size(); ++i) {
    const Word& got = traces[1][2 * i + 1].word;
    freezes = freezes && got == traces[0][i].word;
    pauses = pauses && !((got ^ traces[2][2 * i + 1].word) & map.mask_of(main)).any();
  }
  if (freezes && (pin.meaning() != Hint::ready || !pauses)) return Role::enable;
  return pauses ? std::optional(Role::ready) : std::nullopt;
}

// Beside its `valid`, a stream may have a `ready` that the module only listens to, and the module a
// clock enable. A plain name keeps its role even if the pin fails at it.
void name_qualifiers(PortMap& map, const std::vector<Word>& words, const Pin& main) {
  const Pin* valid = map.input(Role::valid);
  for (const Pin& pin : valid != nullptr ? map.inputs() : std::vector<Pin>()) {
    const Hint meaning = pin.meaning();
    if (pin.given() || pin.role != Role::tied ||
        (meaning != Hint::ready && meaning != Hint::enable && meaning != Hint::clock_enable))
      continue;
    auto role = map.handshake() ? std::nullopt : qualifier_by_effect(map, pin, words, main);
    if (!map.handshake() && are_partners(*valid, pin)) role = Role::ready;
    if (!role && meaning == Hint::clock_enable) role = Role::enable;
    if (!role || map.input(*role) != nullptr) continue;
    Pin& qualifier = map.pin(pin.label());
    qualifier.active_low = !level_at_work(pin);
    qualifier.role = *role;
    qualifier.basis = Basis::named;
  }
}

// Many a reset or a clear is active low without a mark in its name. The rest would be odd.
bool has_odd_level(const Pin& pin) {
  const Name name = pin.hints();
  const bool either = pin.meaning() == Hint::reset || pin.meaning() == Hint::clear;
  return pin.active_low != name.active_low() && !name.has(Hint::maybe_low) &&
         (name.has(Hint::low) || !either);
}

}  // namespace

void name_by_effects(PortMap& map, const std::vector<Word>& words, const Pin& main) {
  find_done(map, words, main);
  for (const Pin& pin : pins_to_try(map)) {
    if (!pin.given() && !(map.handshake() && pin.role != Role::tied))
      name_pin(map, map.pin(pin.label()), Trial(map, pin, words, main));
  }
  if (map.form->packets) name_qualifiers(map, words, main);
  for (Pin& pin : map.pins) {
    if (pin.is_input && pin.width == 1 && pin.basis == Basis::named && pin.role != Role::clock &&
        std::ranges::count(map.word, pin.label()) == 0 && has_odd_level(pin))
      pin.basis = Basis::contrary;
  }
}

}  // namespace eccsim::learn
