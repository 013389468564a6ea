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

#include "reference/linear.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

using prove::Machine;

template <class Function>
dut::AffineMap map_of(int bits, Function function) {
  dut::AffineMap map{.offset = function(Word())};
  for (int i = 0; i < bits; ++i) map.rows.push_back(function(Word::unit(i)) ^ map.offset);
  return map;
}

struct Transition {
  std::string name;
  std::optional<Start> start = {};
  std::optional<Cycle> cycle = {};  // after that, with any data
};

// Drives a machine as a script would, and follows it with the reference's CRC.
class Player {
public:
  Player(const Design& design, Machine& machine)
      : design_(design), wiring_(design.wiring), machine_(machine), circuit_(machine.circuit()) {}

  void take_state_as_it_is() {
    if (wiring_.is_step()) return;
    Machine copy = machine_;
    const Lits shown = Player(design_, copy).flush();
    const dut::AffineMap forward = after_zeros();
    linear::Span span;
    for (int i = 0; i < width(); ++i) span.add(forward.rows[i], Word::unit(i));
    crc_ = apply(
        map_of(width(), [&](const Word& crc) { return span.reduce(crc ^ forward.offset).second; }),
        shown, width());
  }

  // Its words reach every value of the CRC.
  void play_first_message() {
    if (wiring_.is_step()) return begin(Start::reset);
    Script script;
    wiring_.add_message(script, design_.starts[0], std::vector<Word>(design_.spanning_words()));
    script.back().last = false;
    crc_ = initial(design_.starts[0]);
    for (const Cycle& cycle : script) {
      if (cycle.valid && (!cycle.clear || design_.has(Start::clear_with_word))) {
        add_word(cycle);
      } else {
        machine_.clock({word_of(cycle)});
      }
    }
  }

  Lits wrong_outputs(const Transition& transition) {
    const Cycle& cycle = *transition.cycle;
    std::vector<Lits> results = {play(transition)};
    int latest = wiring_.latency;
    for (const Extra& extra : design_.extras) latest = std::max(latest, extra.latency);
    for (int i = 0; i < latest; ++i)
      results.push_back(machine_.clock({neighbour(cycle.valid && cycle.last && i < wiring_.gap)}));
    const bool ends = cycle.valid && (cycle.last || !wiring_.last);
    const bool due = ends || (!cycle.valid && design_.shifts_in);
    Lits wrong;
    if (due) compare(results[wiring_.latency], wiring_.output_at, at_pins(crc_), wrong);
    for (const Extra& extra : design_.extras) {
      if (const auto right = demand(extra, cycle, ends, due))
        compare(results[extra.latency], extra.lowest, *right, wrong);
    }
    return wrong;
  }

  Lits wrong_state(const Transition& transition) {
    play(transition);
    if (transition.cycle && transition.cycle->valid && transition.cycle->last) {
      for (int i = 0; i < wiring_.gap; ++i) machine_.clock({neighbour(true)});
      crc_ = initial(Start::after_last);
    }
    Lits wrong;
    compare(flush(), 0, apply(after_zeros(), crc_, width()), wrong);
    return wrong;
  }

  // As `check` plays it, but for one idle cycle that only the results on their way need.
  void begin(Start start) {
    Script script(1, {.valid = false});
    wiring_.begin_message(script, start);
    const bool rests = script.size() > 1 && wiring_.pauses && wiring_.latency > 0;
    for (const Cycle& cycle : std::span(script).subspan(rests ? 2 : 1))
      machine_.clock({with_any_data(word_of(cycle))});
    crc_ = initial(start);
  }

  // Any cycle but a reset.
  void play_any() {
    Lits word = neighbour(false);
    vary(word, {}, {.clear = true}, circuit_.input());
    machine_.clock({word});
  }

private:
  [[nodiscard]] int width() const { return design_.model.width; }

  Lits apply(const dut::AffineMap& map, const Lits& lits, int bits) {
    return circuit_.sum(lits, map.rows, map.offset, bits);
  }

  Lits at_pins(const Lits& crc) {
    return apply(
        map_of(width(), [&](const Word& value) { return Word(wiring_.at_pins(value.narrow())); }),
        crc, width());
  }

  void compare(const Lits& result, int lowest, const Lits& right, Lits& wrong) {
    for (int i = 0; i < std::ssize(right); ++i)
      wrong.push_back(circuit_.xor_gate(result[lowest + i], right[i]));
  }

  // From the CRC, and above it the data.
  [[nodiscard]] dut::AffineMap after_word(int bytes, int data_bits) const {
    const std::vector<int> order = wiring_.bit_order(design_.model.refin, bytes);
    return map_of(width() + data_bits, [&](const Word& both) {
      Register crc(design_.resumed(both.slice(0, width()).narrow()));
      for (const int position : order) crc.add_word(both.test(width() + position) ? 1 : 0, 1);
      return Word(crc.value());
    });
  }
  [[nodiscard]] dut::AffineMap after_zeros() const { return after_word(0, 0); }

  Lits initial(Start start) {
    return apply({.offset = Register(design_.started(start)).value()}, {}, width());
  }

  Lits word_of(const Cycle& cycle) {
    return apply({.offset = wiring_.word_of(cycle)}, {}, wiring_.bench.interface().word_width());
  }

  Lits with_any_data(Lits word) {
    for (int i = 0; i < wiring_.data.width + wiring_.state.width; ++i) word[i] = circuit_.input();
    return word;
  }

  // If `when`, the pins in which the two cycles differ change.
  void vary(Lits& word, const Cycle& from, const Cycle& to, Lit when) {
    for (const int pin : (wiring_.word_of(from) ^ wiring_.word_of(to)).positions())
      word[pin] = circuit_.xor_gate(word[pin], when);
  }

  // Any cycle that lets the results before it through.
  Lits neighbour(bool idle) {
    Lits word = with_any_data(word_of({.valid = false}));
    const Lit valid = idle ? kFalse : (wiring_.valid ? circuit_.input() : kTrue);
    vary(word, {.valid = false}, {}, valid);
    vary(word, {}, {.last = true}, circuit_.input());
    if (design_.has(Start::clear_with_word))
      vary(word, {}, {.clear = true}, circuit_.and_gate(valid, circuit_.input()));
    Lit open = kTrue;
    for (int bytes = design_.takes_no_bytes ? kNoBytes : 1;
         wiring_.size.width > 0 && bytes < wiring_.lanes(); ++bytes) {
      const Lit chosen = circuit_.and_gate(open, circuit_.input());
      vary(word, {}, {.bytes = bytes}, chosen);
      open = circuit_.xor_gate(open, chosen);
    }
    return word;
  }

  Lits add_word(const Cycle& cycle) {
    const Lits word = with_any_data(word_of(cycle));
    const auto data_end = word.begin() + wiring_.data.width;
    Lits both = wiring_.is_step() ? at_pins({data_end, data_end + width()}) : crc_;
    both.insert(both.end(), word.begin(), data_end);
    crc_ = apply(after_word(cycle.bytes, wiring_.data.width), both, width());
    return machine_.clock({word});
  }

  // Returns the result in the transition's own cycle.
  Lits play(const Transition& transition) {
    if (transition.start) begin(*transition.start);
    if (!transition.cycle) return {};
    if (transition.cycle->valid) return add_word(*transition.cycle);
    if (design_.shifts_in)
      crc_ = apply(
          map_of(width(), [&](const Word& crc) { return Word(design_.shifted_out(crc.narrow())); }),
          crc_, width());
    return machine_.clock({neighbour(true)});
  }

  // The CRC that shows after one more word of zeros.
  Lits flush() {
    Lits result = machine_.clock({word_of({.last = true})});
    for (int i = 0; i < wiring_.latency; ++i) result = machine_.clock({word_of({.valid = false})});
    return at_pins(
        {result.begin() + wiring_.output_at, result.begin() + wiring_.output_at + width()});
  }

  // As Design::demand().
  std::optional<Lits> demand(const Extra& extra, const Cycle& cycle, bool ends, bool due) {
    const Role role = extra.pin.role;
    const auto level = [&](Lit on) {
      return std::optional(Lits{on ^ constant(extra.pin.active_low)});
    };
    if (role == Role::valid)
      return extra.held && !cycle.valid ? std::nullopt : level(constant(ends));
    if (role == Role::ready) return cycle.valid ? level(kTrue) : std::nullopt;
    if (role == Role::remainder_view) {
      if (extra.running ? !cycle.valid || due : !due) return std::nullopt;
      return apply(
          map_of(width(), [&](const Word& crc) { return Word(extra.view_of(crc.narrow())); }), crc_,
          width());
    }
    Lits differs;
    compare(crc_, 0, apply({.offset = extra.residue}, {}, width()), differs);
    return ends ? level(circuit_.any(differs) ^ constant(role == Role::match)) : std::nullopt;
  }

  const Design& design_;
  const Wiring& wiring_;
  Machine& machine_;
  Circuit& circuit_;
  Lits crc_;
};

std::vector<Cycle> words_of(const Design& design) {
  const Wiring& wiring = design.wiring;
  std::vector<Cycle> words;
  if (wiring.last) words.emplace_back();
  for (int bytes = design.takes_no_bytes ? kNoBytes : 0;
       bytes < (wiring.size.width > 0 ? wiring.lanes() : 1); ++bytes)
    words.push_back({.bytes = bytes, .last = static_cast<bool>(wiring.last)});
  if (wiring.last && design.takes_no_bytes) words.push_back({.bytes = kNoBytes});
  return words;
}

std::vector<Transition> transitions_of(const Design& design) {
  std::vector<Transition> all;
  for (Cycle cycle : words_of(design)) {
    std::string name = cycle.last ? "a last word" : "a word";
    if (cycle.bytes != 0) name += " of " + counted(std::max(cycle.bytes, 0), "byte");
    all.push_back({name, {}, cycle});
    cycle.clear = true;
    if (design.has(Start::clear_with_word))
      all.push_back({name + " with " + design.wiring.clear.name, Start::clear_with_word, cycle});
  }
  if (design.wiring.valid) all.push_back({"a pause", {}, Cycle{.valid = false}});
  for (const Start start : design.starts) {
    if (start != Start::clear_with_word && start != Start::after_last)
      all.push_back(
          {(start == Start::reset ? design.wiring.reset : design.wiring.clear).name, start});
  }
  return all;
}

// Nothing is promised of a message that goes on after its end.
bool goes_on(const Design& design, const Transition& transition) {
  if (design.wiring.is_step()) return false;
  if (!transition.cycle) return true;
  return transition.cycle->last ? design.has(Start::after_last) : transition.cycle->bytes <= 0;
}

prove::Induction induction_of(const DesignPtr& design) {
  const Wiring& wiring = design->wiring;
  const prove::Move any = [design](Machine& machine) { Player(*design, machine).play_any(); };
  const prove::Move reset = [design](Machine& machine) {
    Player(*design, machine).begin(Start::reset);
  };
  prove::Induction induction{.first = wiring.reset ? reset : any, .moves = {any}};
  if (wiring.reset) induction.moves.push_back(reset);
  for (const Transition& transition : transitions_of(*design)) {
    const auto add = [&](const std::string& name, Lits (Player::*wrong)(const Transition&)) {
      const auto from = [=](void (Player::*prepare)()) {
        return [=](Machine& machine) {
          Player player(*design, machine);
          (player.*prepare)();
          return (player.*wrong)(transition);
        };
      };
      induction.lemmas.push_back(
          {name, from(&Player::take_state_as_it_is), from(&Player::play_first_message)});
    };
    if (transition.cycle)
      add("the outputs for " + transition.name + " are right", &Player::wrong_outputs);
    if (goes_on(*design, transition))
      add("the CRC after " + transition.name + " is right", &Player::wrong_state);
  }
  if (wiring.is_step()) {
    induction.covers = "any words before and after";
    induction.beyond = "words after the first";
    return induction;
  }
  induction.covers = "messages of any length, with any pauses and restarts";
  induction.beyond = fmt::format("messages of more than {}, or after the first",
                                 counted(design->spanning_words() + 1, "word"));
  return induction;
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
  for (int bytes = 0; bytes < (wiring.size.width > 0 ? wiring.lanes() : 1); ++bytes) {
    Script script;
    if (!wiring.is_step()) {
      wiring.add_message(script, design->starts[0], std::vector<Word>(words), bytes);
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
    for (int i = property.cycles - words; i < property.cycles; ++i) {
      for (int position = 0; position < wiring.data.width + wiring.state.width; ++position)
        property.rows.push_back(Word::unit(i * width + position));
    }
    // The other outputs need not be affine, and are left to the induction.
    property.core = core_of(crc_alone, "for this input");
    properties.push_back(claim_affine(std::move(property)));
    properties.back().core = core;
  }
  properties[0].induction = induction_of(design);
  return properties;
}

}  // namespace eccsim::crc
