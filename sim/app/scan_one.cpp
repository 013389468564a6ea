// One design of a scan: it is built and learned once, then checked, then proved.
#include <sstream>

#include "app/finding.hpp"
#include "app/scan.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

SuiteResult gone_suite(const ScanJob& job) {
  PartResult part;
  part.name = "the design of the binding";
  part.planned = part.essential = part.tally.frames = part.tally.failures = 1;
  part.tally.causes[Cause::code] = 1;
  Failure& failure = part.first_failure.emplace();
  failure.cause = Cause::code;
  failure.design = job.gone;
  failure.message =
      fmt::format("the design has gone: its module {} was not found. If that is meant, delete {}",
                  job.gone, job.binding.string());
  return {job.design.family, suite_name::kCode, {part}, false, ""};
}

void save_binding(const Target& target, const fs::path& path) {
  const Family& family = target.family();
  Plan plan = target.plan(family);
  if (!plan.binding) return;
  plan.binding->settings[family.code_key] = plan.code;
  write_file(path, to_toml(*plan.binding, family.schema,
                           "What the ports are for and what the code is, as eccsim learned it."));
}

// Why the modules get no row, if learning shows them to be other logic. Defaults that differ would
// be another reason for that, which the row reports.
std::string why_other_logic(const Target& target, const Found& design,
                            std::optional<int> max_flips) {
  using Kind = learn::Refusal::Kind;
  const learn::Result<Plan>& plan = target.learned(max_flips);
  if (plan || !target.doubts().differing.empty()) return {};
  if (plan.is(Kind::no_code)) return "no error-control code, as " + plan.refusal().reason;
  return plan.is(Kind::streamed) && !design.sure
             ? "it takes its words a piece at a time, and no name says ECC"
             : "";
}

// The check gets at most half of the time, and the proof all that is left.
void check_and_prove(CheckOptions options, const std::optional<rtl::Yosys>& yosys, Target& target,
                     RunResult& run, std::optional<RunResult>& proof, const Stopwatch& watch) {
  std::ostringstream unseen;
  RunResult proving = run;
  const Seconds time = options.settings.time.value();
  options.settings.time = yosys ? time / 2 : time;
  check_target(options, target, run, unseen);
  if (!yosys || run.verdict() == Verdict::error || interrupted()) return;
  options.settings.time = std::max(time / 2, time - watch.elapsed());
  proving.proof.emplace();
  try {
    prove_target(options, *yosys, target, proving, unseen, &run);
  } catch (const Error& error) {
    proving.error = error.what();
  }
  proof = std::move(proving);
}

}  // namespace

CheckOptions options_for(const ScanJob& job, CheckOptions options) {
  TargetOptions& target = options.target;
  target.core = job.design.family;
  target.flags = flags_of(job.design);
  target.found = job.design;
  target.skips_unknown = true;
  append(target.rtl.paths, job.design.files);
  target.binding = job.binding;
  target.save_binding.clear();
  target.out = options.settings.out /= job.file_name();
  options.settings.shard = {};
  options.require_complete = false;
  options.reports = {};
  return options;
}

ScanRow row_for(const ScanJob& job, const CheckOptions& options, const std::string& error) {
  ScanRow row{blank_run(options),
              {},
              job.design.family,
              job.places(),
              shell_line(design_command(options, "check")),
              !job.binding.empty()};
  row.check.label = job.design.label;
  row.check.error = error;
  return row;
}

Scan scan_one(const ScanJob& job, const CheckOptions& options,
              const std::optional<rtl::Yosys>& yosys, const fs::path& bindings) {
  const Found& design = job.design;
  ScanRow row = row_for(job, options, "");
  if (!job.gone.empty()) {
    row.check.suites = {gone_suite(job)};
    return {{row}};
  }
  std::string other_logic;
  std::ostringstream unseen;
  row.check = examine_one(
      options,
      [&](const CheckOptions& one, Target& target, RunResult& run, std::ostream& /*log*/) {
        const Stopwatch watch;
        other_logic = why_other_logic(target, design, one.max_flips);
        if (!other_logic.empty()) return;
        check_and_prove(one, yosys, target, run, row.proof, watch);
        if (!bindings.empty() && run.verdict() != Verdict::error)
          save_binding(target, bindings / (job.file_name() + ".toml"));
      },
      unseen);
  row.check.label = design.label;
  if (row.proof) row.proof->label = design.label;
  if (row.check.complete() && row.proof) row.command = shell_line(design_command(options, "prove"));
  if (row.check.full_check) row.command = row.check.full_check->command;

  const bool is_meant =
      design.evidence <= Evidence::pair || (design.sure && design.evidence != Evidence::only_pair);
  if (other_logic.empty() && row.verdict() == Verdict::error && !is_meant && !row.held &&
      !interrupted())
    other_logic =
        "no name says that it is a code, and it gets no verdict; to see why: " + row.command;
  return other_logic.empty() ? Scan{{row}} : Scan{{}, {{design.label, other_logic}}};
}

}  // namespace eccsim
