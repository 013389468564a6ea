#include <fmt/ranges.h>

#include <iostream>

#include "app/scan/scan.hpp"
#include "import/tools/cache.hpp"
#include "report/scan_text.hpp"
#include "result/json.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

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

void refuse_stray_parameters(const std::vector<std::string>& parameters,
                             const dut::Sources& sources, const std::vector<const ScanJob*>& jobs) {
  for (const std::string& parameter : parameters) {
    const auto takes_it = [&](const ScanJob* job) {
      return takes_parameter(sources, job->design, parameter);
    };
    if (!jobs.empty() && std::ranges::none_of(jobs, takes_it))
      throw Error("-G {}: no design has a parameter {}", parameter,
                  parameter.substr(0, parameter.find('=')));
  }
}

// Modules of which no name says anything are many, and few are codes, so they get only a count.
int list_jobs(const dut::Sources& sources, const std::vector<ScanJob>& jobs,
              const ScanOptions& options, Scan listed) {
  const CheckOptions& each = options.each;
  const bool any_named = std::ranges::any_of(
      jobs, [](const ScanJob& job) { return job.design.evidence != Evidence::none; });
  for (const ScanJob& job : jobs) {
    if (!job.design.behind.empty() || !job.is_in(each.settings.shard)) continue;
    if (job.design.evidence != Evidence::none || !any_named) {
      listed.rows.push_back(row_for(job, options_for(job, each), "only listed"));
      continue;
    }
    const dut::Definition& module = job.design.parts.begin()->second;
    listed.asides.push_back({module.name, "no name says that it is a code, but a scan tries it",
                             Aside::Kind::undecided, module.name, module.file, module.line});
  }
  account_for(sources, jobs, listed);
  if (!each.reports.json.empty()) write_file(each.reports.json, to_json(listed));
  if (listed.rows.empty()) throw Error("found no ECC and no CRC");
  Table table = {{"design", "core", "where"}};
  for (const ScanRow& row : listed.rows)
    table.push_back({row.check.label, row.core, fmt::format("{}", fmt::join(row.places, ", "))});
  std::cout << aligned(table, false) << '\n'
            << (each.reports.verbose ? left_out_list(listed) : left_out_counts(listed));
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

std::vector<std::string> notes_on(const rtl::UserDesign& all) {
  constexpr std::size_t kMostNotes = 5;
  std::vector<std::string> notes = all.notes();
  if (const std::size_t count = notes.size(); count > kMostNotes) {
    notes.resize(kMostNotes);
    notes.push_back(fmt::format("and {} more of these", grouped(count - kMostNotes)));
  }
  return notes;
}

// Returns the exit code if it only lists.
std::optional<int> scan_sources(ScanOptions& options, Scan& scan) {
  TargetOptions& target = options.each.target;
  if (!options.bad_config.empty()) throw Error("{}", options.bad_config);
  refuse_bad_options(target);
  rtl::UserDesign all(target.rtl);
  const dut::Sources& sources = all.contents();
  target.rtl.survey = all.survey();
  for (const auto& [path, reason] : all.unreadable())
    scan.asides.push_back({path, reason, Aside::Kind::unreadable, "", path});
  std::vector<ScanJob> jobs = jobs_in(sources, target);
  std::vector<const ScanJob*> meant;
  meant.reserve(jobs.size());
  for (const ScanJob& job : jobs) meant.push_back(&job);
  refuse_stray_parameters(target.rtl.parameters, sources, meant);
  refuse_stray_waivers(options.waivers, sources, jobs, scan);
  if (options.list) return list_jobs(sources, jobs, options, {.asides = scan.asides});

  scan.identity = identity_of(jobs, sources, options.each);
  scan.notes = notes_on(all);
  run_jobs(jobs, options, all.surroundings(), scan);
  meant = account_for(sources, jobs, scan);
  for (const ScanJob* job : meant) {
    if (!target.save_binding.empty() && !job->attempt->binding.empty())
      write_file(target.save_binding / (job->file_name() + ".toml"), job->attempt->binding);
  }
  throw_if_interrupted();
  scan.refused = true;  // if either of these throws
  if (scan.shard.count == 1) refuse_stray_parameters(target.rtl.parameters, sources, meant);
  apply_waivers(options.waivers, scan);
  scan.refused = false;
  return std::nullopt;
}

}  // namespace

int run_scan(ScanOptions options) {
  constexpr Seconds kDefaultScanTime{60};
  CheckOptions& each = options.each;
  rtl::Request& request = each.target.rtl;
  if (request.paths.empty()) request.paths = {"."};
  if (!each.settings.time) each.settings.time = kDefaultScanTime;
  std::vector<fs::path> inputs(request.paths.begin(), request.paths.end());
  inputs.push_back(options.config);
  check_outputs(each.reports.all(), inputs);
  if (!options.list) discard_reports(each.reports.all());
  Scan scan{.shard = each.settings.shard, .require_complete = each.require_complete};
  try {
    if (const auto exit_code = scan_sources(options, scan)) return *exit_code;
  } catch (const std::exception& error) {
    if (options.list) throw;
    scan.error = error.what();
  }
  return each.reports.publish(scan);
}

}  // namespace eccsim
