#include "app/scan.hpp"

#include <fmt/ranges.h>

#include <iostream>

#include "app/terminal.hpp"
#include "import/tools/cache.hpp"
#include "report/scan_text.hpp"
#include "result/json.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"
#include "support/workers.hpp"

namespace eccsim {
namespace {

bool is_in_shard(const ScanJob& job, const Shard& shard) {
  return job.group % shard.count + 1 == shard.index;
}

// Gives each design a process of its own, as soon as a core is free and the designs ahead of it
// have ended without a verdict.
class Scanner {
public:
  Scanner(const std::vector<ScanJob>& jobs, CheckOptions options, Scan& scan)
      : jobs_(jobs), options_(std::move(options)), scan_(scan), states_(jobs.size()) {
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      if (!is_in_shard(jobs[i], scan.shard)) states_[i] = State::settled;
    }
    try {
      if (!jobs.empty()) yosys_ = rtl::find_yosys();
    } catch (const Error& error) {
      throw_if_interrupted();
      scan.notes.push_back(fmt::format("nothing was proved: {}", error.what()));
    }
  }

  void run() {
    Progress progress;
    for (start_ready(); workers_.running() > 0; start_ready()) {
      const auto ended = std::ranges::count(states_, State::settled) +
                         std::ranges::count(states_, State::unsettled);
      const auto [index, outcome] =
          workers_.next([&] { progress.update("scan", ended, jobs_.size(), "designs"); });
      take(index, outcome);
    }
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      if (states_[i] == State::waiting && jobs_[i].design.behind.empty())
        scan_.rows.push_back(row_for(jobs_[i], options_for(jobs_[i], options_), "interrupted"));
    }
    add_asides();
  }

private:
  enum class State : std::uint8_t { waiting, running, unsettled, settled };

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
        if (count(State::unsettled) == std::ssize(ahead)) indices.push_back(i);
        if (count(State::settled) > 0) states_[i] = State::settled, changed = true;
      }
    }
    return indices;
  }

  void start_ready() {
    const std::size_t cores = options_.settings.jobs;
    const auto indices = ready();
    const std::size_t sharers = std::max<std::size_t>(1, indices.size() + workers_.running());
    for (const std::size_t i : indices) {
      if (interrupted() || workers_.running() >= cores) return;
      CheckOptions one = options_for(jobs_[i], options_);
      one.settings.jobs = static_cast<unsigned>((cores + sharers - 1) / sharers);
      workers_.start(
          i, [&] { return to_json(scan_one(jobs_[i], one, yosys_, options_.target.save_binding)); },
          time_with_build(one.settings.time.value()));
      states_[i] = State::running;
    }
  }

  void take(std::size_t index, const Outcome& outcome) {
    const ScanJob& job = jobs_[index];
    Scan part;
    if (const std::string why = why_no_reply(outcome); !why.empty()) {
      part.rows = {row_for(job, options_for(job, options_), why)};
    } else {
      part = std::get<Scan>(result_from_json(outcome.reply, card_readers()));
    }
    const bool has_verdict = !part.rows.empty() && part.rows[0].verdict() != Verdict::error;
    states_[index] = has_verdict ? State::settled : State::unsettled;
    if (!part.asides.empty()) asides_[index] = part.asides[0];
    if (part.rows.empty()) return;
    scan_.rows.push_back(std::move(part.rows[0]));
    with_rows_.insert(index);
  }

  // A module that was tried in several ways gets one line, and none if it has a row.
  void add_asides() {
    std::set<std::size_t> listed = with_rows_;
    for (auto [index, aside] : asides_) {
      const Found& design = jobs_[index].design;
      const bool repeats = std::ranges::any_of(
          listed, [&](std::size_t other) { return jobs_[other].design.shares_module(design); });
      if (repeats && design.evidence > Evidence::other_pair) continue;
      if (!design.is_pair()) aside.label = design.parts.begin()->second.name;
      scan_.asides.push_back(aside);
      listed.insert(index);
    }
  }

  const std::vector<ScanJob>& jobs_;
  CheckOptions options_;
  Scan& scan_;
  std::optional<rtl::Yosys> yosys_;
  std::vector<State> states_;
  std::map<std::size_t, Aside> asides_;
  std::set<std::size_t> with_rows_;
  Workers workers_;
};

void refuse_bad_options(const TargetOptions& target) {
  for (const std::string& parameter : target.rtl.parameters) {
    if (values_of_parameter(parameter).size() > 1)
      throw Error("-G {}: only check and prove take a sweep", parameter);
  }
  if (target.save_binding.empty()) return;
  std::error_code error;
  if (fs::equivalent(target.binding, target.save_binding, error))
    throw Error("--save-binding would replace the files of --binding; give it another folder");
  fs::create_directories(target.save_binding, error);
  if (error) throw Error("cannot make {}: {}", target.save_binding.string(), error.message());
}

int list_jobs(const std::vector<ScanJob>& jobs, const CheckOptions& options) {
  Scan listed;
  for (const ScanJob& job : jobs) {
    if (job.design.behind.empty() && is_in_shard(job, options.settings.shard))
      listed.rows.push_back(row_for(job, options_for(job, options), "only listed"));
  }
  listed.sort();
  if (!options.reports.json.empty()) write_file(options.reports.json, to_json(listed));
  if (listed.rows.empty()) throw Error("found no ECC and no CRC");
  Table table = {{"design", "core", "where"}};
  for (const ScanRow& row : listed.rows)
    table.push_back({row.check.label, row.core, fmt::format("{}", fmt::join(row.places, ", "))});
  std::cout << aligned(table, false);
  return 0;
}

std::string identity_of(const std::vector<ScanJob>& jobs, const dut::Sources& sources,
                        const CheckOptions& options) {
  std::vector<std::string> pieces = options.target.rtl.defines;
  append(pieces, options.target.rtl.parameters);
  pieces.push_back(std::to_string(options.settings.seed));
  for (const ScanJob& job : jobs) {
    pieces.push_back(job.design.label);
    for (const auto& [table, part] : job.design.parts)
      pieces.push_back(part.file.empty() ? "" : sources.sketch(part).digest);
  }
  return rtl::hash_of(pieces);
}

}  // namespace

int run_scan(const ScanOptions& options) {
  constexpr Seconds kDefaultScanTime{60};
  constexpr std::size_t kMostNotes = 5;
  CheckOptions each = options.each;
  rtl::Request& request = each.target.rtl;
  if (request.paths.empty()) request.paths = {"."};
  if (!each.settings.time) each.settings.time = kDefaultScanTime;
  check_outputs(each.reports.all(),
                std::vector<fs::path>(request.paths.begin(), request.paths.end()));
  Scan scan{.shard = each.settings.shard, .require_complete = each.require_complete};
  try {
    refuse_bad_options(each.target);
    rtl::UserDesign all(request);
    request.survey = all.survey();
    const auto jobs = jobs_in(all.contents(), each.target.binding);
    if (options.list) return list_jobs(jobs, each);
    scan.identity = identity_of(jobs, all.contents(), each);
    scan.asides = testbenches_in(all.contents());
    scan.notes = all.notes();
    if (const std::size_t count = scan.notes.size(); count > kMostNotes) {
      scan.notes.resize(kMostNotes);
      scan.notes.push_back(fmt::format("and {} more of these", grouped(count - kMostNotes)));
    }
    Scanner(jobs, each, scan).run();
    throw_if_interrupted();
  } catch (const std::exception& error) {
    if (options.list) throw;
    scan.error = error.what();
  }
  scan.sort();
  return each.reports.publish(scan);
}

}  // namespace eccsim
