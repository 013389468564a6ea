// A claim is proved on the netlist and refuted only on the Verilated model. A counterexample that
// the model does not repeat leaves it unknown, with what the two may differ by.
#include "prove/prover.hpp"

#include <fmt/ranges.h>

#include <set>

#include "check/explain.hpp"
#include "prove/decide.hpp"
#include "prove/pipeline.hpp"
#include "prove/replay.hpp"
#include "prove/stream.hpp"
#include "prove/tables.hpp"
#include "prove/traffic.hpp"
#include "prove/witness.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim::prove {
namespace {

class Prover {
public:
  Prover(const Property& property, const Options& options, RunResult& run)
      : property_(property),
        options_(options),
        run_(run),
        protocol_(property.core->protocol),
        own_(options) {
    own_.settings.out /= replace_all(
        replace_all(property.core->name + (property.label.empty() ? "" : " " + property.label), "/",
                    "_"),
        " ", "-");
  }

  void run() {
    try {
      prepare();
    } catch (const Error& error) {
      obstacle_ = error.what();
    }
    for (int weight = 0; weight <= property_.most_errors; ++weight) {
      Claim claim = blank_claim(weight);
      const Stopwatch watch;
      try {
        if (obstacle_.empty()) settle(weight, claim);
        if (weight == 0 && claim.status == Standing::proved) extend(claim);
      } catch (const Error& error) {
        claim.status = Standing::unknown;
        obstacle_ = error.what();
      }
      if (claim.status == Standing::unknown && claim.reason.empty()) claim.reason = obstacle_;
      if (claim.status != Standing::proved && obstacle_.empty())
        obstacle_ = "not tried, as a lighter claim is not proved";
      if (!netlist_.doubt.empty() && claim.status != Standing::refuted) {
        claim = blank_claim(weight);
        claim.reason = netlist_.doubt;
      }
      claim.seconds = watch.elapsed().count();
      add(claim);
    }
    if (!left_out_.empty() && obstacle_.empty()) add_left_out();
    if (unrolling_ && property_.label.empty() &&
        std::ranges::count(run_.proof->assumed, assumptions()) == 0)
      run_.proof->assumed.push_back(assumptions());
  }

private:
  [[nodiscard]] Seconds time_left() const {
    return options_.settings.time.value_or(Seconds{1e9}) - options_.since.elapsed();
  }

  [[nodiscard]] bool is_pipeline() const {
    return protocol_.pipelined && property_.cycles == 1 && !is_stream();
  }
  [[nodiscard]] bool is_stream() const { return protocol_.kind == Protocol::Kind::stream; }

  void add(const Claim& claim) {
    run_.proof->claims.push_back(claim);
    if (options_.on_claim) options_.on_claim(claim);
  }

  [[nodiscard]] Claim blank_claim(int weight) const {
    return {.family = options_.family,
            .title = property_.title,
            .design = property_.core->name,
            .name = property_.live.any()
                        ? counted(weight, property_.symbol_bits == 1 ? "flip" : "wrong symbol")
                        : (property_.label.empty() ? "every input" : property_.label),
            .payload_bits = static_cast<int>(property_.rows.size()),
            .patterns = property_.live.any()
                            ? Errors::count(property_.live, property_.symbol_bits, weight)
                            : 0};
  }

  std::vector<Claim> refutations_by(const Suite& suite) {
    return refutations_in(play_essential_frames({suite}, own_, run_));
  }

  // Returns whether the model fails on the suite.
  bool refute_by(const Suite& suite) {
    const std::vector<Claim> refuted = refutations_by(suite);
    for (Claim claim : refuted) {
      claim.title = property_.title;
      claim.failure->replay = options_.command;
      add(claim);
    }
    return !refuted.empty();
  }

  void prepare() {
    if (refute_by(sample_suite(options_.family, property_))) {
      obstacle_ = "the design fails on random frames";
      return;
    }
    netlist_ = with_tables_as_sums(options_.netlist_of(property_, time_left()));
    if ((!protocol_.pipelined || is_stream()) && property_.label.empty()) explore();
    stage(is_pipeline() || states_ ? History::any : History::alone);
  }

  void stage(History history) {
    unrolling_ = std::make_unique<Unrolling>(property_, netlist_, history,
                                             states_ ? states_->at_rest : std::vector<Lits>());
  }

  // A search that may be hard and fail, and that the claims can do without, gets only some time.
  [[nodiscard]] std::function<bool()> short_time() const {
    constexpr Seconds kTimeout{20};
    return [most = std::min(kTimeout, time_left() / 2), watch = Stopwatch()] {
      return interrupted() || watch.elapsed() > most;
    };
  }

  void explore() {
    std::vector methods = {is_stream() ? &states_between_frames : &prove_traffic};
    if (protocol_.holds_input() && !protocol_.packets) methods.push_back(&prove_return_to_rest);
    const auto give_up = short_time();
    std::string why;
    for (const auto method : methods) {
      try {
        states_ = method(property_, netlist_, give_up);
        return;
      } catch (const Error& error) {
        why = error.what();
      }
    }
    leave_traffic_out(why);
  }

  void leave_traffic_out(const std::string& why) {
    states_.reset();
    left_out_ =
        fmt::format("{} in any traffic but one {} after a reset ({})", property_.core->name,
                    is_stream() ? "frame" : (protocol_.packets ? "short message" : "word"), why);
  }

  // What no proof covers gets a longer simulation, as a fault is the likeliest cause.
  void add_left_out() {
    if (protocol_.packets || is_stream() || !refute_by(traffic_suite(options_.family, property_)))
      run_.unchecked.push_back(left_out_);
  }

  [[nodiscard]] Decision decide_on(const Miter& miter, int weight, const Claim& claim) const {
    Search search{.symbol_bits = property_.symbol_bits,
                  .weight = weight,
                  .excused = property_.excused,
                  .shard = options_.settings.shard,
                  .threads = options_.settings.jobs,
                  .give_up = [this] { return interrupted() || time_left() <= Seconds{0}; }};
    if (options_.on_progress)
      search.on_progress = [&](std::uint64_t proved) { options_.on_progress(claim, proved); };
    return decide(miter, search);
  }

  static std::string cut_off() { return interrupted() ? "interrupted" : "--time ran out"; }

  // Whether the model fails on it too.
  bool confirm(const Unrolling& unrolling, const Miter& miter, const Counterexample& found,
               Claim& claim) {
    Replay replay{found.word_at(unrolling.wires().payload), found.flips};
    for (const Lits& word : unrolling.unrolled().before)
      replay.before.push_back(found.word_at(word));
    for (const Lits& word : unrolling.unrolled().after) replay.after.push_back(found.word_at(word));
    return confirm(replay, claim) ||
           confirm_x(replay, Witness(miter, found).hangs_on({unrolling.unrolled().unknowns.x, {}}),
                     claim);
  }

  // The model has two states, so it may give an x the value that happens to be right.
  bool confirm_x(const Replay& replay, const std::string& source, Claim& claim) {
    if (source.empty() || !options_.in_four_states) return false;
    const auto core = std::make_shared<Core>(*property_.core);
    core->module = options_.in_four_states(property_);
    if (!core->module) return false;
    Property twin = property_;
    twin.core = core;
    const auto refuted = refutations_by(replay_suite(options_.family, twin, replay));
    if (refuted.empty() || refuted[0].failure->cause != Cause::undriven) return false;
    claim.status = Standing::refuted;
    claim.failure = refuted[0].failure;
    claim.failure->message += " under Icarus, which has four states; it comes from " + source;
    claim.failure->shared.clear();  // that was found on the model
    claim.failure->replay = options_.command;
    return true;
  }

  bool confirm(const Replay& replay, Claim& claim) {
    const auto refuted = refutations_by(replay_suite(options_.family, property_, replay));
    if (refuted.empty()) return false;
    claim.status = Standing::refuted;
    claim.failure = refuted[0].failure;
    return true;
  }

  void settle(int weight, Claim& claim) {
    const Miter miter = unrolling_->miter(weight);
    const Decision decision = decide_on(miter, weight, claim);
    claim.proved = claim.patterns == 0 ? 0 : decision.proved();
    claim.excused = decision.excused;
    const std::array methods = {"bit-sliced", "affine", "SAT"};
    for (std::size_t path = 0; path < methods.size(); ++path) {
      if (decision.by_path.at(path) > 0)
        claim.methods[methods.at(path)] = decision.by_path.at(path);
    }
    if (decision.finished) {
      claim.status = Standing::proved;
    } else if (!decision.counterexample) {
      obstacle_ = cut_off();
    } else if (!confirm(*unrolling_, miter, *decision.counterexample, claim)) {
      look_further(weight, miter, *decision.counterexample, claim);
    }
  }

  // The netlist fails on the frame, and the model does not when it gets that frame alone.
  void look_further(int weight, const Miter& miter, const Counterexample& found, Claim& claim) {
    if (unrolling_->history() == History::any && (!protocol_.pipelined || is_stream())) {
      leave_traffic_out("its result may depend on a state that earlier words leave");
      stage(History::alone);  // the lighter claims hold from reset all the more
      claim = blank_claim(weight);
      return settle(weight, claim);
    }
    claim.reason = reason_for(*unrolling_, miter, found);
    if (unrolling_->history() != History::any || netlist_.registers.empty()) return;
    // From a reset, both start in the same state.
    Unrolling among(property_, netlist_, History::after_words);
    const Miter from_reset = among.miter(weight);
    const Decision decision = decide_on(from_reset, weight, claim);
    if (!decision.counterexample) return;
    claim.reason = confirm(among, from_reset, *decision.counterexample, claim)
                       ? ""
                       : reason_for(among, from_reset, *decision.counterexample);
  }

  [[nodiscard]] std::string reason_for(const Unrolling& unrolling, const Miter& miter,
                                       const Counterexample& found) const {
    const std::string frame = fmt::format(
        "the payload {}{}",
        hex(found.word_at(unrolling.wires().payload), static_cast<int>(property_.rows.size())),
        found.flips.any() ? " with " + flips_text(found.flips) : "");
    return difference_on(frame, Witness(miter, found).hangs_on(unrolling.unrolled().unknowns));
  }

  static std::string difference_on(const std::string& what, const std::string& unknown) {
    if (!unknown.empty())
      return fmt::format("the netlist may fail on {}, but the model did not; it depends on {}",
                         what, unknown);
    return fmt::format(
        "the design simulates and synthesizes differently: only the netlist fails on {}", what);
  }

  // Returns whether the lemma holds from each of these states.
  bool holds(const Lemma& lemma, const std::vector<Lits>& states, std::string& unknown) const {
    const auto give_up = short_time();
    return std::ranges::all_of(states, [&](const Lits& constants) {
      Circuit circuit;
      Machine machine(circuit, netlist_, property_.core->interface);
      machine.forget(constants);
      const Miter miter{&circuit, {}, lemma.from_any_state(machine)};
      const Decision decision = decide(miter, {.give_up = give_up});
      if (decision.counterexample)
        unknown = Witness(miter, *decision.counterexample).hangs_on({machine.unknowns().x, {}});
      return decision.finished;
    });
  }

  // For a pipeline: the constants that every move keeps, and those that even a reset does. Adds the
  // lemma that leads from the second back to the first.
  States states_by(Induction& induction) const {
    const dut::Interface& interface = property_.core->interface;
    const Lits constants =
        constant_registers(netlist_, interface, induction.first, induction.moves);
    if (!induction.reset) return {{constants}, {constants}};
    const auto restores = [constants, reset = induction.reset](Machine& machine) {
      reset(machine);
      Lits wrong;
      for (std::size_t i = 0; i < constants.size(); ++i) {
        if (constants[i] <= kTrue) wrong.push_back(machine.state()[i] ^ constants[i]);
      }
      return wrong;
    };
    induction.lemmas.push_back({.name = "a later reset leaves the state that the first does",
                                .from_any_state = restores,
                                .of_reset = true});
    return {{constant_registers(netlist_, interface, induction.first, {induction.any_cycle})},
            {constants}};
  }

  // Returns whether it holds from power-up, and else sets the claim's status.
  bool holds_at_first(const Lemma& lemma, Claim& claim) {
    Circuit circuit;
    Machine machine(circuit, netlist_, property_.core->interface);
    const Miter miter{&circuit, {}, lemma.from_power_up(machine)};
    const Decision decision = decide_on(miter, 0, claim);
    if (decision.finished) return true;
    claim.status = Standing::unknown;
    if (!decision.counterexample) throw Error("{}", cut_off());
    const Witness witness(miter, *decision.counterexample);
    Replay replay;
    for (const Lits& word : machine.words()) replay.before.push_back(witness.word_at(word));
    if (!confirm(replay, claim) &&
        !confirm_x(replay, witness.hangs_on({machine.unknowns().x, {}}), claim))
      claim.reason =
          difference_on("the claim that " + lemma.name, witness.hangs_on(machine.unknowns()));
    return false;
  }

  // From one word, or one message, to runs of any length. That is the work of the shard that has
  // the claim.
  void extend(Claim& claim) {
    if (claim.methods.empty() || !property_.label.empty() || !left_out_.empty()) return;
    if (is_stream() || (!protocol_.pipelined && !property_.induction)) {
      claim.methods[is_stream() ? "frame by frame" : "induction"] = 1;
      return;
    }
    Induction induction = property_.induction.value_or(Induction());
    if (!property_.induction) induction = pipeline_induction(property_);
    const bool has_lemmas = !induction.lemmas.empty() && !netlist_.registers.empty();
    const States states = states_ ? *states_ : states_by(induction);
    std::stable_partition(induction.lemmas.begin(), induction.lemmas.end(),
                          [](const Lemma& lemma) { return !lemma.of_reset; });
    std::string unknown;
    const auto broken = std::ranges::find_if(induction.lemmas, [&](const Lemma& lemma) {
      return !holds(lemma, lemma.of_reset ? states.all : states.at_rest, unknown);
    });
    if (broken != induction.lemmas.end())
      return settle_for_less(induction, *broken, unknown, claim);
    covers_ = induction.covers;
    if (has_lemmas) claim.methods["induction"] = 1;
  }

  // A lemma may be false only in a state that never arises. The claim then stands for less.
  void settle_for_less(const Induction& induction, const Lemma& broken, const std::string& unknown,
                       Claim& claim) {
    const std::string lack = fmt::format("induction does not show that {}{}", broken.name,
                                         unknown.empty() ? "" : ", which depends on " + unknown);
    const auto at_first = [&](const Lemma& lemma) {
      return !lemma.from_power_up || holds_at_first(lemma, claim);
    };
    if (!std::ranges::all_of(induction.lemmas, at_first)) return;
    if (broken.of_reset) {
      covers_ = induction.covers;
      left_out_ = fmt::format("a reset of {} after the first ({})", property_.core->name, lack);
    } else if (protocol_.packets && unknown.empty()) {
      left_out_ = fmt::format("{} ({})", induction.beyond, lack);
    } else {
      claim.status = Standing::unknown;
      claim.reason = lack;
    }
  }

  [[nodiscard]] std::string assumptions() const {
    const dut::Interface& interface = property_.core->interface;
    const dut::Controls& controls = interface.controls;
    std::vector<std::string> clauses;
    if (netlist_.registers.empty()) {
      clauses.emplace_back(Proof::kNoState);
    } else if (is_stream()) {
      clauses.emplace_back(left_out_.empty() ? "any number of frames from a reset, each without a "
                                               "pause and soon after the last is out"
                                             : "one frame after a reset, without a pause");
    } else if (property_.cycles > 1) {
      clauses.push_back(covers_.empty() ? "one short message from power-up" : covers_);
    } else if (unrolling_->history() == History::any) {
      clauses.emplace_back(left_out_.empty() ? Proof::kAnyTraffic : "any words before and after");
    } else {
      clauses.emplace_back("one word after a reset, held until its result");
    }
    if (controls.reset && !left_out_.empty())
      clauses.push_back(controls.reset.name + " off after the first reset");
    for (const auto& [name, nets] : netlist_.inputs) {
      const auto tie = std::ranges::find(interface.ties, name, &dut::Tie::port);
      if (!controls.has(name) && std::ranges::count(interface.inputs, name, &dut::Port::name) == 0)
        clauses.push_back(name + '=' + hex(tie == interface.ties.end() ? Word() : tie->value, 1));
    }
    return fmt::format("{}: {}", property_.core->name, fmt::join(clauses, "; "));
  }

  const Property& property_;
  const Options& options_;
  RunResult& run_;
  Protocol protocol_;
  Options own_;  // with a folder of its own for waveforms
  dut::Netlist netlist_;
  std::unique_ptr<Unrolling> unrolling_;
  std::string obstacle_;
  std::optional<States> states_;  // of a handshake, if any traffic is like one word at a time
  std::string covers_;            // by induction
  std::string left_out_;          // by a proof that had to fix a control
};

}  // namespace

RunResult play_essential_frames(std::vector<Suite> suites, const Options& options, RunResult& run) {
  Settings settings = options.settings;
  settings.time = Seconds{1e-9};
  settings.shard = {};
  RunResult played;
  run_suites(std::move(suites), settings, {}, played);
  throw_if_interrupted();
  append(run.notes, played.notes);
  return played;
}

std::vector<Claim> refutations_in(const RunResult& played) {
  std::vector<Claim> claims;
  std::set<std::pair<std::string, Cause>> told;
  for (const SuiteResult& suite : played.suites) {
    for (const PartResult* part : suite.first_failures()) {
      if (!told.emplace(part->first_failure->design, part->first_failure->cause).second) continue;
      const bool of_core = part->name.starts_with(part->design + ", ");
      claims.push_back({.family = suite.family,
                        .title = {},
                        .design = part->design.empty() ? "the code" : part->first_failure->design,
                        .name = part->name.substr(of_core ? part->design.size() + 2 : 0),
                        .status = Standing::refuted,
                        .failure = part->first_failure});
    }
  }
  return claims;
}

void prove_property(const Property& property, const Options& options, RunResult& run) {
  Prover(property, options, run).run();
}

}  // namespace eccsim::prove
