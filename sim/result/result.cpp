#include "result/result.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace eccsim {
namespace {

template <class Key>
void add_counts(std::map<Key, std::uint64_t>& sum, const std::map<Key, std::uint64_t>& more) {
  for (const auto& [key, count] : more) sum[key] += count;
}

std::vector<std::string> titles_with(const RunResult& run, Status status) {
  std::vector<std::string> titles;
  for (const SuiteResult& suite : run.suites) {
    if (suite.status() == status) titles.push_back(suite.title());
  }
  return titles;
}

Tally run_tally(const RunResult& run) {
  Tally total;
  for (const SuiteResult& suite : run.suites) total.add(suite.tally());
  return total;
}

std::string proof_line(const RunResult& run) {
  constexpr std::array kHeads = {"PROVED", "REFUTED", "UNKNOWN"};
  const auto pairs = run.proof->summaries();
  const Standing status = run.proof->status();
  std::vector<std::string> clauses = run.caveats();
  std::string head = kHeads.at(exit_code(run.verdict()));
  if (run.verdict() == Verdict::pass && !clauses.empty()) head += " (partial)";
  std::erase_if(clauses, [&](const std::string& clause) {
    return run.error.find(clause) != std::string::npos;
  });
  clauses.insert(
      clauses.begin(),
      status == Standing::proved && pairs.size() > 1
          ? fmt::format("{} of {}", counted(run.proof->claims.size(), "claim"),
                        counted(pairs.size(), "design"))
          : std::ranges::find(pairs, status, &std::pair<Standing, std::string>::first)->second);
  if (!run.error.empty()) clauses.insert(clauses.begin(), run.error);
  return fmt::format("{}  {}", head, fmt::join(clauses, "; "));
}

std::string upset_line(const RunResult& run) {
  const Upsets& upsets = *run.upsets;
  const std::string all = counted(upsets.tried(), "flip-flop");
  std::vector<std::string> clauses = run.caveats();
  std::erase_if(clauses, [&](const std::string& clause) {
    return run.error.find(clause) != std::string::npos;
  });
  if (!run.error.empty()) clauses.insert(clauses.begin(), run.error);
  std::string head = "UNSETTLED";
  std::string gist = fmt::format("none of {} was found unsafe", all);
  if (upsets.unsafe() > 0) {
    head = "UNSAFE";
    gist = fmt::format("{} of {} can give a wrong or spurious result", upsets.unsafe(), all);
  } else if (run.safe()) {
    head = run.complete() ? "SAFE" : "SAFE (partial)";
    gist = upsets.tried() == 0 ? "the design has no registers"
                               : fmt::format("none of {} gives a wrong or spurious result", all);
  }
  clauses.insert(clauses.begin(), gist);
  return fmt::format("{}  {}", head, fmt::join(clauses, "; "));
}

std::string upset_line(const Sweep& sweep) {
  std::map<std::string, int> counts;
  for (const RunResult& run : sweep.runs) ++counts[run.standing()];
  std::vector<std::string> clauses;
  clauses.reserve(counts.size());
  for (const auto& [standing, count] : counts)
    clauses.push_back(fmt::format("{} {}", count, standing));
  std::string head = sweep.complete() ? "SAFE" : "SAFE (partial)";
  if (counts["safe"] < std::ssize(sweep.runs) || !sweep.error.empty()) head = "UNSETTLED";
  if (counts.contains("unsafe")) head = "UNSAFE";
  if (counts.contains("refuted")) head = "REFUTED";
  return fmt::format("{}  {}: {}{}", head, counted(sweep.runs.size(), "run"),
                     fmt::join(clauses, ", "), sweep.error.empty() ? "" : "; " + sweep.error);
}

Verdict upset_verdict(const RunResult& run) {
  const Upsets& upsets = *run.upsets;
  if (upsets.require_safe && upsets.unsafe() > 0) return Verdict::fail;
  const bool idle = upsets.modules.empty() || (upsets.tried() == 0 && upsets.flip_flops() > 0);
  return !run.error.empty() || idle || (upsets.require_safe && !run.safe()) ? Verdict::error
                                                                            : Verdict::pass;
}

}  // namespace

void Tally::add(const Tally& other) {
  frames += other.frames;
  failures += other.failures;
  add_counts(causes, other.causes);
  add_counts(latencies, other.latencies);
  add_counts(flips, other.flips);
  positions |= other.positions;
  failed_positions |= other.failed_positions;
  rejected += other.rejected;
  wrong += other.wrong;
}

void PartResult::add(const PartResult& other) {
  tally.add(other.tally);
  seconds += other.seconds;
  outputs.insert(outputs.end(), other.outputs.begin(), other.outputs.end());
  for (const CaseResult& each : other.cases) {
    const auto known = std::ranges::find(cases, each.frame, &CaseResult::frame);
    if (known == cases.end()) {
      cases.push_back(each);
    } else if (each.ran) {
      *known = each;
    }
  }
  if (other.first_failure &&
      (!first_failure || other.first_failure->frame < first_failure->frame)) {
    first_failure = other.first_failure;
  }
}

Tally SuiteResult::tally() const {
  Tally total;
  for (const PartResult& part : parts) {
    if (!part.advisory) total.add(part.tally);
  }
  return total;
}

std::uint64_t SuiteResult::planned() const {
  std::uint64_t total = 0;
  for (const PartResult& part : parts) total += part.advisory ? 0 : part.planned;
  return total;
}

double SuiteResult::seconds() const {
  double total = 0;
  for (const PartResult& part : parts) total += part.seconds;
  return total;
}

Status SuiteResult::status() const {
  const Tally total = tally();
  if (total.failures > 0) return Status::fail;
  if (interrupted) return Status::interrupted;
  if (total.frames == 0) return Status::skipped;
  return total.frames < planned() ? Status::sampled : Status::pass;
}

std::vector<const PartResult*> SuiteResult::first_failures() const {
  std::vector<const PartResult*> failed;
  for (const PartResult& part : parts) {
    if (!part.advisory && part.first_failure) failed.push_back(&part);
  }
  std::ranges::stable_sort(failed, {}, [](const PartResult* p) { return p->first_failure->frame; });
  std::vector<const PartResult*> firsts;
  for (const PartResult* part : failed) {
    const auto same_design = [&](const PartResult* other) {
      return other->first_failure->design == part->first_failure->design;
    };
    if (std::ranges::none_of(firsts, same_design)) firsts.push_back(part);
  }
  return firsts;
}

int ScoreCard::earned() const {
  int total = 0;
  for (const ScoreItem& item : items) total += item.earned.value_or(0);
  return total;
}

int ScoreCard::points() const {
  int total = 0;
  for (const ScoreItem& item : items) total += item.points;
  return total;
}

bool ScoreCard::judged_whole() const {
  return std::ranges::all_of(items, [](const ScoreItem& item) { return item.earned.has_value(); });
}

Verdict RunResult::verdict() const {
  if (doubted) return Verdict::error;
  if (proof && proof->status() == Standing::refuted) return Verdict::fail;
  if (upsets) return upset_verdict(*this);
  if (proof)
    return error.empty() && proof->status() == Standing::proved ? Verdict::pass : Verdict::error;
  const Tally total = run_tally(*this);
  if (total.failures > 0) return Verdict::fail;
  return error.empty() && total.frames > 0 ? Verdict::pass : Verdict::error;
}

bool RunResult::complete() const {
  const bool open = proof && (!upsets || upsets->modules.empty()) &&
                    std::ranges::count(proof->claims, Standing::unknown, &Claim::status) > 0;
  return error.empty() && caveats().empty() && !open;
}

std::optional<bool> RunResult::safe() const {
  if (upsets && upsets->unsafe() > 0) return false;
  if (upsets && error.empty() && upsets->all_proved()) return true;
  return std::nullopt;
}

std::string RunResult::standing() const {
  if (!proof) return std::string(name_of(verdict()));
  if (!upsets || upsets->modules.empty())
    return std::string(name_of(static_cast<Standing>(verdict())));
  if (!safe()) return "unsettled";
  return safe() == true ? "safe" : "unsafe";
}

bool RunResult::sampled_pass() const {
  return verdict() == Verdict::pass && !titles_with(*this, Status::sampled).empty();
}

void RunResult::add(RunResult more) {
  std::ranges::move(more.suites, std::back_inserter(suites));
  for (std::size_t i = 0; i < cards.size(); ++i) {
    if (cards[i].blank()) cards[i] = std::move(more.cards.at(i));
  }
  const auto add_new = [](std::vector<std::string>& lines, const std::vector<std::string>& others) {
    for (const std::string& line : others) {
      if (std::ranges::count(lines, line) == 0) lines.push_back(line);
    }
  };
  add_new(unchecked, more.unchecked);
  add_new(notes, more.notes);
  fingerprint += more.fingerprint;
  design_output += more.design_output;
  if (!more.full_check) return;
  if (full_check)
    more.full_check = {full_check->command, full_check->seconds + more.full_check->seconds};
  full_check = more.full_check;
}

void RunResult::require_complete() {
  if (verdict() != Verdict::pass || caveats().empty()) return;
  error =
      fmt::format("no failure, but --require-complete is not met; {}", fmt::join(caveats(), "; "));
}

std::vector<std::string> RunResult::caveats() const {
  std::vector<std::string> caveats;
  if (shard.count > 1) caveats.push_back(fmt::format("shard {}/{} only", shard.index, shard.count));
  for (const Status status : {Status::sampled, Status::interrupted, Status::skipped}) {
    const auto titles = titles_with(*this, status);
    if (titles.empty()) continue;
    caveats.push_back(fmt::format("{}: {}", name_of(status), fmt::join(titles, ", ")));
  }
  if (upsets) append(caveats, upsets->caveats());
  if (!unchecked.empty())
    caveats.push_back(fmt::format("not checked: {}", fmt::join(unchecked, ", ")));
  return caveats;
}

std::vector<std::string> RunResult::all_notes() const {
  std::vector<std::string> all;
  for (const SuiteResult& suite : suites) {
    for (const PartResult& part : suite.parts) {
      if (!part.advisory || part.tally.failures == 0) continue;
      all.push_back(fmt::format("{} {}; that is legal without --strict", part.design,
                                part.trait == "pipelined"
                                    ? "is not pipelined"
                                    : "needs its input held from start until done"));
    }
  }
  for (const std::string& note : notes) {
    if (std::ranges::count(all, note) == 0) all.push_back(note);
  }
  return all;
}

std::string RunResult::verdict_line() const {
  if (upsets && !upsets->modules.empty()) return upset_line(*this);
  if (proof && !proof->claims.empty() && !doubted && (!upsets || verdict() == Verdict::fail))
    return proof_line(*this);
  const Tally total = run_tally(*this);
  std::vector<std::string> clauses = caveats();
  std::string head;
  switch (verdict()) {
    case Verdict::pass:
      head = "PASS";
      if (!clauses.empty()) {
        head += sampled_pass() ? " (sampled)" : " (partial)";
      }
      head += fmt::format(": {}, no failure", counted(total.frames, "frame"));
      break;
    case Verdict::fail:
      head = fmt::format("FAIL: {} of {} failed, in {}", grouped(total.failures),
                         counted(total.frames, "frame"),
                         fmt::join(titles_with(*this, Status::fail), ", "));
      if (!error.empty()) clauses.push_back(error);
      break;
    case Verdict::error:
      head = "ERROR: " + (error.empty() ? "nothing was checked" : error);
      if (doubted) clauses.clear();  // they would run on from the command that it advises
      std::erase_if(clauses, [&](const std::string& clause) {
        return error.find(clause) != std::string::npos;
      });
      break;
  }
  clauses.insert(clauses.begin(), head);
  return fmt::format("{}", fmt::join(clauses, "; "));
}

Verdict Sweep::verdict() const {
  if (std::ranges::count(runs, Verdict::fail, &RunResult::verdict) > 0) return Verdict::fail;
  const bool all_pass =
      std::ranges::count(runs, Verdict::pass, &RunResult::verdict) == std::ssize(runs);
  return all_pass && error.empty() && !runs.empty() ? Verdict::pass : Verdict::error;
}

bool Sweep::complete() const {
  return error.empty() &&
         std::ranges::all_of(runs, [](const RunResult& run) { return run.complete(); });
}

std::string Sweep::verdict_line() const {
  const Verdict whole = verdict();
  std::vector<std::string> labels;
  for (const RunResult& run : runs) {
    if (run.verdict() == whole && (whole != Verdict::pass || !run.caveats().empty()))
      labels.push_back(run.label);
  }
  const std::size_t count = labels.size();
  const std::string all = counted(runs.size(), "run");
  const std::string named = first_few(labels) + (error.empty() ? "" : "; " + error);
  if (!runs.empty() && runs[0].upsets) return upset_line(*this);
  if (!runs.empty() && runs[0].proof) {
    if (whole == Verdict::pass)
      return count == 0 ? "PROVED  " + all
                        : fmt::format("PROVED (partial)  {}; not complete: {}", all, named);
    return fmt::format("{}  {} of {}: {}", whole == Verdict::fail ? "REFUTED" : "UNKNOWN", count,
                       all, named);
  }
  if (whole == Verdict::fail) return fmt::format("FAIL: {} of {} failed: {}", count, all, named);
  if (whole == Verdict::error)
    return count == 0 ? "ERROR: " + error
                      : fmt::format("ERROR: {} of {} gave no verdict: {}", count, all, named);
  return count == 0 ? fmt::format("PASS: {}, no failure", all)
                    : fmt::format("PASS (partial): {}, no failure; not complete: {}", all, named);
}

std::string_view name_of(Status status) {
  constexpr std::array kNames = {"pass", "fail", "sampled", "interrupted", "skipped"};
  return kNames.at(static_cast<std::size_t>(status));
}

std::string_view name_of(Verdict verdict) {
  constexpr std::array kNames = {"pass", "fail", "error"};
  return kNames.at(static_cast<std::size_t>(verdict));
}

}  // namespace eccsim
