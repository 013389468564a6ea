// A waiver keeps a failure, or a gap, out of the exit code. It hides nothing.
#include <fmt/ranges.h>
#include <fnmatch.h>

#include "app/scan/scan.hpp"

namespace eccsim {
namespace {

constexpr const char* kProofSuite = "proof";

bool fits(const std::string& glob, const std::string& name) {
  return !name.empty() && fnmatch(glob.c_str(), name.c_str(), 0) == 0;
}

bool is_for(const Waiver& waiver, const ScanRow& row) {
  return fits(waiver.module, row.check.label) ||
         std::ranges::any_of(row.modules,
                             [&](const std::string& name) { return fits(waiver.module, name); });
}

bool is_for(const Waiver& waiver, const Aside& aside) {
  return fits(waiver.module, aside.label) || fits(waiver.module, aside.module);
}

bool takes(const Waiver& waiver, const std::string& core, const std::string& suite) {
  return !suite.empty() && (fits(waiver.suite, suite) || fits(waiver.suite, core + '/' + suite));
}

// The suites that fail, or else those that fall short. An empty name is for what lies in none.
std::vector<std::string> shortcomings_of(const ScanRow& row) {
  const bool fails = row.verdict() == Verdict::fail;
  if (row.verdict() == Verdict::error) return {""};
  std::vector<std::string> suites;
  for (const SuiteResult& suite : row.check.suites) {
    if (fails ? suite.status() == Status::fail : suite.status() != Status::pass)
      suites.push_back(suite.name);
  }
  if (fails) return suites.empty() ? std::vector<std::string>{kProofSuite} : suites;
  if (!row.check.unchecked.empty() || !row.check.error.empty()) suites.emplace_back();
  if (row.lacks_proof()) suites.emplace_back(kProofSuite);
  return suites;
}

// The reasons, if the waivers cover all that the row lacks.
std::string waiver_of(const ScanRow& row, const std::vector<Waiver>& waivers,
                      std::set<const Waiver*>& used) {
  std::set<const Waiver*> needed;
  for (const std::string& suite : shortcomings_of(row)) {
    const auto waiver = std::ranges::find_if(waivers, [&](const Waiver& each) {
      return is_for(each, row) && (each.suite.empty() || takes(each, row.core, suite));
    });
    if (waiver == waivers.end()) return {};
    needed.insert(&*waiver);
  }
  std::vector<std::string> reasons;
  for (const Waiver* waiver : needed) {
    if (std::ranges::count(reasons, waiver->reason) == 0) reasons.push_back(waiver->reason);
    used.insert(waiver);
  }
  return fmt::format("{}", fmt::join(reasons, "; "));
}

void refuse_stray_suite(const Waiver& waiver, const Scan& scan) {
  std::set<std::string> suites;
  for (const ScanRow& row : scan.rows) {
    if (!is_for(waiver, row)) continue;
    std::vector<std::string> own = {kProofSuite};
    for (const SuiteResult& suite : row.check.suites) own.push_back(suite.name);
    for (const std::string& suite : own) {
      if (takes(waiver, row.core, suite)) return;
      suites.insert(suite);
    }
  }
  throw Error("{}: the waiver matches nothing, as {} has no suite '{}'{}{}", waiver.place,
              waiver.module, waiver.suite, suites.empty() ? "" : "; choose from ",
              fmt::join(suites, ", "));
}

}  // namespace

void refuse_stray_waivers(const std::vector<Waiver>& waivers, const dut::Sources& sources,
                          const std::vector<ScanJob>& jobs, const Scan& scan) {
  for (const Waiver& waiver : waivers) {
    const auto is_meant = [&](const std::string& name) { return fits(waiver.module, name); };
    const auto is_its_job = [&](const ScanJob& job) {
      return is_meant(job.design.label) || is_meant(job.gone);
    };
    if (std::ranges::none_of(sources.definitions, is_meant, &dut::Definition::name) &&
        std::ranges::none_of(jobs, is_its_job) &&
        std::ranges::none_of(scan.asides, is_meant, &Aside::label))
      throw Error("{}: the waiver matches nothing: there is no module '{}'", waiver.place,
                  waiver.module);
  }
}

void apply_waivers(const std::vector<Waiver>& waivers, Scan& scan) {
  std::set<const Waiver*> used;
  for (ScanRow& row : scan.rows) row.waiver = waiver_of(row, waivers, used);
  for (Aside& aside : scan.asides) {
    const auto waiver = std::ranges::find_if(
        waivers, [&](const Waiver& each) { return each.suite.empty() && is_for(each, aside); });
    if (waiver == waivers.end() || (!aside.is_gap() && aside.kind != Aside::Kind::holder)) continue;
    aside.waiver = waiver->reason;
    used.insert(&*waiver);
  }
  // A shard sees only some of the designs.
  for (const Waiver& waiver : waivers) {
    if (used.contains(&waiver) || scan.shard.count > 1) continue;
    if (!waiver.suite.empty()) refuse_stray_suite(waiver, scan);
    scan.notes.push_back(fmt::format("{}: the waiver of {} waives nothing in this scan",
                                     waiver.place, waiver.module));
  }
}

}  // namespace eccsim
