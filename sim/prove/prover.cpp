// A claim is proved on the netlist and refuted only on the Verilated model. A counterexample that
// the model does not repeat leaves it unknown, with what the two may differ by.
#include "prove/prover.hpp"

#include <fmt/ranges.h>

#include <set>

#include "check/explain.hpp"
#include "prove/decide.hpp"
#include "prove/pipeline.hpp"
#include "prove/replay.hpp"
#include "prove/witness.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim::prove {
namespace {

class Prover {
public:
  Prover(const Subject& subject, const Brief& brief, RunResult& run)
      : subject_(subject), brief_(brief), run_(run), timing_(subject.core->timing), own_(brief) {
    own_.settings.out /= replace_all(
        replace_all(subject.core->name + (subject.label.empty() ? "" : " " + subject.label), "/",
                    "_"),
        " ", "-");
  }

  void run() {
    try {
      prepare();
    } catch (const Error& error) {
      obstacle_ = error.what();
    }
    for (int weight = 0; weight <= subject_.most_errors; ++weight) {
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
      claim.seconds = watch.elapsed().count();
      add(claim);
    }
    if (scene_ && subject_.label.empty() &&
        std::ranges::count(run_.proof->assumed, assumptions()) == 0)
      run_.proof->assumed.push_back(assumptions());
  }

private:
  [[nodiscard]] Seconds time_left() const {
    return brief_.settings.time.value_or(Seconds{1e9}) - brief_.since.elapsed();
  }

  [[nodiscard]] bool is_pipeline() const { return timing_.pipelined && subject_.cycles == 1; }

  void add(const Claim& claim) {
    run_.proof->claims.push_back(claim);
    if (brief_.on_claim) brief_.on_claim(claim);
  }

  [[nodiscard]] Claim blank_claim(int weight) const {
    return {.family = brief_.family,
            .title = subject_.title,
            .design = subject_.core->name,
            .name = subject_.live.any()
                        ? counted(weight, subject_.symbol_bits == 1 ? "flip" : "wrong symbol")
                        : (subject_.label.empty() ? "every input" : subject_.label),
            .payload_bits = static_cast<int>(subject_.rows.size()),
            .patterns = subject_.live.any()
                            ? Errors::count(subject_.live, subject_.symbol_bits, weight)
                            : 0};
  }

  std::vector<Claim> refutations_by(const Suite& suite) {
    return refutations_in(play_essential_frames({suite}, own_, run_));
  }

  void prepare() {
    for (Claim claim : refutations_by(sample_suite(brief_.family, subject_))) {
      obstacle_ = "the design fails on random frames";
      claim.title = subject_.title;
      claim.failure->replay = brief_.command;
      add(claim);
    }
    if (!obstacle_.empty()) return;
    netlist_ = brief_.netlist_of(subject_, time_left());
    stage(is_pipeline() ? History::any : History::alone);
    if (!timing_.pipelined && subject_.core->interface.controls.clock) try_as_pipeline();
  }

  void stage(History history) {
    scene_ = std::make_unique<Scene>(
        subject_, netlist_, history == History::alone ? subject_.core->timing : timing_, history);
  }

  // A core that need not be a pipeline gets the stronger proof, if it looks like one.
  void try_as_pipeline() {
    constexpr int kTrials = 16;
    if (scene_->unrolled().done != kTrue) return;
    timing_.min_latency = timing_.max_latency = scene_->unrolled().latency;
    auto piped = std::make_unique<Scene>(subject_, netlist_, timing_, History::any);
    Rng rng(9, 0);
    for (int i = 0; i < kTrials; ++i) {
      const Frame frame = random_frame(subject_, rng);
      const auto alone = scene_->unsettled(frame);
      if (!alone || alone != piped->unsettled(frame)) return;
    }
    scene_ = std::move(piped);
  }

  [[nodiscard]] Decision decide_on(const Miter& miter, int weight, const Claim& claim) const {
    Search search{.symbol_bits = subject_.symbol_bits,
                  .weight = weight,
                  .excused = subject_.excused,
                  .shard = brief_.settings.shard,
                  .threads = brief_.settings.jobs,
                  .give_up = [this] { return interrupted() || time_left() <= Seconds{0}; }};
    if (brief_.on_progress)
      search.on_progress = [&](std::uint64_t proved) { brief_.on_progress(claim, proved); };
    return decide(miter, search);
  }

  static std::string cut_off() { return interrupted() ? "interrupted" : "--time ran out"; }

  // Whether the model fails on it too.
  bool confirm(const Scene& scene, const Counterexample& found, Claim& claim) {
    Replay replay{found.word_at(scene.wires().payload), found.flips};
    for (const Lits& word : scene.unrolled().before) replay.before.push_back(found.word_at(word));
    for (const Lits& word : scene.unrolled().after) replay.after.push_back(found.word_at(word));
    return confirm(replay, claim);
  }

  bool confirm(const Replay& replay, Claim& claim) {
    const auto refuted = refutations_by(replay_suite(brief_.family, subject_, replay));
    if (refuted.empty()) return false;
    claim.status = Standing::refuted;
    claim.failure = refuted[0].failure;
    return true;
  }

  void settle(int weight, Claim& claim) {
    const Miter miter = scene_->miter(weight);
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
    } else if (!confirm(*scene_, *decision.counterexample, claim)) {
      look_further(weight, miter, *decision.counterexample, claim);
    }
  }

  // The netlist fails on the frame, and the model does not when it gets that frame alone.
  void look_further(int weight, const Miter& miter, const Counterexample& found, Claim& claim) {
    if (scene_->history() == History::any && !subject_.core->timing.pipelined) {
      stage(History::alone);  // the lighter claims hold from reset all the more
      claim = blank_claim(weight);
      return settle(weight, claim);
    }
    claim.reason = reason_for(*scene_, miter, found);
    if (scene_->history() != History::any || netlist_.registers.empty()) return;
    // From a reset, both start in the same state.
    Scene among(subject_, netlist_, timing_, History::after_words);
    const Miter from_reset = among.miter(weight);
    const Decision decision = decide_on(from_reset, weight, claim);
    if (!decision.counterexample) return;
    claim.reason = confirm(among, *decision.counterexample, claim)
                       ? ""
                       : reason_for(among, from_reset, *decision.counterexample);
  }

  [[nodiscard]] std::string reason_for(const Scene& scene, const Miter& miter,
                                       const Counterexample& found) const {
    const std::string frame = fmt::format(
        "the payload {}{}",
        hex(found.word_at(scene.wires().payload), static_cast<int>(subject_.rows.size())),
        found.flips.any() ? " with " + flips_text(found.flips) : "");
    return difference_on(frame, Witness(miter, found).hangs_on(scene.unrolled().unknowns));
  }

  static std::string difference_on(const std::string& what, const std::string& unknown) {
    if (!unknown.empty())
      return fmt::format("the netlist may fail on {}, but the model did not; it depends on {}",
                         what, unknown);
    return fmt::format(
        "the design simulates and synthesizes differently: only the netlist fails on {}", what);
  }

  // Returns whether the lemma holds from any state. What is left of a false one may be hard for
  // SAT, so it gets only a part of the time.
  bool holds(const Lemma& lemma, const Lits& constants, std::string& unknown) const {
    constexpr Seconds kPatience{20};
    Circuit circuit;
    Machine machine(circuit, netlist_, subject_.core->interface);
    machine.forget(constants);
    const Miter miter{&circuit, {}, lemma.from_any_state(machine)};
    const Stopwatch watch;
    const Decision decision =
        decide(miter, {.give_up = [&] {
                 return interrupted() || time_left() <= Seconds{0} || watch.elapsed() > kPatience;
               }});
    if (decision.counterexample)
      unknown = Witness(miter, *decision.counterexample).hangs_on({machine.unknowns().x, {}});
    return decision.finished;
  }

  // Returns whether it holds from power-up, and else sets the claim's status.
  bool holds_at_first(const Lemma& lemma, Claim& claim) {
    Circuit circuit;
    Machine machine(circuit, netlist_, subject_.core->interface);
    const Miter miter{&circuit, {}, lemma.from_power_up(machine)};
    const Decision decision = decide_on(miter, 0, claim);
    if (decision.finished) return true;
    claim.status = Standing::unknown;
    if (!decision.counterexample) throw Error("{}", cut_off());
    const Witness witness(miter, *decision.counterexample);
    Replay replay;
    for (const Lits& word : machine.words()) replay.before.push_back(witness.word_at(word));
    if (!confirm(replay, claim))
      claim.reason =
          difference_on("the claim that " + lemma.name, witness.hangs_on(machine.unknowns()));
    return false;
  }

  // From one word, or one message, to runs of any length. That is the work of the shard that has
  // the claim.
  void extend(Claim& claim) {
    if (claim.methods.empty() ||
        (!subject_.induction && (!timing_.fixed || subject_.cycles > 1 || !subject_.label.empty())))
      return;
    const Induction induction =
        subject_.induction ? *subject_.induction : pipeline_induction(subject_);
    const Lits constants =
        constant_registers(netlist_, subject_.core->interface, induction.first, induction.moves);
    std::string unknown;
    const auto broken = std::ranges::find_if(
        induction.lemmas, [&](const Lemma& lemma) { return !holds(lemma, constants, unknown); });
    if (broken == induction.lemmas.end()) {
      covers_ = induction.covers;
      stalls_ = !subject_.induction;
      if (!induction.lemmas.empty() && !netlist_.registers.empty()) claim.methods["induction"] = 1;
      return;
    }
    const std::string lack = fmt::format("induction does not show that {}{}", broken->name,
                                         unknown.empty() ? "" : ", which depends on " + unknown);
    const auto at_first = [&](const Lemma& lemma) { return holds_at_first(lemma, claim); };
    if (broken->from_power_up && !std::ranges::all_of(induction.lemmas, at_first)) return;
    if (broken->from_power_up && unknown.empty()) {
      run_.unchecked.push_back(fmt::format("{} ({})", induction.beyond, lack));
    } else {
      claim.status = Standing::unknown;
      claim.reason = lack;
    }
  }

  [[nodiscard]] std::string assumptions() const {
    const dut::Interface& interface = subject_.core->interface;
    const dut::Controls& controls = interface.controls;
    std::vector<std::string> clauses;
    if (netlist_.registers.empty()) {
      clauses.emplace_back("no state");
    } else if (subject_.cycles > 1) {
      clauses.push_back(covers_.empty() ? "one short message from power-up" : covers_);
    } else if (scene_->history() == History::any) {
      clauses.emplace_back("any words before and after");
    } else {
      clauses.emplace_back("one word after a reset, held until its result");
    }
    if (controls.reset) clauses.push_back(controls.reset.name + " off after the first reset");
    if (controls.enable && !stalls_)
      clauses.push_back(controls.enable.name + " on while the word passes");
    for (const auto& [name, nets] : netlist_.inputs) {
      const auto tie = std::ranges::find(interface.ties, name, &dut::Tie::port);
      if (!controls.has(name) && std::ranges::count(interface.inputs, name, &dut::Port::name) == 0)
        clauses.push_back(name + '=' + hex(tie == interface.ties.end() ? Word() : tie->value, 1));
    }
    return fmt::format("{}: {}", subject_.core->name, fmt::join(clauses, "; "));
  }

  const Subject& subject_;
  const Brief& brief_;
  RunResult& run_;
  Timing timing_;  // as a pipeline
  Brief own_;      // with a folder of its own for waveforms
  dut::Netlist netlist_;
  std::unique_ptr<Scene> scene_;
  std::string obstacle_;
  std::string covers_;   // by induction
  bool stalls_ = false;  // they are proved too
};

}  // namespace

RunResult play_essential_frames(std::vector<Suite> suites, const Brief& brief, RunResult& run) {
  Settings settings = brief.settings;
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

void prove_subject(const Subject& subject, const Brief& brief, RunResult& run) {
  Prover(subject, brief, run).run();
}

}  // namespace eccsim::prove
