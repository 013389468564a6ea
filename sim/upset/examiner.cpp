// Samples show most outcomes at once. The prover then has only to rule out those that are worse, in
// each cycle, for every payload and pattern; a counterexample raises the outcome, and it goes on.
//
// An upset may linger, as it does in a register that holds a result, and meet a frame that comes
// after the script's. So a flip-flop is safe only if the registers in which it may linger can have
// any values at all when a frame starts, and pass no difference on to others.
#include "upset/examiner.hpp"

#include <set>

#include "support/error.hpp"
#include "upset/long_runs.hpp"

namespace eccsim::upset {
namespace {

// An encoder's wrong words are decoded one by one, so there is a limit to them for each upset.
constexpr int kMostSampledWords = 8;
constexpr int kMostWords = 64;

// Returns whether there are new ones.
bool add_differing(const Script& script, const Trace& trace, int cycle,
                   std::set<std::size_t>& flops) {
  const std::size_t known = flops.size();
  for (std::size_t i = 0; i < trace[cycle].state.size(); ++i) {
    if (script.inventory.live[i] && trace[cycle].state[i] != script.golden[cycle].state[i])
      flops.insert(i);
  }
  return flops.size() > known;
}

}  // namespace

Examiner::Examiner(const Script& script, const ReferenceDecoder* decoder, std::uint64_t seed)
    : script_(script), decoder_(decoder), circuit_(script.circuit), samples_(script, seed) {}

void Examiner::check_baseline() {
  const Lit flawed = circuit_.any(flaws_of(script_, circuit_, script_.slots[1], 0));
  samples_.evaluate(circuit_);
  if (samples_.find(flawed))
    throw Error("the netlist of {} fails on a clean frame after others, without any upset",
                script_.property.core->name);
}

bool Examiner::prove_baseline(const GiveUp& give_up) {
  const prove::Property& property = script_.property;
  for (int weight = 0; weight <= property.most_errors; ++weight) {
    const Miter miter = miter_of(flaws_of(script_, circuit_, script_.slots[0], weight));
    const prove::Search search{.symbol_bits = property.symbol_bits,
                               .weight = weight,
                               .excused = property.excused,
                               .give_up = give_up};
    if (!decide(miter, search).finished) return false;
  }
  return true;
}

Trace Examiner::upset(std::size_t flop, int at) {
  circuit_.truncate(script_.circuit.size());
  Lits state = script_.golden[at].state;
  state[flop] = negated(state[flop]);
  return script_.disturbed(circuit_, at, state);
}

Miter Examiner::miter_of(Lits wrong) const {
  return {&circuit_, script_.slots[0].wires.flips, std::move(wrong)};
}

// Returns false for an unsafe outcome that only some values of an x give.
bool Examiner::record(Dossier& dossier, int at, const Judge& judge, const Goal& goal,
                      const prove::Counterexample& run) const {
  if (is_unsafe(goal.outcome) && !script_.machine.unknowns().x.empty()) {
    const Miter miter = miter_of({goal.lit});
    const std::string x = prove::Witness(miter, run).hangs_on({script_.machine.unknowns().x, {}});
    if (!x.empty()) {
      dossier.found.reason =
          fmt::format("it may be {}, which depends on {}", name_of(goal.outcome), x);
      return false;
    }
  }
  if (is_unsafe(goal.outcome) && goal.outcome > dossier.found.worst()) {
    const Delivery& delivery = judge.delivery_of(goal);
    dossier.evidence = {at, run, decoder_ != nullptr ? goal.flips : run.flips,
                        delivery.slot == nullptr ? std::optional(delivery.cycle) : std::nullopt,
                        delivery.slot == &script_.slots[1] ? 1U : 0U};
    dossier.evidence->run.inputs.resize(script_.circuit.size());
  }
  Harm& outcome = dossier.found.by_cycle[at - dossier.first];
  outcome = std::max(outcome, goal.outcome);
  return true;
}

void Examiner::note_lasting(Dossier& dossier, const Trace& trace) {
  const Lits& golden = script_.golden.back().state;
  Lit differs = kFalse;
  for (std::size_t i = 0; i < golden.size(); ++i) {
    if (script_.inventory.live[i])
      differs = circuit_.or_gate(differs, circuit_.xor_gate(golden[i], trace.back().state[i]));
  }
  if (differs == kFalse) return;
  samples_.evaluate(circuit_);
  const auto run = samples_.find(differs);
  if (!run) return;
  const Miter miter = miter_of({});
  const prove::Witness witness(miter, *run);
  const auto values_of = [&](const Lits& state) {
    return constants_of(witness.word_at(state), static_cast<int>(state.size()));
  };
  dossier.found.lasting = !recovers(script_, values_of(golden), values_of(trace.back().state));
}

void Examiner::sample(Dossier& dossier, const GiveUp& give_up) {
  Dossier draft = dossier;
  draft.found.by_cycle.assign(draft.last - draft.first + 1, Harm::masked);
  draft.ceilings.assign(draft.found.by_cycle.size(), Harm::wrong);
  // The frame's own cycles come first, as they make the plainest cases.
  std::vector<int> cycles(draft.ceilings.size());
  std::iota(cycles.begin(), cycles.end(), draft.first);
  std::stable_partition(cycles.begin(), cycles.end(),
                        [&](int at) { return at > script_.origin(); });
  for (const int at : cycles) {
    if (give_up()) return;
    const Trace trace = upset(draft.flop, at);
    Judge judge(script_, circuit_, trace, decoder_);
    samples_.evaluate(circuit_);
    for (std::size_t i = 0, words = 0; i < judge.goals().size();) {
      const Goal& goal = judge.goals()[i];
      const bool is_news = goal.outcome > draft.found.by_cycle[at - draft.first] &&
                           (!goal.tentative || words < kMostSampledWords);
      const auto run = is_news ? samples_.find(goal.lit) : std::nullopt;
      if (run && goal.tentative) {
        const Miter miter = miter_of({});
        judge.learn(i, {miter, *run});
        samples_.evaluate(circuit_);
        ++words;
        if (!is_unsafe(judge.goals().back().outcome)) continue;
      } else if (run) {
        record(draft, at, judge, goal, *run);
      }
      ++i;
    }
    if (!draft.found.lasting) note_lasting(draft, trace);
  }
  dossier = std::move(draft);
}

// A result that no frame asked for is mostly a matter of the control logic alone. One call of the
// solver then spares a search through all patterns.
Lits Examiner::goals_above(const Judge& judge, Harm floor) const {
  Lits lits;
  Lits strays;
  Lits moments;
  for (const Goal& goal : judge.goals()) {
    if (goal.outcome <= floor || goal.lit == kFalse) continue;
    (goal.outcome == Harm::spurious ? strays : lits).push_back(goal.lit);
    if (goal.outcome == Harm::spurious) moments.push_back(judge.delivery_of(goal).when);
  }
  if (!strays.empty() && !is_never_true(circuit_, moments))
    lits.insert(lits.end(), strays.begin(), strays.end());
  return lits;
}

// Returns whether the search found that nothing is worse than both `floor` and what the dossier has
// by then. With `at` below 0, nothing is recorded, and anything above `floor` makes it fail.
bool Examiner::rule_out(Dossier& dossier, int at, Judge& judge, Harm floor, const Search& search) {
  for (int words = 0; words < kMostWords; ++words) {
    const Harm known = std::max(floor, dossier.found.worst());
    const Miter miter = miter_of(goals_above(judge, known));
    if (miter.wrong.empty()) return true;
    const prove::Decision decision = search(miter);
    if (!decision.counterexample) return decision.finished;
    const prove::Witness witness(miter, *decision.counterexample);
    const auto goal = std::ranges::find_if(judge.goals(), [&](const Goal& each) {
      return each.outcome > known && witness.word_at({each.lit}).any();
    });
    if (goal->tentative) {
      judge.learn(goal - judge.goals().begin(), witness);
    } else if (at < 0 || !record(dossier, at, judge, *goal, *decision.counterexample)) {
      dossier.hopeless = true;
      return false;
    }
  }
  dossier.hopeless = true;
  dossier.found.reason = fmt::format("it gives over {} different wrong words", kMostWords);
  return false;
}

bool Examiner::stays_safe(Dossier& dossier, const Search& search) {
  const int origin = script_.origin();
  const int next = script_.slots[1].start;
  const bool pipelined = script_.protocol().pipelined;
  std::set<std::size_t> lingering;
  add_differing(script_, upset(dossier.flop, script_.first), origin, lingering);
  for (int at = script_.first; !pipelined && at <= script_.last; ++at)
    add_differing(script_, upset(dossier.flop, at), next, lingering);
  const auto scrambled = [&](int at) {
    circuit_.truncate(script_.circuit.size());
    Lits state = script_.golden[at].state;
    for (const std::size_t flop : lingering) state[flop] = circuit_.input();
    return script_.disturbed(circuit_, at, state);
  };
  while (add_differing(script_, scrambled(origin - 1), origin, lingering) ||
         (!pipelined && add_differing(script_, scrambled(origin), next, lingering))) {
  }
  const bool safe = std::ranges::all_of(std::array{origin - 1, origin}, [&](int at) {
    const Trace trace = scrambled(at);
    Judge judge(script_, circuit_, trace, decoder_);
    return rule_out(dossier, -1, judge, Harm::lost, search);
  });
  if (dossier.hopeless) dossier.found.reason = "it may linger in the state, and harm a later frame";
  return safe;
}

Examiner::Search Examiner::proof(const GiveUp& give_up) const {
  return [this, &give_up](const Miter& miter) {
    const auto cone = circuit_.cone(miter.wrong);
    const bool has_flips = std::ranges::any_of(
        miter.flips, [&](Lit lit) { return std::ranges::binary_search(cone, node_of(lit)); });
    return prove::decide_up_to(miter, {.symbol_bits = script_.property.symbol_bits,
                                       .weight = has_flips ? script_.property.most_errors : 0,
                                       .give_up = give_up});
  };
}

// Safety first, and then which of the safe outcomes is the worst.
void Examiner::prove(Dossier& dossier, const GiveUp& give_up) {
  const Search search = proof(give_up);
  FlipFlop& found = dossier.found;
  for (const Harm floor : {Harm::lost, Harm::masked}) {
    for (int at = dossier.first; at <= dossier.last; ++at) {
      Harm& ceiling = dossier.ceilings[at - dossier.first];
      if (ceiling <= std::max(floor, found.worst())) continue;
      if (give_up()) return;
      const Trace trace = upset(dossier.flop, at);
      Judge judge(script_, circuit_, trace, decoder_);
      if (!rule_out(dossier, at, judge, floor, search)) return;
      ceiling = std::max(floor, found.worst());
    }
    if (is_unsafe(found.ceiling) && !is_unsafe(found.worst()) && !stays_safe(dossier, search))
      return;
    found.ceiling = std::max(floor, found.worst());
  }
}

void Examiner::sweep(Dossier& dossier, const GiveUp& give_up) {
  const Search search = [&](const Miter& miter) { return samples_.sweep(miter, give_up); };
  for (int at = dossier.first; at <= dossier.last && !give_up(); ++at) {
    if (dossier.ceilings[at - dossier.first] <= dossier.found.worst()) continue;
    const Trace trace = upset(dossier.flop, at);
    Judge judge(script_, circuit_, trace, decoder_);
    if (!rule_out(dossier, at, judge, Harm::masked, search)) return;
  }
  dossier.swept = !give_up();
}

}  // namespace eccsim::upset
