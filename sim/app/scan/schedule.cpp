// Gives each design a process of its own, as soon as a core is free and the designs ahead of it
// have ended without a verdict.
#include "app/scan/scan.hpp"
#include "app/terminal.hpp"
#include "import/tools/cache.hpp"
#include "result/json.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"
#include "support/workers.hpp"

namespace eccsim {
namespace {

class Scheduler {
public:
  Scheduler(std::vector<ScanJob>& jobs, const ScanOptions& options, const std::string& surroundings,
            Scan& scan)
      : jobs_(jobs), options_(options), shard_(scan.shard) {
    try {
      if (!jobs.empty()) yosys_ = rtl::find_yosys();
    } catch (const Error& error) {
      if (!interrupted()) scan.notes.push_back(fmt::format("nothing was proved: {}", error.what()));
    }
    common_key_ = rtl::hash_of(
        {surroundings, rtl::stamp_of_program("/proc/self/exe"), yosys_ ? yosys_->identity : ""});
  }

  /// Runs the jobs that are new since the last call.
  void run() {
    for (std::size_t i = states_.size(); i < jobs_.size(); ++i)
      states_.push_back(jobs_[i].is_in(shard_) ? State::waiting : State::settled);
    for (start_ready(); workers_.running() > 0; start_ready()) {
      const auto ended = std::ranges::count(states_, State::settled) +
                         std::ranges::count(states_, State::unsettled);
      const auto [index, outcome] =
          workers_.next([&] { progress_.update("scan", ended, jobs_.size(), "designs"); });
      const std::string why = why_no_reply(outcome);
      take(index, why.empty() ? attempt_from_json(outcome.reply, card_readers())
                              : no_attempt(jobs_[index], why));
    }
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      if (states_[i] == State::waiting && jobs_[i].design.behind.empty())
        take(i, no_attempt(jobs_[i], "interrupted"));
    }
  }

private:
  enum class State : std::uint8_t { waiting, running, unsettled, settled };

  [[nodiscard]] Attempt no_attempt(const ScanJob& job, const std::string& why) const {
    return {.row = row_for(job, options_for(job, options_.each), why), .is_last = true};
  }

  // Empty if the outcome may depend on files that eccsim does not know of.
  [[nodiscard]] std::string key_of(const ScanJob& job, const CheckOptions& one) const {
    const rtl::Request& request = one.target.rtl;
    if (!request.verilator_args.empty() || !request.ghdl_args.empty()) return {};
    std::vector<std::string> pieces = design_command(one, job.design.label);
    append(pieces, {common_key_, one.settings.out,
                    fmt::format("{} {} {} {}", one.settings.seed, one.settings.time.value().count(),
                                static_cast<int>(job.design.evidence), job.design.sure),
                    job.design.parameters.origin});
    append(pieces, row_for(job, one, "").places);
    return "outcome-" + rtl::hash_of(pieces);
  }

  std::vector<std::size_t> ready() {
    std::vector<std::size_t> indices;
    for (bool changed = true; std::exchange(changed, false);) {
      indices.clear();
      for (std::size_t i = 0; i < jobs_.size(); ++i) {
        if (states_[i] != State::waiting) continue;
        const auto& ahead = jobs_[i].design.behind;
        const auto count = [&](State state) {
          return std::ranges::count(ahead, state, [&](std::size_t each) { return states_[each]; });
        };
        if (count(State::settled) > 0) {
          states_[i] = State::settled, changed = true;
        } else if (count(State::unsettled) == std::ssize(ahead)) {
          if (recall(i)) changed = true;
          indices.push_back(i);
        }
      }
    }
    return indices;
  }

  bool recall(std::size_t index) {
    if (options_.fresh || !looked_up_.insert(index).second) return false;
    const ScanJob& job = jobs_[index];
    const std::string key = key_of(job, options_for(job, options_.each));
    const auto kept = key.empty() ? std::nullopt : cache_.recall(key);
    if (!kept) return false;
    try {
      take(index, attempt_from_json(*kept, card_readers()));
    } catch (const Error&) {
      return false;  // it is damaged, and will be replaced
    }
    jobs_[index].attempt->row.cached = true;
    return true;
  }

  void start_ready() {
    const std::size_t cores = options_.each.settings.jobs;
    const auto indices = ready();
    const std::size_t sharers = std::max<std::size_t>(1, indices.size() + workers_.running());
    for (const std::size_t i : indices) {
      if (interrupted() || workers_.running() >= cores) return;
      CheckOptions one = options_for(jobs_[i], options_.each);
      one.settings.jobs = static_cast<unsigned>((cores + sharers - 1) / sharers);
      workers_.start(
          i, [&] { return to_json(attempt_at(jobs_[i], one, yosys_, key_of(jobs_[i], one))); },
          time_with_build(one.settings.time.value()));
      states_[i] = State::running;
    }
  }

  void take(std::size_t index, Attempt attempt) {
    ScanJob& job = jobs_[index];
    job.attempt = std::move(attempt);
    // The other module of a pair may build.
    const bool is_last = job.attempt->is_last && !job.design.is_pair();
    states_[index] = (job.is_settled() && !job.fails_on_a_guess()) || is_last ? State::settled
                                                                              : State::unsettled;
  }

  std::vector<ScanJob>& jobs_;
  const ScanOptions& options_;
  Shard shard_;
  std::optional<rtl::Yosys> yosys_;
  std::string common_key_;
  rtl::Cache cache_;
  std::set<std::size_t> looked_up_;
  std::vector<State> states_;
  Progress progress_;
  Workers workers_;
};

}  // namespace

void run_jobs(std::vector<ScanJob>& jobs, const ScanOptions& options,
              const std::string& surroundings, Scan& scan) {
  Scheduler scheduler(jobs, options, surroundings, scan);
  scheduler.run();
  for (ScanJob& pair : likely_pairs(jobs)) jobs.push_back(std::move(pair));
  scheduler.run();
}

}  // namespace eccsim
