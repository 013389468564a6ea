// A frame's own result is the one that comes when it would have without the upset. If a core that
// takes a frame at a time gives none then, it is the first that it does give. Any other result that
// only the upset brings is one that no frame asked for.
//
// The reference decoder is no circuit. So an encoder's goals are found as they are needed: each
// error that it is seen to make is decoded, and one more goal asks for any other error.
#include "upset/judge.hpp"

namespace eccsim::upset {
namespace {

// For each cycle, whether the frame's own result comes in it.
Lits own_cycles(const Script& script, Circuit& circuit, const Trace& trace, const Slot& slot) {
  Lits own(trace.size(), kFalse);
  if (script.protocol().pipelined) {
    for (std::size_t cycle = 0; cycle < trace.size(); ++cycle)
      own[cycle] = circuit.and_gate(slot.due_in[cycle], trace[cycle].done);
    return own;
  }
  const int first = slot.start + (script.protocol().kind == Protocol::Kind::start_done ? 1 : 0);
  Lit taken = kFalse;
  for (const bool on_time : {true, false}) {
    for (int cycle = first; cycle < slot.start + script.period; ++cycle) {
      Lit now = circuit.and_gate(trace[cycle].done, on_time ? script.golden[cycle].done : kTrue);
      now = circuit.and_gate(now, negated(taken));
      own[cycle] = circuit.or_gate(own[cycle], now);
      taken = circuit.or_gate(taken, now);
    }
  }
  return own;
}

Lits result_in(Circuit& circuit, const Trace& trace, const Lits& cycles) {
  Lits result(trace[0].result.size(), kFalse);
  bool is_first = true;
  for (std::size_t cycle = 0; cycle < trace.size(); ++cycle) {
    if (cycles[cycle] == kFalse) continue;
    const Lit select = std::exchange(is_first, false) ? kTrue : cycles[cycle];
    for (std::size_t i = 0; i < result.size(); ++i)
      result[i] = circuit.mux(select, result[i], trace[cycle].result[i]);
  }
  return result;
}

struct Verdicts {
  Lit accepted;
  Lit misread;
};

Verdicts receive(const Script& script, Circuit& circuit, const Slot& slot, const Lits& result) {
  prove::Wires wires = slot.wires;
  wires.result = result;
  const auto [accepted, misread] = script.property.receive(circuit, wires);
  return {accepted, circuit.any(misread)};
}

}  // namespace

Judge::Judge(const Script& script, Circuit& circuit, const Trace& trace,
             const ReferenceDecoder* decoder)
    : script_(script), circuit_(circuit), decoder_(decoder) {
  const Trace& golden = script.golden;
  Lits stray(trace.size());
  for (std::size_t cycle = 0; cycle < trace.size(); ++cycle) {
    stray[cycle] = circuit.and_gate(trace[cycle].done, negated(golden[cycle].done));
    add({Harm::detected, stray[cycle]});
    add({Harm::detected, differ(trace[cycle].flags, golden[cycle].flags)});
    add({Harm::detected, circuit.xor_gate(trace[cycle].in_ready, golden[cycle].in_ready)});
  }
  for (const Slot& slot : script.slots) {
    const Lits own = own_cycles(script, circuit, trace, slot);
    const Lits planned = own_cycles(script, circuit, golden, slot);
    Delivery delivery{circuit.any(own), result_in(circuit, trace, own),
                      result_in(circuit, golden, planned), &slot};
    if (own == planned && delivery.result == delivery.golden) continue;
    for (std::size_t cycle = 0; cycle < trace.size(); ++cycle)
      stray[cycle] = circuit.and_gate(stray[cycle], negated(own[cycle]));
    deliveries_.push_back(std::move(delivery));
  }
  for (int cycle = 0; cycle < std::ssize(trace); ++cycle) {
    if (stray[cycle] != kFalse)
      deliveries_.push_back({.when = stray[cycle], .result = trace[cycle].result, .cycle = cycle});
  }
  for (std::size_t i = 0; i < deliveries_.size(); ++i) {
    const Delivery& delivery = deliveries_[i];
    if (decoder == nullptr) {
      add_decoded(i);
    } else if (delivery.slot == nullptr) {
      add({.outcome = Harm::spurious, .lit = delivery.when, .delivery = i, .tentative = true});
    } else {
      add({Harm::lost, negated(delivery.when), i});
      const Lit changed = circuit.and_gate(delivery.when, differ(delivery.result, delivery.golden));
      add({.outcome = Harm::wrong, .lit = changed, .delivery = i, .tentative = true});
    }
  }
}

void Judge::add(Goal goal) {
  if (goal.lit != kFalse) goals_.push_back(std::move(goal));
}

Lit Judge::differ(const Lits& a, const Lits& b) const {
  Lit some = kFalse;
  for (std::size_t i = 0; i < a.size(); ++i)
    some = circuit_.or_gate(some, circuit_.xor_gate(a[i], b[i]));
  return some;
}

// A pattern that the code itself takes for another payload is no fault of the upset.
void Judge::add_decoded(std::size_t index) {
  const Delivery& delivery = deliveries_[index];
  const Slot& slot = delivery.slot != nullptr ? *delivery.slot : script_.slots[0];
  const Verdicts got = receive(script_, circuit_, slot, delivery.result);
  const Lit accepted = circuit_.and_gate(delivery.when, got.accepted);
  if (delivery.slot == nullptr) return add({Harm::spurious, accepted, index});
  const Verdicts plain = receive(script_, circuit_, slot, delivery.golden);
  const Lit misled = circuit_.and_gate(plain.accepted, plain.misread);
  const Lit good = circuit_.and_gate(plain.accepted, negated(plain.misread));
  const Lit wrong = circuit_.and_gate(accepted, got.misread);
  add({Harm::wrong, circuit_.and_gate(wrong, negated(misled)), index});
  add({Harm::lost, circuit_.and_gate(good, negated(accepted)), index});
  add({Harm::detected, negated(delivery.when), index});
  add({Harm::detected, differ(delivery.result, delivery.golden), index});
}

// All that its fate depends on. Check bits that no frame asked for go with the payload of the time.
Lits Judge::evidence_in(const Delivery& delivery) const {
  Lits lits = delivery.result;
  if (delivery.slot != nullptr) {
    for (std::size_t i = 0; i < lits.size(); ++i)
      lits[i] = circuit_.xor_gate(lits[i], delivery.golden[i]);
  } else {
    for (const Lit lit : script_.drives[std::max(0, delivery.cycle - script_.due)].word)
      lits.push_back(lit);
  }
  return lits;
}

void Judge::learn(std::size_t goal, const prove::Witness& witness) {
  Goal known = goals_[goal];
  const Delivery& delivery = deliveries_[known.delivery];
  const Core& core = *script_.property.core;
  const int width = static_cast<int>(delivery.result.size());
  Lits evidence = evidence_in(delivery);
  const Word seen = witness.word_at(evidence);
  const Word word = core.received(seen >> width, seen.slice(0, width)).word;
  if (delivery.slot != nullptr) {
    const Word error = word ^ core.received({}, {}).word;
    const Fate fate = error.any() ? decoder_->fate_of(error) : Fate{Harm::detected};
    known.outcome = fate.outcome;
    known.flips = fate.misread.value_or(Word());
  } else {
    const linear::Code& code = decoder_->code();
    const Fate fate = decoder_->fate_of(word ^ code.encode(code.data_of(word)));
    known.outcome = fate.accepted ? Harm::spurious : Harm::masked;
    known.flips = fate.accepted.value_or(Word());
    if (core.received(Word::ones(core.interface.word_width()), {}).word ==
        core.received({}, {}).word)
      evidence.resize(width);
  }
  for (int i = 0; i < std::ssize(evidence); ++i) evidence[i] ^= constant(seen.test(i));
  const Lit other = circuit_.any(evidence);
  known.lit = circuit_.and_gate(delivery.when, negated(other));
  known.tentative = false;
  goals_[goal].lit = circuit_.and_gate(goals_[goal].lit, other);
  add(std::move(known));
}

Lits flaws_of(const Script& script, Circuit& circuit, const Slot& slot, int weight) {
  const Lits own = own_cycles(script, circuit, script.golden, slot);
  prove::Wires wires = slot.wires;
  wires.result = result_in(circuit, script.golden, own);
  Lits flaws = script.property.wrong(circuit, wires, weight);
  flaws.push_back(negated(circuit.any(own)));
  // If clean frames did not count as good, no upset could count as bad.
  if (weight == 0 && script.property.receive) {
    const auto [accepted, misread] = receive(script, circuit, slot, wires.result);
    flaws.insert(flaws.end(), {negated(accepted), misread});
  }
  return flaws;
}

}  // namespace eccsim::upset
