#include "report/scan_text.hpp"

#include <fmt/ranges.h>

#include <set>

#include "report/text.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

std::string check_word(const RunResult& run) {
  if (run.verdict() != Verdict::pass) return run.verdict() == Verdict::fail ? "FAIL" : "none";
  return run.complete() ? "pass" : (run.sampled_pass() ? "sampled" : "partial");
}

std::string proof_word(const std::optional<RunResult>& run) {
  if (!run) return "-";
  if (run->verdict() == Verdict::pass && !run->complete()) return "partial";
  return std::string(name_of(static_cast<Standing>(run->verdict())));
}

std::string obstacle_in(const RunResult& run) {
  for (const Claim& claim : run.proof->claims) {
    if (claim.status == Standing::unknown)
      return fmt::format("{}, {}: {}", claim.design, claim.name, claim.reason);
  }
  return run.error;
}

std::string indented(const std::string& text) {
  return "  " + replace_all(printable(text), "\n", "\n  ") + '\n';
}

// One mistake fails most suites, so each kind of failure is reported once.
std::string failures_text(const ScanRow& row, bool colour) {
  const RunResult& run = row.check.verdict() == Verdict::fail ? row.check : *row.proof;
  std::set<std::pair<std::string, Cause>> told;
  std::string text;
  for (const Told& each : failures_of(run)) {
    if (told.emplace(each.failure->design, each.failure->cause).second)
      text += failure_text(each, colour);
  }
  for (const std::string& note : run.all_notes()) text += printable("note: " + note + '\n');
  return text;
}

}  // namespace

Table scan_table(const Scan& scan) {
  Table table = {{"design", "code", "promise", "check", "prove"}};
  for (const ScanRow& row : scan.rows) {
    const auto card = std::ranges::find(row.check.cards, false, &Card::blank);
    const bool known = card != row.check.cards.end() && row.verdict() != Verdict::error;
    table.push_back({row.check.label, known ? card->shape : "-", known ? card->promise : "",
                     check_word(row.check), proof_word(row.proof)});
  }
  return table;
}

std::string shortfall_of(const ScanRow& row) {
  if (row.verdict() == Verdict::error)
    return "no verdict: " + (row.check.error.empty() ? "nothing was checked" : row.check.error);
  std::vector<std::string> reasons = row.check.caveats();
  for (const std::string& caveat : row.proof ? row.proof->caveats() : std::vector<std::string>()) {
    if (std::ranges::count(reasons, caveat) == 0) reasons.push_back(caveat);
  }
  if (row.proof && row.proof->verdict() == Verdict::error)
    reasons.push_back("not proved: " + obstacle_in(*row.proof));
  if (!row.check.error.empty()) reasons.push_back(row.check.error);
  return fmt::format("{}", fmt::join(reasons, "; "));
}

std::string scan_text(const Scan& scan, bool colour) {
  std::string text = scan.rows.empty() ? "" : aligned(scan_table(scan), colour);
  const auto heading = [](const ScanRow& row) {
    return printable(fmt::format("\n{}  {}\n", row.check.label, fmt::join(row.places, ", ")));
  };
  for (const ScanRow& row : scan.rows) {
    if (row.verdict() == Verdict::fail) text += heading(row) + failures_text(row, colour);
  }
  for (const ScanRow& row : scan.rows) {
    const std::string shortfall = row.verdict() == Verdict::fail ? "" : shortfall_of(row);
    if (!shortfall.empty())
      text += heading(row) + indented(shortfall) + indented("go on with: " + row.command);
  }
  if (!text.empty()) text += '\n';
  for (const auto& [label, reason] : scan.asides)
    text += printable(fmt::format("left out {}: {}\n", label, reason));
  for (const std::string& note : scan.notes) text += printable("note: " + note + '\n');
  const Status tone = scan.verdict() != Verdict::pass
                          ? Status::fail
                          : (scan.complete() ? Status::pass : Status::sampled);
  return text + painted(printable(scan.verdict_line()), tone, colour) + '\n';
}

}  // namespace eccsim
