#include <sstream>

#include "app/commands.hpp"
#include "app/terminal.hpp"
#include "report/text.hpp"
#include "report/upset_text.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"
#include "upset/campaign.hpp"

namespace eccsim {
namespace {

class Campaigns {
public:
  Campaigns(const CheckOptions& options, const rtl::Yosys& yosys, Target& target, RunResult& run,
            std::ostream& log)
      : options_(options), yosys_(yosys), target_(target), run_(run), log_(log) {}

  void run() {
    const Plan plan = target_.plan(target_.family(), options_.max_flips);
    auto properties = plan.claims();
    const auto can_be_upset = [](const prove::Property& s) { return s.receive || s.receiver; };
    if (plan.no_reference.empty() && std::ranges::none_of(properties, can_be_upset))
      throw Error("upset takes the encoder and decoder of a block code, not {} cores",
                  target_.family().name);
    std::erase_if(properties,
                  [](const prove::Property& property) { return !property.core->module; });
    const auto chosen = choose(properties);
    prove_first();
    if (run_.doubted || run_.proof->status() == Standing::refuted) return;
    if (properties.empty()) throw Error("{}", plan.no_reference);
    for (std::size_t i = 0; i < chosen.size(); ++i)
      upset(*chosen[i], properties, chosen.size() - i);
    throw_if_interrupted();
  }

private:
  [[nodiscard]] std::optional<Seconds> share_of_time(std::size_t shares) const {
    const Seconds time = options_.settings.time.value_or(kDefaultProofTime);
    if (time == Seconds{0}) return std::nullopt;
    return std::max(Seconds{1e-9}, (time - watch_.elapsed()) / shares);
  }

  std::vector<const prove::Property*> choose(const std::vector<prove::Property>& properties) {
    if (!options_.replay.empty()) only_ = upset::parse_choice(options_.replay);
    std::vector<const prove::Property*> chosen;
    for (const prove::Property& property : properties) {
      if (!only_ || only_->design == property.core->name) chosen.push_back(&property);
    }
    if (only_ && chosen.empty())
      throw Error("--replay: the design has no module '{:.60}'", only_->design);
    if (only_) run_.unchecked.emplace_back("every other upset");
    return chosen;
  }

  // An outcome is measured against the netlist without the upset, so that must be right.
  void prove_first() {
    constexpr std::size_t kShares = 3;
    CheckOptions whole = options_;
    whole.target.core = target_.family().name;
    whole.settings.shard = {};
    whole.settings.time = share_of_time(kShares).value_or(Seconds{0});
    std::ostringstream unseen;
    prove_target(whole, yosys_, target_, run_, unseen);
    log_ << learned_text(run_) << std::flush;
  }

  void upset(const prove::Property& property, const std::vector<prove::Property>& all,
             std::size_t modules_left) {
    const Seconds time = share_of_time(1).value_or(Seconds{1e9});
    const dut::Netlist netlist =
        synthesize(yosys_, target_.sources(property.instance, time), *property.core->module, time);
    if (!netlist.doubt.empty()) throw Error("{}", netlist.doubt);
    Progress progress;
    upset::Options own{.settings = options_.settings, .proved = is_proved(property), .only = only_};
    own.settings.time = share_of_time(modules_left);
    own.settings.replay = replay_command();
    for (const prove::Property& other : all) {
      if (&other != &property && other.instance == property.instance) own.other_job = &other;
    }
    own.on_progress = [&, last = std::string_view()](std::string_view step, std::uint64_t done,
                                                     std::uint64_t total) mutable {
      if (std::exchange(last, step) != step) progress.finish();
      progress.update(fmt::format("{} {}", step, property.core->name), done, total, "flip-flops");
    };
    upset::Campaign campaign = upset::run_campaign(property, netlist, own);
    progress.finish();
    campaign.module.family = target_.family().name;
    append(run_.notes, campaign.notes);
    if (!campaign.finished && run_.error.empty())
      run_.error = "--time ran out before every flip-flop of " + property.core->name + " was tried";
    log_ << module_text(run_.upsets->modules.emplace_back(std::move(campaign.module)), use_colour())
         << std::flush;
  }

  [[nodiscard]] bool is_proved(const prove::Property& property) const {
    return std::ranges::all_of(run_.proof->claims, [&](const Claim& claim) {
      return claim.design != property.core->name || claim.status == Standing::proved;
    });
  }

  [[nodiscard]] std::vector<std::string> replay_command() const {
    std::vector<std::string> words = design_command(options_, "upset");
    if (!options_.target.core.empty()) append(words, {"--core", options_.target.core});
    if (options_.settings.seed != Settings().seed)
      append(words, {"--seed", std::to_string(options_.settings.seed)});
    if (options_.settings.out != Settings().out)
      append(words, {"--out", options_.settings.out.string()});
    return words;
  }

  const CheckOptions& options_;
  const rtl::Yosys& yosys_;
  Target& target_;
  RunResult& run_;
  std::ostream& log_;
  Stopwatch watch_;
  std::optional<upset::Choice> only_;
};

}  // namespace

int run_upset(CheckOptions options) {
  options.proves = true;
  options.upsets = true;
  std::optional<rtl::Yosys> yosys;
  return examine_all(
      options, [&](const CheckOptions& one, Target& target, RunResult& run, std::ostream& log) {
        if (!yosys) yosys = rtl::find_yosys();
        Campaigns(one, *yosys, target, run, log).run();
      });
}

}  // namespace eccsim
