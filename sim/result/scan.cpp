#include "result/scan.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "support/text.hpp"

namespace eccsim {
namespace {

// "2 of 5 designs failed: a, b", or nothing if there is no such row.
std::string share_of_rows(const Scan& scan, std::string_view what,
                          const std::function<bool(const ScanRow&)>& test) {
  constexpr std::size_t kMostNamed = 8;
  std::vector<std::string> labels;
  for (const ScanRow& row : scan.rows) {
    if (test(row)) labels.push_back(row.check.label);
  }
  const std::size_t count = labels.size();
  if (count > kMostNamed) labels.resize(kMostNamed + 1), labels.back() = "...";
  return count == 0 ? ""
                    : fmt::format("{} of {} {}: {}", count, counted(scan.rows.size(), "design"),
                                  what, fmt::join(labels, ", "));
}

}  // namespace

Verdict ScanRow::verdict() const {
  return proof && proof->verdict() == Verdict::fail ? Verdict::fail : check.verdict();
}

bool ScanRow::complete() const {
  return check.complete() && proof && proof->complete() && verdict() != Verdict::error;
}

std::string ScanRow::verdict_line() const {
  if (check.verdict() != Verdict::pass) return check.verdict_line();
  if (verdict() == Verdict::fail) return proof->verdict_line();
  std::string line = check.verdict_line();
  if (!complete()) line = replace_all(line, "PASS:", "PASS (partial):");
  return line + "; " + (proof ? proof->verdict_line() : "not proved, as there is no Yosys");
}

Verdict Scan::verdict() const {
  if (std::ranges::count(rows, Verdict::fail, &ScanRow::verdict) > 0) return Verdict::fail;
  const auto slips = [&](const ScanRow& row) {
    return (row.held && row.verdict() == Verdict::error) || (require_complete && !row.complete());
  };
  const bool any = std::ranges::count(rows, Verdict::pass, &ScanRow::verdict) > 0;
  const bool short_of_whole = require_complete && shard.count > 1;
  return any && error.empty() && !short_of_whole && std::ranges::none_of(rows, slips)
             ? Verdict::pass
             : Verdict::error;
}

bool Scan::complete() const {
  return error.empty() && shard.count == 1 && !rows.empty() &&
         std::ranges::all_of(rows, &ScanRow::complete);
}

std::string Scan::verdict_line() const {
  const auto with = [](Verdict verdict) {
    return [verdict](const ScanRow& row) { return row.verdict() == verdict; };
  };
  std::vector<std::string> clauses = {
      share_of_rows(*this, "failed", with(Verdict::fail)), error,
      share_of_rows(*this, "got no verdict", with(Verdict::error)),
      share_of_rows(
          *this, "passed in part",
          [](const ScanRow& row) { return row.verdict() == Verdict::pass && !row.complete(); }),
      shard.count > 1 ? fmt::format("shard {}/{} only", shard.index, shard.count) : ""};
  std::erase(clauses, "");
  const Verdict whole = verdict();
  if (whole == Verdict::fail) return fmt::format("FAIL: {}", fmt::join(clauses, "; "));
  if (whole == Verdict::pass && complete())
    return fmt::format("PASS: {} checked and proved", counted(rows.size(), "design"));
  if (whole == Verdict::pass)
    return fmt::format("PASS (partial): no failure; {}", fmt::join(clauses, "; "));
  if (rows.empty() && error.empty()) clauses.insert(clauses.begin(), "found no ECC and no CRC");
  if (require_complete && !rows.empty())
    clauses.insert(clauses.begin(), "no failure, but --require-complete is not met");
  return fmt::format("ERROR: {}", fmt::join(clauses, "; "));
}

void Scan::sort() {
  std::ranges::stable_sort(rows, {}, [](const ScanRow& row) { return row.check.label; });
  std::ranges::stable_sort(asides, {}, &Aside::label);
}

}  // namespace eccsim
