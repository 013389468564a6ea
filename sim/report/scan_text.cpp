#include "report/scan_text.hpp"

#include <fmt/ranges.h>

#include <array>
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

std::string line_of(const Aside& aside) {
  const std::string place = aside.line == 0 ? "" : fmt::format(" ({})", aside.place());
  return printable(fmt::format("left out {}: {}{}\n", aside.label, reason_of(aside), place));
}

// Those that the reader should act on.
std::string notable_asides(const Scan& scan) {
  constexpr int kMostOfAKind = 8;
  std::map<Aside::Kind, int> shown;
  std::string text;
  for (const Aside& aside : scan.asides) {
    const bool is_notable = aside.is_gap() || aside.kind == Aside::Kind::holder;
    if (!aside.waiver.empty() || (is_notable && ++shown[aside.kind] <= kMostOfAKind))
      text += line_of(aside);
  }
  return text;
}

// Empty if there is nothing to say of it.
std::string row_text(const ScanRow& row, bool colour, bool verbose) {
  const bool fails = row.verdict() == Verdict::fail;
  const std::string shortfall = fails ? "" : shortfall_of(row);
  std::string text = fails ? failures_text(row, colour) : "";
  if (!shortfall.empty()) text += indented(shortfall);
  for (const std::string& note : row.notes(verbose)) text += indented("note: " + note);
  if (!shortfall.empty() && !row.command.empty()) text += indented("go on with: " + row.command);
  if (!row.waiver.empty()) text += indented("waived: " + row.waiver);
  if (text.empty()) return text;
  return printable(fmt::format("\n{}  {}\n", row.check.label, fmt::join(row.places, ", "))) + text;
}

}  // namespace

// One mistake fails most suites.
std::string failures_text(const ScanRow& row, bool colour) {
  std::set<std::pair<std::string, Cause>> told;
  std::string text;
  for (const Told& each : failures_of(row.failing_run())) {
    if (told.emplace(each.failure->design, each.failure->cause).second)
      text += failure_text(each, colour);
  }
  return text;
}

std::string reason_of(const Aside& aside) {
  return aside.reason + (aside.waiver.empty() ? "" : "; waived: " + aside.waiver);
}

std::string left_out_list(const Scan& scan) {
  std::string text;
  for (const Aside& aside : scan.asides) text += line_of(aside);
  return text;
}

std::string left_out_counts(const Scan& scan) {
  // For one and for several, in the order of Aside::Kind.
  constexpr std::array<std::array<const char*, 2>, 9> kWords = {
      {{"not read", "not read"},
       {"undecided", "undecided"},
       {"testbench", "testbenches"},
       {"copy", "copies"},
       {"part of a design", "parts of designs"},
       {"holder of a code", "holders of codes"},
       {"that shows no code", "that show no code"},
       {"with other ports", "with other ports"},
       {"without an XOR", "without an XOR"}}};
  std::map<Aside::Kind, std::uint64_t> counts;
  for (const Aside& aside : scan.asides) ++counts[aside.kind];
  std::vector<std::string> clauses;
  clauses.reserve(counts.size());
  for (const auto& [kind, count] : counts)
    clauses.push_back(grouped(count) + ' ' +
                      kWords.at(static_cast<std::size_t>(kind)).at(count == 1 ? 0 : 1));
  if (clauses.empty()) return {};
  return fmt::format("without a row: {}; --verbose lists each\n", fmt::join(clauses, ", "));
}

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

std::string scan_text(const Scan& scan, bool colour, bool verbose) {
  std::string text = scan.rows.empty() ? "" : aligned(scan_table(scan), colour);
  for (const bool failing : {true, false}) {
    for (const ScanRow& row : scan.rows) {
      if ((row.verdict() == Verdict::fail) == failing) text += row_text(row, colour, verbose);
    }
  }
  if (!text.empty()) text += '\n';
  text += verbose ? left_out_list(scan) : notable_asides(scan) + left_out_counts(scan);
  if (const auto cached = std::ranges::count(scan.rows, true, &ScanRow::cached); cached > 0)
    text += fmt::format("from the cache, as nothing in them has changed: {} of {}\n", cached,
                        counted(scan.rows.size(), "row"));
  for (const std::string& note : scan.notes) text += printable("note: " + note + '\n');
  const Status tone = scan.verdict() != Verdict::pass
                          ? Status::fail
                          : (scan.complete() ? Status::pass : Status::sampled);
  return text + painted(printable(scan.verdict_line()), tone, colour) + '\n';
}

}  // namespace eccsim
