// Every flip-flop is sampled before any is proved, and each gets its share of the time in each
// round. So one hard proof takes nothing from the others.
#include "upset/campaign.hpp"

#include <fmt/ranges.h>

#include <atomic>
#include <charconv>
#include <future>

#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"
#include "upset/case.hpp"
#include "upset/long_runs.hpp"

namespace eccsim::upset {
namespace {

// Ends a search of the reference decoder.
struct OutOfTime : std::exception {};

// Synthesis makes names that are too long for a file.
std::string waveform_name(std::string name, std::size_t flop) {
  constexpr std::size_t kLongest = 120;
  std::erase(name, ']');
  std::ranges::replace_if(
      name, [](unsigned char c) { return std::isalnum(c) == 0 && c != '.' && c != '_'; }, '-');
  if (name.size() > kLongest) name = fmt::format("{}-{}", name.substr(0, kLongest), flop);
  return "upset-" + name + ".vcd";
}

class Runner {
public:
  Runner(const prove::Property& property, const dut::Netlist& netlist, const Inventory& inventory,
         const Options& options)
      : options_(options), script_(property, netlist, inventory) {}

  void run(Campaign& campaign) {
    const prove::Property& property = script_.property;
    choose_flops();
    ModuleUpsets& module = campaign.module;
    module.first_cycle = first_ - script_.origin();
    module.last_cycle = last_ - script_.origin();
    module.origin = script_.origin();
    module.patterns =
        prove::Errors::count_up_to(property.live, property.symbol_bits, property.most_errors);
    if (property.receiver) prepare_decoder(campaign);
    if (const auto names = registers_with_history(script_); !names.empty())
      module.left_out.push_back(
          fmt::format("the states that only longer runs give ({})", fmt::join(names, ", ")));

    if (script_.protocol().kind == Protocol::Kind::valid_ready)
      module.left_out.emplace_back("upsets while several words are in flight");
    const std::size_t threads =
        std::clamp<std::size_t>(dossiers_.size(), 1, options_.settings.jobs);
    for (std::size_t i = 0; i < threads; ++i)
      examiners_.emplace_back(script_, decoder_ ? &*decoder_ : nullptr, options_.settings.seed);
    examiners_[0].check_baseline();
    round("sampling", &Examiner::sample, std::nullopt);
    campaign.finished =
        std::erase_if(dossiers_, [](const Dossier& each) { return each.ceilings.empty(); }) == 0;
    if (campaign.finished) {
      const Seconds reserve = time_left() * 0.8;
      if (!options_.proved &&
          !examiners_[0].prove_baseline([&] { return is_over() || time_left() < reserve; }))
        module.left_out.emplace_back("a proof that it is right without an upset");
      round("proving", &Examiner::prove, 0.5);
      round("sweeping", &Examiner::sweep, 0.5);
      round("proving", &Examiner::prove, 1);
    }
    for (RegisterUpsets& each : module.registers) report(each, module);
  }

private:
  using Step = void (Examiner::*)(Dossier&, const Examiner::GiveUp&);

  [[nodiscard]] Seconds time_left() const {
    return options_.settings.time.value_or(Seconds{1e15}) - watch_.elapsed();
  }
  [[nodiscard]] bool is_over() const { return interrupted() || time_left() <= Seconds{0}; }

  void choose_flops() {
    const auto& only = options_.only;
    first_ = only ? script_.origin() + only->cycle : script_.first;
    last_ = only ? first_ : script_.last;
    if (first_ < script_.first || last_ > script_.last)
      throw Error("--replay: the cycles of {} go from {} to {}", only->design,
                  script_.first - script_.origin(), script_.last - script_.origin());
    const Shard& shard = options_.settings.shard;
    std::uint64_t number = 0;
    for (const Inventory::Register& each : script_.inventory.registers) {
      for (const std::size_t flop : each.flops) {
        const std::string& name = script_.netlist.registers[flop].name;
        if (only ? name == only->flip_flop : number++ % shard.count + 1 == shard.index)
          dossiers_.push_back({flop, first_, last_, {name}});
      }
    }
    if (only && dossiers_.empty())
      throw Error("--replay: {} has no flip-flop '{:.60}'", only->design, only->flip_flop);
  }

  void prepare_decoder(Campaign& campaign) {
    const prove::Receiver& receiver = *script_.property.receiver;
    decoder_.emplace(receiver, [this] {
      if (is_over()) throw OutOfTime();
    });
    campaign.module.patterns = decoder_->patterns();
    if (decoder_->most_errors() < receiver.most_errors)
      campaign.notes.push_back(
          fmt::format("{} is judged with up to {} on the link, as more can mislead the reference "
                      "decoder without any upset",
                      campaign.module.design, counted(decoder_->most_errors(), "error")));
  }

  // With a `share`, the round takes at most that much of the time that is left.
  void round(std::string_view name, Step step, std::optional<double> share) {
    std::vector<Dossier*> open;
    for (Dossier& each : dossiers_) {
      if (!each.found.is_settled() && !each.hopeless) open.push_back(&each);
    }
    const Seconds reserve = time_left() * (1 - share.value_or(1));
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    std::uint64_t done = 0;
    const auto work = [&](Examiner& examiner) {
      for (std::size_t i = next++; i < open.size(); i = next++) {
        const std::size_t turns = (open.size() - i - 1) / examiners_.size() + 1;
        const Seconds timeout = (time_left() - reserve) / (share ? turns : 1);
        const Stopwatch watch;
        try {
          (examiner.*step)(*open[i], [&] { return is_over() || watch.elapsed() > timeout; });
        } catch (const OutOfTime&) {
          return;
        } catch (const Error& error) {
          if (!share) throw;
          open[i]->hopeless = true;
          open[i]->found.reason = error.what();
        }
        const std::scoped_lock lock(mutex);
        if (options_.on_progress) options_.on_progress(name, ++done, open.size());
      }
    };
    std::vector<std::future<void>> others;
    for (std::size_t i = 1; i < examiners_.size(); ++i)
      others.push_back(std::async(std::launch::async, work, std::ref(examiners_[i])));
    work(examiners_[0]);
    for (auto& other : others) other.get();
  }

  void report(RegisterUpsets& reported, ModuleUpsets& module) {
    const Dossier* worst = nullptr;
    for (const Dossier& each : dossiers_) {
      if (script_.netlist.registers[each.flop].variable != reported.name) continue;
      FlipFlop& found = reported.flip_flops.emplace_back(each.found);
      if (found.is_settled()) {
        found.reason.clear();
      } else if (!each.hopeless) {
        found.reason = each.swept ? "--time ran out, after each pattern had a random payload"
                                  : "--time ran out, after a sample of the patterns";
      }
      if (!is_unsafe(found.ceiling)) module.proved += each.ceilings.size() * module.patterns;
      if (each.evidence && (worst == nullptr || found.worst() > worst->found.worst()))
        worst = &each;
    }
    if (worst == nullptr) return;
    const std::string file = waveform_name(module.design + '-' + worst->found.name, worst->flop);
    UpsetCase& told = reported.example.emplace(
        case_of(script_, examiners_[0], *worst, options_.settings.out / file));
    std::vector<std::string> replay = options_.settings.replay;
    append(replay, {"--replay", fmt::format("{}:{}:{}", module.design, told.flip_flop, told.cycle),
                    "--require-safe"});
    told.failure.replay = shell_line(replay);
  }

  const Options& options_;
  Stopwatch watch_;
  Script script_;
  int first_ = 0;
  int last_ = 0;
  std::optional<ReferenceDecoder> decoder_;
  std::vector<Dossier> dossiers_;
  std::vector<Examiner> examiners_;
};

}  // namespace

Choice parse_choice(const std::string& text) {
  constexpr int kFarthest = 1000;
  const std::size_t first = text.find(':');
  const std::size_t last = text.rfind(':');
  Choice choice{text.substr(0, first), text.substr(first + 1, last - first - 1)};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data() + last + 1, end, choice.cycle);
  if (first == last || error != std::errc() || stop != end || choice.cycle < -kFarthest ||
      choice.cycle > kFarthest)
    throw Error("--replay must be MODULE:FLIP-FLOP:CYCLE, as `upset` prints it, not '{:.60}'",
                text);
  return choice;
}

Campaign run_campaign(const prove::Property& property, const dut::Netlist& netlist,
                      const Options& options) {
  const Stopwatch watch;
  const Inventory inventory = inventory_of(netlist, property, options.other_job);
  Campaign campaign{{.design = property.core->name,
                     .family = {},
                     .payload_bits = static_cast<int>(property.rows.size()),
                     .left_out = inventory.left_out}};
  for (const Inventory::Register& each : inventory.registers)
    campaign.module.registers.push_back({each.name, static_cast<int>(each.flops.size())});
  try {
    if (!inventory.registers.empty() || options.only)
      Runner(property, netlist, inventory, options).run(campaign);
  } catch (const OutOfTime&) {
    campaign.finished = false;
  }
  campaign.module.seconds = watch.elapsed().count();
  return campaign;
}

}  // namespace eccsim::upset
