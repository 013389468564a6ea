#include "app/commands.hpp"
#include "app/terminal.hpp"
#include "import/tools/icarus.hpp"
#include "prove/prover.hpp"
#include "report/proof_text.hpp"
#include "report/text.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

std::vector<const Family*> families_to_prove(const CheckOptions& options, const Target& target) {
  if (options.target.user_rtl() || !options.target.core.empty()) return {&target.family()};
  std::vector<const Family*> claimed;
  for (const Family& family : families()) {
    if (family.has_claims) claimed.push_back(&family);
  }
  return claimed;
}

// A proof never says less than a check, so the frames that show the likely faults come first.
// Returns what came of those.
RunResult prove_plan(const Plan& plan, prove::Options& prover, RunResult& run,
                     const RunResult* checked) {
  const Stopwatch watch;
  RunResult played =
      checked != nullptr ? *checked : play_essential_frames(plan.suites, prover, run);
  if (prover.settings.time) *prover.settings.time += watch.elapsed();
  const auto properties = plan.claims();
  for (Claim claim : prove::refutations_in(played)) {
    claim.title = properties.empty() ? "" : properties[0].title;
    prover.on_claim(run.proof->claims.emplace_back(claim));
  }
  for (const prove::Property& property : properties) {
    if (property.core->module && played.verdict() != Verdict::fail)
      prove_property(property, prover, run);
  }
  return played;
}

}  // namespace

void prove_target(const CheckOptions& options, const rtl::Yosys& yosys, Target& target,
                  RunResult& run, std::ostream& log, const RunResult* checked) {
  run.tools["yosys"] = yosys.version;
  Progress progress;
  std::pair<std::string, dut::Netlist> read;  // the last, as several properties may share it
  prove::Options prover{
      .family = {},
      .settings = options.settings,
      .since = {},
      .command = {},
      .netlist_of =
          [&](const prove::Property& property, Seconds time) {
            if (read.first == property.instance) return read.second;
            const Stopwatch watch;
            const rtl::SynthesisInput input = target.sources(property.instance, time);
            if (!input.assumed.empty()) run.proof->assumed.push_back(input.assumed);
            for (const std::string& gap : input.unproved) {
              if (std::ranges::count(run.unchecked, gap) == 0) run.unchecked.push_back(gap);
            }
            read = {property.instance,
                    synthesize(yosys, input, *property.core->module, time - watch.elapsed())};
            return read.second;
          },
      .in_four_states =
          [&](const prove::Property& property) {
            const dut::Module& module = *property.core->module;
            return module.has_unknowns
                       ? nullptr
                       : in_four_states(target.sources(property.instance, {}), module);
          },
      .on_progress =
          [&](const Claim& claim, std::uint64_t proved) {
            progress.update(claim.name, proved, claim.patterns, "patterns");
          },
      .on_claim =
          [&](const Claim& claim) {
            progress.finish();
            log << claim_row(claim, use_colour()) << std::flush;
          }};
  prover.settings.time = options.settings.time.value_or(kDefaultProofTime);
  if (prover.settings.time == Seconds{0}) prover.settings.time.reset();
  prover.settings.replay = design_command(options, "check");
  for (const Family* family : families_to_prove(options, target)) {
    Plan plan = target.plan(*family, options.max_flips);
    if (!plan.properties && !plan.unproved.empty())
      throw Error("prove has no claim for {}", fmt::join(plan.unproved, ", nor for "));
    if (!plan.properties && plan.no_reference.empty())
      throw Error("prove has no claims for the project's {} cores; `check` tries them",
                  family->name);
    if (checked != nullptr) run.cards = checked->cards, plan.card = {};
    take_over(plan, run);
    append(run.unchecked, plan.unproved);
    if (run.proof->claims.empty()) log << learned_text(run) << claims_header() << std::flush;
    std::vector<std::string> command = design_command(options, "prove");
    append(command, {"--core", family->name, "--seed", std::to_string(options.settings.seed)});
    prover.family = family->name;
    prover.command = shell_line(command);
    target.doubts().weigh(plan, prove_plan(plan, prover, run, checked), run);
  }
  run.proof->disown_idle_shard();
  throw_if_interrupted();
}

int run_prove(CheckOptions options) {
  options.proves = true;
  std::optional<rtl::Yosys> yosys;
  return examine_all(
      options, [&](const CheckOptions& one, Target& target, RunResult& run, std::ostream& log) {
        if (!yosys) yosys = rtl::find_yosys();
        prove_target(one, *yosys, target, run, log);
      });
}

}  // namespace eccsim
