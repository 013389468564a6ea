// One design of a scan: it is built and learned once, then checked, then proved.
#include <sstream>

#include "app/finding.hpp"
#include "app/scan/scan.hpp"
#include "import/tools/cache.hpp"
#include "result/json.hpp"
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

std::string binding_of(const Target& target) {
  const Family& family = target.family();
  Plan plan = target.plan(family);
  if (!plan.binding) return {};
  plan.binding->settings[family.code_key] = plan.code;
  return to_toml(*plan.binding, family.schema,
                 "What the ports are for and what the code is, as eccsim learned it.");
}

void note_widths(const dut::Module& module, Attempt& attempt) {
  for (const dut::Port& port : module.inputs) attempt.input_widths.push_back(port.width);
  for (const dut::Port& port : module.outputs) attempt.output_widths.push_back(port.width);
}

// With the waveforms and drafts that the outcome names, so that it does not outlive them.
void keep(const std::string& key, std::vector<fs::path> files, const fs::path& out,
          const Attempt& attempt) {
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(out, ignored)) files.push_back(entry.path());
  std::erase_if(files, [&](const fs::path& file) { return !fs::is_regular_file(file, ignored); });
  try {
    rtl::Cache().keep(key, files, to_json(attempt));
  } catch (const Error&) {
    return;  // a full cache costs only time
  }
}

// Why the modules get no row, if learning shows them to be other logic. Defaults that differ would
// be another reason for that, which the row reports.
std::string why_other_logic(const Target& target, const Found& design,
                            std::optional<int> max_flips) {
  using learn::Refusal;
  const learn::Result<Plan>& plan = target.learned(max_flips);
  if (plan || !target.doubts().differing.empty()) return {};
  if (plan.is(Refusal::Kind::no_code)) return "no error-control code, as " + plan.refusal().reason;
  return plan.is(Refusal::Kind::streamed) && !design.sure
             ? "it takes its words a piece at a time, and no name says ECC"
             : "";
}

// The check gets at most half of the time that learning has left, and the proof the rest.
void check_and_prove(CheckOptions options, const std::optional<rtl::Yosys>& yosys, Target& target,
                     RunResult& run, std::optional<RunResult>& proof) {
  std::ostringstream unseen;
  RunResult proving = run;
  const Stopwatch watch;
  const auto time_left = [&, time = options.settings.time.value()] {
    return time == Seconds{0}
               ? time
               : std::max(time - target.learning_time() - watch.elapsed(), Seconds{kPollInterval});
  };
  options.settings.time = yosys ? time_left() / 2 : time_left();
  const Seconds least_to_prove = *options.settings.time;
  check_target(options, target, run, unseen);
  if (!yosys || run.verdict() == Verdict::error || interrupted()) return;
  options.settings.time = std::max(least_to_prove, time_left());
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
  append(target.rtl.parameters, job.design.parameters.settings);
  target.binding = job.binding;
  target.save_binding.clear();
  target.out = options.settings.out /= job.file_name();
  options.settings.shard = {};
  options.require_complete = false;
  options.reports = {};
  return options;
}

ScanRow row_for(const ScanJob& job, const CheckOptions& options, const std::string& error) {
  ScanRow row{.check = blank_run(options),
              .core = job.design.family,
              .command = shell_line(design_command(options, "check")),
              .held = !job.binding.empty(),
              .parameters = job.design.parameters.settings};
  row.check.label = job.design.label;
  row.check.error = error;
  const Family& family = family_named(job.design.family);
  std::vector<std::string> tables = family.schema.tables;
  for (const dut::Interface& module : family.user_modules) tables.push_back(module.module);
  for (const std::string& table : job.gone.empty() ? tables : std::vector<std::string>()) {
    const auto part = job.design.parts.find(table);
    if (part == job.design.parts.end() || std::ranges::count(row.modules, part->second.name) > 0)
      continue;
    row.modules.push_back(part->second.name);
    row.places.push_back(part->second.place());
  }
  if (!job.gone.empty()) row.modules = {job.gone}, row.places = {job.binding.string()};
  return row;
}

Attempt attempt_at(const ScanJob& job, const CheckOptions& options,
                   const std::optional<rtl::Yosys>& yosys, const std::string& key) {
  const Found& design = job.design;
  Attempt attempt{.row = row_for(job, options, ""), .is_last = true};
  ScanRow& row = attempt.row;
  if (!job.gone.empty()) {
    row.check.suites = {gone_suite(job)};
    return attempt;
  }
  std::vector<fs::path> inputs;  // empty unless the outcome follows from them alone
  const auto examine = [&](const CheckOptions& one, Target& target, RunResult& run,
                           std::ostream& /*log*/) {
    if (!target.reads_files()) inputs = target.inputs();
    if (job.is_lone_side()) note_widths(*target.module(design.parts.begin()->second.name), attempt);
    // Essential frames and the waveforms of failures may overrun --time, but not without end.
    const Seconds time = one.settings.time.value();
    const Deadline deadline(
        time == Seconds{0} ? time : std::max(time, kLeastTimeToLearn) + kLeastTimeToLearn,
        "it did not end in its time; --time gives it more");
    row.core = target.family().name;
    attempt.is_last = false;
    try {
      attempt.other_logic = why_other_logic(target, design, one.max_flips);
    } catch (const Interruption&) {
      attempt.is_last = true;
      throw;
    }
    if (!attempt.other_logic.empty()) return;
    row.provable = target.family().provable;
    check_and_prove(one, row.provable ? yosys : std::nullopt, target, run, row.proof);
    if (run.verdict() != Verdict::error) attempt.binding = binding_of(target);
  };
  std::ostringstream unseen;
  row.check = examine_one(options, examine, unseen);
  row.check.label = design.label;
  if (row.proof) row.proof->label = design.label;
  if (row.check.complete() && row.proof) row.command = shell_line(design_command(options, "prove"));
  if (row.check.full_check) row.command = row.check.full_check->command;
  if (!key.empty() && !inputs.empty() && !interrupted())
    keep(key, inputs, options.settings.out, attempt);
  return attempt;
}

}  // namespace eccsim
