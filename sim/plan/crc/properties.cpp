// An accumulator is proved by induction over its ports alone, by flushing (Burch and Dill).
//
// Any state of the netlist stands for a CRC: the one that would show if the message ended now with
// a word of zeros, with that word taken back. Each lemma makes one move from any state. It says
// that the outputs are right for the CRC that the state stood for, or that the next state stands
// for the right CRC. A start does so whatever came before it, so together they cover every run.
//
// A hidden counter breaks a lemma in a state that may never arise. The same moves are then made
// after one short message, where a counterexample is real.
#include "plan/crc/properties.hpp"

#include "prove/exchange.hpp"
#include "prove/pipeline.hpp"
#include "reference/linear.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

using contract::Gates;
using prove::Machine;

void add_to(Lits& all, const Lits& more) { all.insert(all.end(), more.begin(), more.end()); }

// What the lemmas of one design share.
struct Setting {
  DesignPtr design;
  CorePtr core;
  contract::Crc rules;
};

// One move, with any data. Its last beat is the one that it is named for.
struct Transition {
  std::string name;
  Script beats;
};

// Drives a machine beat by beat, and follows it with the contract.
class Player {
public:
  Player(const Setting& setting, Machine& machine)
      : setting_(setting),
        wiring_(setting.design->wiring),
        rules_(setting.rules),
        machine_(machine),
        gates_{machine.circuit()},
        exchange_(machine, *setting.core),
        follower_(rules_, gates_) {}

  void take_state_as_it_is() {
    if (wiring_.is_step()) return follower_.resume({});
    Machine copy = machine_;
    const Lits shown = Player(setting_, copy).flush();
    const Word offset = after_zeros({});
    linear::Span span;
    for (int i = 0; i < width(); ++i) span.add(after_zeros(Word::unit(i)) ^ offset, Word::unit(i));
    follower_.resume(gates_.affine(
        shown, width(), [&](const Word& crc) { return span.reduce(crc ^ offset).second; }));
  }

  void take_nothing_for_granted() {}

  // Its words reach every value of the CRC.
  void play_first_message() {
    Script script;
    if (wiring_.is_step()) {
      wiring_.begin_message(script, Start::reset);
    } else {
      const std::vector<Word> words(setting_.design->spanning_words());
      wiring_.add_message(script, wiring_.starts[0], words);
      script.back().last = false;
    }
    for (const Beat& beat : script) play(beat);
  }

  Lits wrong_outputs(const Transition& transition) {
    results_.clear();
    std::vector<contract::Truth<Gates>> truths;
    for (const Beat& beat : transition.beats) truths.push_back(play(beat));
    let_results_through(transition.beats);
    Lits wrong;
    for (std::size_t i = 0; i < truths.size(); ++i) {
      // Of the pauses before a move, the contract does not know what was held in them.
      if (i + 1 < truths.size() && is_pause(transition.beats[i])) continue;
      for (const contract::CrcOutput& output : rules_.outputs) {
        const Lits& result = results_[i + output.latency];
        const auto right = rules_.demand(gates_, output, truths[i]);
        const bool may_be_held =
            output.held && transition.beats.size() == 1 && is_pause(transition.beats[i]);
        if (right && !result.empty() && !may_be_held)
          add_to(wrong, gates_.plus(*right, bits_of(output, result)));
      }
    }
    return wrong;
  }

  Lits wrong_state(const Transition& transition) {
    for (const Beat& beat : transition.beats) play(beat);
    for (int i = 0; i < rest_after(transition.beats.back()); ++i) play({.valid = false});
    const auto& known = transition.beats.back().shift ? follower_.shown() : follower_.crc();
    if (!known) return {};
    const Lits right =
        gates_.affine(*known, width(), [&](const Word& crc) { return after_zeros(crc); });
    return gates_.plus(flush(), right);
  }

  // The first pause after a word is held to the contract, and so each other to the one before it.
  Lits moved_in_a_pause(const Transition& transition) {
    results_.clear();
    for (const Beat& beat : transition.beats) play(beat);
    let_results_through(transition.beats);
    Lits wrong;
    for (const contract::CrcOutput& output : rules_.outputs) {
      if (output.held)
        add_to(wrong, gates_.plus(bits_of(output, results_[output.latency]),
                                  bits_of(output, results_[output.latency + 1])));
    }
    return wrong;
  }

  void reset_and_rest() {
    play({.valid = false, .reset = true});
    for (int i = 0; i < rest_after({.reset = true}); ++i) play({.valid = false});
  }

private:
  static bool is_pause(const Beat& beat) {
    return !beat.passes() && !beat.reset && !beat.clear && !beat.shift;
  }

  static Lits bits_of(const contract::CrcOutput& output, const Lits& result) {
    return Gates::slice(result, output.lowest, output.width);
  }

  [[nodiscard]] int width() const { return rules_.model.width; }

  [[nodiscard]] Word after_zeros(const Word& crc) const {
    return rules_.after_word(crc.narrow(), {}, 0);
  }

  [[nodiscard]] int rest_after(const Beat& beat) const {
    if (!wiring_.pauses) return 0;
    if (beat.reset) return kRestEdges;
    return wiring_.last && wiring_.ends(beat) ? wiring_.gap : 0;
  }

  [[nodiscard]] Lits at_pins(const Lits& crc) const {
    return gates_.affine(crc, width(),
                         [&](const Word& value) { return Word(wiring_.at_pins(value.narrow())); });
  }

  [[nodiscard]] Lits word_of(const Beat& beat) const {
    return constants_of(wiring_.word_of(beat), setting_.core->interface.word_width());
  }

  // If `when`, the pins in which the two beats differ change.
  void vary(Lits& word, const Beat& from, const Beat& to, Lit when) const {
    for (const int pin : (wiring_.word_of(from) ^ wiring_.word_of(to)).positions())
      word[pin] = gates_.circuit.xor_gate(word[pin], when);
  }

  [[nodiscard]] Lit any() const { return gates_.circuit.input(); }

  // With any data. A beat that does not pass has any values on the pins that go with a word, and a
  // reset on all the others too.
  [[nodiscard]] Lits any_pins_of(const Beat& beat) const {
    const bool is_junk = beat.reset || is_pause(beat);
    Lits word = word_of(is_junk ? Beat{.valid = false, .reset = beat.reset} : beat);
    for (int i = 0; i < wiring_.data.width + wiring_.state.width; ++i) word[i] = any();
    if (!beat.valid && (beat.clear || beat.shift) && !wiring_.ends_alone)
      vary(word, {}, {.last = true}, any());
    if (!beat.valid && beat.clear) vary(word, {}, {.ready = !wiring_.ready}, any());
    if (!is_junk) return word;
    const Lit ready = wiring_.ready ? any() : kTrue;
    vary(word, {}, {.ready = false}, negated(ready));
    vary(word, {.valid = false}, {}, gates_.both(any(), beat.reset ? kTrue : negated(ready)));
    vary_size(word);
    if (beat.reset || !wiring_.ends_alone) vary(word, {}, {.last = true}, any());
    if (beat.reset) vary(word, {}, {.clear = true}, any());
    return word;
  }

  void vary_size(Lits& word) const {
    Lit open = kTrue;
    for (int bytes = wiring_.takes_no_bytes ? kNoBytes : 1; bytes < wiring_.sizes; ++bytes) {
      const Lit chosen = gates_.both(open, any());
      vary(word, {}, {.bytes = bytes}, chosen);
      open = gates_.both(open, negated(chosen));
    }
  }

  Lits clock(const Beat& beat, const Lits& word) {
    if (wiring_.map.handshake())
      return exchange_.play(word, wiring_.transfer_of(beat, wiring_.map.answers_each_word));
    return machine_.clock({.word = word, .enable = beat.reset ? any() : kTrue});
  }

  contract::Truth<Gates> play(const Beat& beat) {
    const Lits word = any_pins_of(beat);
    results_.push_back(clock(beat, word));
    const int data_bits = wiring_.data.width;
    const Lits state =
        wiring_.state.width > 0 ? at_pins(Gates::slice(word, data_bits, width())) : Lits();
    return follower_.take(beat, Gates::slice(word, 0, data_bits), state, word);
  }

  // Any legal beats that wipe nothing out, until the last output of `beats` is due.
  void let_results_through(const Script& beats) {
    const int latest = std::ranges::max(rules_.outputs, {}, &contract::CrcOutput::latency).latency;
    for (int i = 0; i < latest; ++i) {
      if (i < rest_after(beats.back())) {
        play({.valid = false});
        continue;
      }
      Lits word = word_of({});
      for (int at = 0; at < wiring_.data.width + wiring_.state.width; ++at) word[at] = any();
      const Lit valid = wiring_.valid ? any() : kTrue;
      const Lit ready = wiring_.ready ? any() : kTrue;
      vary(word, {}, {.valid = false}, negated(valid));
      vary(word, {}, {.ready = false}, negated(ready));
      vary_size(word);
      const Lit last = gates_.both(any(), wiring_.ends_alone ? valid : kTrue);
      vary(word, {}, {.last = true}, last);
      const Lit has_word = gates_.both(valid, wiring_.ends_alone ? negated(last) : ready);
      if (wiring_.has(Start::clear_with_word) && i >= wiring_.clear_gap)
        vary(word, {}, {.clear = true}, gates_.both(has_word, any()));
      results_.push_back(machine_.clock({word}));
    }
  }

  // The CRC that shows after one more word of zeros.
  Lits flush() {
    if (wiring_.ends_alone) clock({}, word_of({}));
    Lits result = clock({.last = true}, word_of({.last = true}));
    for (int i = 0; i < wiring_.latency; ++i) result = machine_.clock({word_of({.valid = false})});
    const Lits main = bits_of(rules_.outputs[0], result);
    return at_pins(rules_.half ? gates_.plus(main, bits_of(rules_.outputs[1], result)) : main);
  }

  const Setting& setting_;
  const Wiring& wiring_;
  const contract::Crc& rules_;
  Machine& machine_;
  Gates gates_;
  prove::Exchange exchange_;
  contract::Follower<Gates> follower_;
  std::vector<Lits> results_;  // of each cycle; over a handshake, of each beat
};

// Each kind of word.
Script words_of(const Wiring& wiring) {
  Script words;
  if (wiring.last) words.emplace_back();
  for (int bytes = wiring.takes_no_bytes ? kNoBytes : 0; bytes < wiring.sizes; ++bytes)
    words.push_back({.bytes = bytes, .last = static_cast<bool>(wiring.last)});
  if (wiring.last && wiring.takes_no_bytes) words.push_back({.bytes = kNoBytes});
  return words;
}

std::vector<Transition> transitions_of(const Wiring& wiring) {
  std::vector<Transition> all;
  const auto add = [&](const std::string& name, const Beat& beat) {
    Script beats;
    if (beat.clear) wiring.add_rest(beats, wiring.clear_gap);
    beats.push_back(beat);
    all.push_back({name, beats});
  };
  for (Beat beat : words_of(wiring)) {
    std::string name = beat.last ? "a last word" : "a word";
    if (beat.bytes != 0) name += " of " + counted(std::max(beat.bytes, 0), "byte");
    add(name, beat);
    beat.clear = true;
    if (wiring.has(Start::clear_with_word) && !wiring.is_bare_strobe(beat))
      add(name + " with " + wiring.clear.name, beat);
  }
  if (wiring.valid) add("a pause", {.valid = false});
  if (wiring.shift) add(wiring.shift.name, {.valid = false, .shift = true});
  if (wiring.has(Start::clear_alone)) add(wiring.clear.name, {.valid = false, .clear = true});
  for (const bool last : {false, true}) {
    if (wiring.has(Start::clear_over_word) && !(last && wiring.ends_alone))
      add(wiring.clear.name + " over a word", {.clear = true, .last = last});
  }
  if (wiring.reset && wiring.map.input(Role::clock) != nullptr)
    add(wiring.reset.name, {.valid = false, .reset = true});
  return all;
}

void add_lemmas(const std::shared_ptr<const Setting>& setting, prove::Induction& induction) {
  const Wiring& wiring = setting->design->wiring;
  const auto add = [&](const std::string& name, Lits (Player::*wrong)(const Transition&),
                       const Transition& transition) {
    const auto from = [=](void (Player::*prepare)()) {
      return [=](Machine& machine) {
        Player player(*setting, machine);
        (player.*prepare)();
        return (player.*wrong)(transition);
      };
    };
    const bool resets = transition.beats[0].reset;
    prove::Lemma& lemma = induction.lemmas.emplace_back(prove::Lemma{
        name,
        from(resets ? &Player::take_nothing_for_granted : &Player::take_state_as_it_is),
        {},
        resets});
    // A replay can repeat cycles, but not the transfers of a handshake.
    if (!wiring.map.handshake()) lemma.from_power_up = from(&Player::play_first_message);
  };
  const bool holds =
      wiring.pauses && std::ranges::any_of(setting->rules.outputs, &contract::CrcOutput::held);
  for (Transition transition : transitions_of(wiring)) {
    add("the outputs for " + transition.name + " are right", &Player::wrong_outputs, transition);
    if (!wiring.is_step())
      add("the CRC after " + transition.name + " is right", &Player::wrong_state, transition);
    if (!holds || wiring.map.handshake()) continue;
    const Beat own = transition.beats.back();
    transition.beats.push_back({.valid = false});
    if (own.valid || own.reset || own.clear || own.shift) {
      add("the outputs hold after " + transition.name, &Player::wrong_outputs, transition);
    } else {
      add("the outputs hold through a pause", &Player::moved_in_a_pause, transition);
    }
  }
}

prove::Induction induction_of(const DesignPtr& design, const CorePtr& core, const Word& unjudged) {
  const Wiring& wiring = design->wiring;
  const auto setting = std::make_shared<const Setting>(Setting{design, core, design->contract()});
  const Word resting = wiring.word_of({});
  const Word reset_pin = resting ^ wiring.word_of({.reset = true});
  const auto any_cycle = [](const SteadyBits& steady) {
    return [steady](Machine& machine) {
      machine.clock({.word = machine.any_word(steady), .enable = machine.circuit().input()});
    };
  };
  const prove::Move out_of_reset = any_cycle({reset_pin, resting & reset_pin});
  prove::Induction induction{.first = out_of_reset, .moves = {out_of_reset}};
  // No flush would show what a state stands for.
  if (!wiring.shows_crc()) return induction;
  if (wiring.reset) {
    induction.reset = [setting](Machine& machine) { Player(*setting, machine).reset_and_rest(); };
    induction.first = induction.reset;
    induction.any_cycle = any_cycle({});
  }
  add_lemmas(setting, induction);
  if (core->interface.controls.enable && !wiring.map.handshake())
    induction.lemmas.push_back(prove::stall_lemma(*core, unjudged));
  if (wiring.is_step()) {
    induction.covers = "any words before and after";
    induction.beyond = "words after the first";
    return induction;
  }
  induction.covers = Proof::kAnyMessages;
  induction.beyond = fmt::format("messages of more than {}, or after the first",
                                 counted(design->spanning_words() + 1, "word"));
  return induction;
}

// For a handshake: each kind of word with any data, and the clear.
std::vector<prove::Offer> offers_of(const Wiring& wiring) {
  const Word fixed = Word::ones(wiring.bench.interface().word_width())
                         .without(Word::ones(wiring.data.width + wiring.state.width));
  std::vector<prove::Offer> offers;
  for (const Transition& transition : transitions_of(wiring)) {
    const Beat& beat = transition.beats.back();
    const Transfer transfer = wiring.transfer_of(beat, wiring.map.answers_each_word);
    if (transfer != Transfer::pause && transfer != Transfer::reset)
      offers.push_back({{fixed, wiring.word_of(beat) & fixed}, transfer});
  }
  return offers;
}

// The outputs after the last beat of `script` are right, for any data. They need not be affine.
prove::Property claim_outputs(prove::Property property, const Design& design,
                              const Script& script) {
  property.wrong = [rules = design.contract(), script,
                    width = property.core->interface.word_width()](
                       Circuit& circuit, const prove::Wires& wires, int /*weight*/) {
    const Gates gates{circuit};
    contract::Follower follower(rules, gates);
    contract::Truth<Gates> truth;
    for (int i = 0; i < std::ssize(script); ++i) {
      const Lits pins = Gates::slice(wires.clean, i * width, width);
      truth = follower.take(script[i], Gates::slice(pins, 0, rules.framing.data_bits), {}, pins);
    }
    Lits wrong;
    for (const contract::CrcOutput& output : rules.outputs) {
      const auto right = rules.demand(gates, output, truth);
      if (right && output.latency == rules.framing.latency)
        add_to(wrong, gates.plus(*right, Gates::slice(wires.result, output.lowest, output.width)));
    }
    return wrong;
  };
  return property;
}

}  // namespace

std::vector<prove::Property> properties_of(const DesignPtr& design, const std::string& title) {
  const Wiring& wiring = design->wiring;
  const CorePtr core = core_of(design, "for this input");
  const int width = core->interface.word_width();
  const int words = design->spanning_words() + 1;
  const auto crc_alone = std::make_shared<Design>(*design);
  crc_alone->extras.clear();
  std::vector<prove::Property> properties;
  for (int bytes = 0; bytes < wiring.sizes; ++bytes) {
    Script script;
    if (!wiring.is_step()) {
      wiring.add_message(script, wiring.starts[0], std::vector<Word>(words), bytes);
    } else {
      if (wiring.map.input(Role::clock) != nullptr) wiring.begin_message(script, Start::reset);
      script.push_back({.bytes = bytes, .last = true});
    }
    prove::Property property{.core = core,
                             .instance = core->name,
                             .title = title,
                             .label = bytes == 0 ? "" : counted(bytes, "byte"),
                             .cycles = static_cast<int>(script.size())};
    for (int i = 0; i < property.cycles; ++i)
      property.offset |= wiring.word_of(script[i]) << i * width;
    for (int i = property.cycles - wiring.beats_for(words); i < property.cycles; ++i) {
      for (int position = 0; position < wiring.data.width + wiring.state.width; ++position)
        property.rows.push_back(Word::unit(i * width + position));
    }
    if (!wiring.shows_crc()) {
      properties.push_back(claim_outputs(std::move(property), *design, script));
      continue;
    }
    // The other outputs need not be affine, and are left to the induction.
    property.core = core_of(crc_alone, "for this input");
    properties.push_back(claim_affine(std::move(property)));
    properties.back().core = core;
  }
  Word unjudged = Word::ones(width_of(wiring.map.results));
  for (const contract::CrcOutput& output : design->contract().outputs)
    unjudged = unjudged.without(Word::ones(output.width) << output.lowest);
  prove::Property& first = properties[0];
  first.induction = induction_of(design, core, unjudged);
  first.offers = offers_of(wiring);
  first.ignored = unjudged;
  if (!wiring.is_step()) first.probe = wiring.word_of({.last = true});
  return properties;
}

}  // namespace eccsim::crc
