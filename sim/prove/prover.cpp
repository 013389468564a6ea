#include "prove/prover.hpp"

#include <fmt/ranges.h>

#include "check/explain.hpp"
#include "prove/decide.hpp"
#include "prove/replay.hpp"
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
      } catch (const Error& error) {
        obstacle_ = error.what();
      }
      if (claim.status == Standing::unknown && claim.reason.empty()) claim.reason = obstacle_;
      if (claim.status != Standing::proved && obstacle_.empty())
        obstacle_ = "not tried, as a lighter claim is not proved";
      claim.seconds = watch.elapsed().count();
      add(claim);
    }
    if (scene_ && std::ranges::count(run_.proof->assumed, assumptions()) == 0)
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

  void prepare() {
    netlist_ = brief_.netlist_of(subject_, time_left());
    stage(is_pipeline() ? History::any : History::alone);
    if (!timing_.pipelined && subject_.core->interface.controls.clock) try_as_pipeline();
    std::optional<Scene> stream;
    if (is_pipeline() && !netlist_.registers.empty())
      stream.emplace(subject_, netlist_, timing_, History::after_words);
    for (Claim claim : refutations_by(
             agreement_suite(brief_.family, subject_, stream ? *stream : *scene_), own_, run_)) {
      if (claim.failure->cause == Cause::synthesis)
        obstacle_ = "the netlist is not the design that simulates";
      if (obstacle_.empty()) obstacle_ = "the design fails on random frames";
      claim.title = subject_.title;
      claim.failure->replay = brief_.command;
      add(claim);
    }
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
      Frame alone = random_frame(subject_, rng);
      Frame among = alone;
      if (!scene_->simulate(alone) || !piped->simulate(among) || alone.ignored != among.ignored)
        return;
    }
    scene_ = std::move(piped);
  }

  Decision decide_in(Scene& scene, int weight, const Claim& claim) const {
    Search search{.symbol_bits = subject_.symbol_bits,
                  .weight = weight,
                  .excused = subject_.excused,
                  .shard = brief_.settings.shard,
                  .threads = brief_.settings.jobs,
                  .give_up = [this] { return interrupted() || time_left() <= Seconds{0}; }};
    if (brief_.on_progress)
      search.on_progress = [&](std::uint64_t proved) { brief_.on_progress(claim, proved); };
    return decide(scene.miter(weight), search);
  }

  // Whether the model fails on it too.
  bool confirm(const Scene& scene, const Counterexample& found, Claim& claim) {
    Replay replay{found.word_at(scene.wires().payload), found.flips};
    for (const Lits& word : scene.unrolled().before) replay.before.push_back(found.word_at(word));
    for (const Lits& word : scene.unrolled().after) replay.after.push_back(found.word_at(word));
    const auto refuted = refutations_by(replay_suite(brief_.family, subject_, replay), own_, run_);
    if (refuted.empty()) return false;
    claim.status = Standing::refuted;
    claim.failure = refuted[0].failure;
    return true;
  }

  void settle(int weight, Claim& claim) {
    const Decision decision = decide_in(*scene_, weight, claim);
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
      obstacle_ = interrupted() ? "interrupted" : "--time ran out";
    } else if (!confirm(*scene_, *decision.counterexample, claim)) {
      look_further(weight, *decision.counterexample, claim);
    }
  }

  // The netlist fails on the frame, and the model does not when it gets that frame alone.
  void look_further(int weight, const Counterexample& found, Claim& claim) {
    const std::string frame = fmt::format(
        "the payload {}{}", hex(found.word_at(scene_->wires().payload), claim.payload_bits),
        found.flips.any() ? " with " + flips_text(found.flips) : "");
    if (scene_->history() == History::any && !subject_.core->timing.pipelined) {
      stage(History::alone);  // the lighter claims hold from reset all the more
      claim = blank_claim(weight);
      return settle(weight, claim);
    }
    if (scene_->history() == History::any && !netlist_.registers.empty()) {
      Scene among(subject_, netlist_, timing_, History::after_words);
      const Decision decision = decide_in(among, weight, claim);
      if (decision.counterexample && confirm(among, *decision.counterexample, claim)) return;
    }
    claim.reason = fmt::format(
        "the netlist may fail on {}, but the model did not; it depends on {}", frame,
        scene_->unrolled().has_odd_registers ? "a latch, or a register on another clock or edge"
                                             : "an x, or on a state that may never arise");
  }

  [[nodiscard]] std::string assumptions() const {
    const dut::Interface& interface = subject_.core->interface;
    const dut::Controls& controls = interface.controls;
    std::vector<std::string> clauses;
    if (netlist_.registers.empty()) {
      clauses.emplace_back("no state");
    } else if (subject_.cycles > 1) {
      clauses.emplace_back(
          "one message from power-up, without a pause, whose first words reach every CRC");
    } else if (scene_->history() == History::any) {
      clauses.emplace_back("any words before and after");
    } else {
      clauses.emplace_back("one word after a reset, held until its result");
    }
    if (controls.reset) clauses.push_back(controls.reset.name + " off after the first reset");
    if (controls.enable) clauses.push_back(controls.enable.name + " on while the word passes");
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
};

}  // namespace

std::vector<Claim> refutations_by(Suite suite, const Brief& brief, RunResult& run) {
  Settings settings = brief.settings;
  settings.time.reset();
  settings.shard = {};

  RunResult played;
  run_suites({std::move(suite)}, settings, {}, played);
  throw_if_interrupted();
  append(run.notes, played.notes);
  std::vector<Claim> claims;
  for (const PartResult* part : played.suites.at(0).first_failures()) {
    const bool of_core = part->name.starts_with(part->design + ", ");
    claims.push_back({.family = brief.family,
                      .title = {},
                      .design = of_core ? part->design : "the code",
                      .name = part->name.substr(of_core ? part->design.size() + 2 : 0),
                      .status = Standing::refuted,
                      .failure = part->first_failure});
  }
  return claims;
}

void prove_subject(const Subject& subject, const Brief& brief, RunResult& run) {
  Prover(subject, brief, run).run();
}

}  // namespace eccsim::prove
