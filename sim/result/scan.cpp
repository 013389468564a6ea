#include "result/scan.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>

#include "support/text.hpp"

namespace eccsim {
namespace {

// "2 of 5 designs failed: a, b", or nothing if there is no such row.
std::string share_of_rows(const Scan& scan, std::string_view what,
                          const std::function<bool(const ScanRow&)>& test) {
  std::vector<std::string> labels;
  for (const ScanRow& row : scan.rows) {
    if (row.waiver.empty() && test(row)) labels.push_back(row.check.label);
  }
  return labels.empty() ? ""
                        : fmt::format("{} of {} {}: {}", labels.size(),
                                      counted(scan.rows.size(), "design"), what, first_few(labels));
}

std::string asides_of(const Scan& scan, Aside::Kind kind, std::string_view what) {
  std::vector<std::string> labels;
  for (const Aside& aside : scan.asides) {
    if (aside.kind == kind && aside.waiver.empty())
      labels.push_back(aside.module.empty() ? aside.label : aside.module);
  }
  return labels.empty() ? "" : fmt::format("{}: {}", what, first_few(labels));
}

std::string waived_in(const Scan& scan) {
  std::vector<std::string> labels;
  for (const ScanRow& row : scan.rows) {
    if (!row.waiver.empty()) labels.push_back(row.check.label);
  }
  for (const Aside& aside : scan.asides) {
    if (!aside.waiver.empty()) labels.push_back(aside.label);
  }
  return labels.empty() ? "" : "waived: " + first_few(labels);
}

std::string whole_pass(const std::vector<ScanRow>& rows) {
  std::vector<std::string> unproved;
  for (const ScanRow& row : rows) {
    if (!row.provable) unproved.push_back(row.check.label);
  }
  if (unproved.empty()) return counted(rows.size(), "design") + " checked and proved";
  return fmt::format("{} checked, and {} proved; only simulated: {}",
                     counted(rows.size(), "design"), rows.size() - unproved.size(),
                     first_few(unproved));
}

}  // namespace

Verdict ScanRow::verdict() const {
  return proof && proof->verdict() == Verdict::fail ? Verdict::fail : check.verdict();
}

bool ScanRow::lacks_proof() const { return provable && !(proof && proof->complete()); }

bool ScanRow::complete() const {
  return check.complete() && !lacks_proof() && verdict() != Verdict::error;
}

std::string ScanRow::verdict_line() const {
  if (check.verdict() != Verdict::pass || !provable) return check.verdict_line();
  if (verdict() == Verdict::fail) return proof->verdict_line();
  std::string line = check.verdict_line();
  if (!complete()) line = replace_all(line, "PASS:", "PASS (partial):");
  return line + "; " + (proof ? proof->verdict_line() : "not proved, as there is no Yosys");
}

const RunResult& ScanRow::failing_run() const {
  return check.verdict() != Verdict::fail && verdict() == Verdict::fail ? *proof : check;
}

std::vector<std::string> ScanRow::notes(bool all) const {
  std::vector<std::string> lines = check.all_notes();
  if (!proof) return lines;
  for (const std::string& note : proof->all_notes()) {
    if (std::ranges::count(lines, note) == 0) lines.push_back(note);
  }
  for (const std::string& line : proof->proof->assumed) {
    const auto ends_in = [&](const char* words) { return line.ends_with(words); };
    if (all || std::ranges::none_of(
                   std::array{Proof::kNoState, Proof::kAnyTraffic, Proof::kAnyMessages}, ends_in))
      lines.push_back("assumed of " + line);
  }
  return lines;
}

std::string Aside::place() const { return line == 0 ? file : fmt::format("{}:{}", file, line); }

std::string_view name_of(Aside::Kind kind) {
  constexpr std::array kNames = {"unreadable", "undecided", "testbench", "copy",  "part",
                                 "holder",     "no_code",   "ports",     "no_xor"};
  return kNames.at(static_cast<std::size_t>(kind));
}

Verdict Scan::verdict() const {
  const auto fails = [](const ScanRow& row) {
    return row.waiver.empty() && row.verdict() == Verdict::fail;
  };
  if (!refused && std::ranges::any_of(rows, fails)) return Verdict::fail;
  const auto slips = [&](const ScanRow& row) {
    return row.waiver.empty() &&
           ((row.held && row.verdict() == Verdict::error) || (require_complete && !row.complete()));
  };
  const bool any = std::ranges::any_of(rows, [](const ScanRow& row) {
    return row.verdict() == Verdict::pass || !row.waiver.empty();
  });
  const bool has_gap = shard.count > 1 || std::ranges::any_of(asides, [](const Aside& aside) {
                         return aside.is_gap() && aside.waiver.empty();
                       });
  return any && error.empty() && !(require_complete && has_gap) && std::ranges::none_of(rows, slips)
             ? Verdict::pass
             : Verdict::error;
}

bool Scan::complete() const {
  const auto is_whole = [](const ScanRow& row) { return row.complete() && row.waiver.empty(); };
  return error.empty() && shard.count == 1 && !rows.empty() &&
         std::ranges::all_of(rows, is_whole) && std::ranges::none_of(asides, &Aside::is_gap);
}

std::string Scan::verdict_line() const {
  if (refused) return "ERROR: " + error;
  const auto with = [](Verdict verdict) {
    return [verdict](const ScanRow& row) { return row.verdict() == verdict; };
  };
  std::vector<std::string> clauses = {
      share_of_rows(*this, "failed", with(Verdict::fail)),
      error,
      share_of_rows(*this, "got no verdict", with(Verdict::error)),
      share_of_rows(
          *this, "passed in part",
          [](const ScanRow& row) { return row.verdict() == Verdict::pass && !row.complete(); }),
      asides_of(*this, Aside::Kind::undecided, "undecided"),
      asides_of(*this, Aside::Kind::unreadable, "not read"),
      asides_of(*this, Aside::Kind::holder, "not checked"),
      waived_in(*this),
      shard.count > 1 ? fmt::format("shard {}/{} only", shard.index, shard.count) : ""};
  std::erase(clauses, "");
  const auto line = [&](std::string_view head, const std::string& first) {
    if (!first.empty()) clauses.insert(clauses.begin(), first);
    return fmt::format("{}: {}", head, fmt::join(clauses, "; "));
  };
  const Verdict whole = verdict();
  const char* const no_failure =
      std::ranges::any_of(rows, with(Verdict::fail)) ? "no failure without a waiver" : "no failure";
  if (whole == Verdict::fail) return line("FAIL", "");
  if (whole == Verdict::pass && complete()) return line("PASS", whole_pass(rows));
  if (whole == Verdict::pass) return line("PASS (partial)", no_failure);
  if (rows.empty()) return line("ERROR", error.empty() ? "found no ECC and no CRC" : "");
  return line("ERROR", require_complete
                           ? fmt::format("{}, but --require-complete is not met", no_failure)
                           : "");
}

void Scan::tidy() {
  std::ranges::stable_sort(rows, {}, [](const ScanRow& row) { return row.check.label; });
  std::set<std::string> listed;
  for (const ScanRow& row : rows) {
    for (std::size_t i = 0; i < row.modules.size(); ++i)
      listed.insert(row.modules[i] + row.places[i]);
  }
  std::ranges::stable_sort(asides, {}, &Aside::kind);
  std::erase_if(asides, [&](const Aside& aside) {
    return !listed.insert((aside.module.empty() ? aside.label : aside.module) + aside.place())
                .second;
  });
  std::ranges::stable_sort(
      asides, {}, [](const Aside& aside) { return std::tie(aside.label, aside.file, aside.line); });
}

}  // namespace eccsim
