// What a scan may claim of each module. A failure stands only for a design that is meant to be a
// code: a name or a port says so, or it is a near miss of a real one.
#include <fmt/ranges.h>

#include "app/scan/scan.hpp"
#include "discover/relations.hpp"
#include "report/text.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

using dut::Definition;
using Kind = Aside::Kind;

struct Dismissal {
  Kind kind;
  std::string reason;
};

std::string key_of(const Definition& module) { return module.name + ' ' + module.place(); }

bool is_meant(const Found& design) {
  if (!design.is_pair() && !design.has_xor()) return false;
  return design.evidence <= Evidence::pair ||
         (design.sure && design.evidence != Evidence::only_pair);
}

// It fails by being no such code as it was taken for, and not by a wrong result.
bool shows_no_code(const ScanRow& row) {
  const auto failures = failures_of(row.failing_run());
  return row.verdict() == Verdict::fail && (std::ranges::all_of(row.check.cards, &Card::blank) ||
                                            std::ranges::all_of(failures, [](const Told& told) {
                                              return told.failure->cause == Cause::code ||
                                                     told.failure->cause == Cause::encoder;
                                            }));
}

// It is a code, and gives the right result on most frames. Other logic is wrong on half or more.
bool is_near_miss(const ScanRow& row) {
  constexpr std::uint64_t kFramesForEachFailure = 4;
  Tally total;
  for (const SuiteResult& suite : row.check.suites) total.add(suite.tally());
  return !shows_no_code(row) && total.failures * kFramesForEachFailure <= total.frames;
}

// The first line of why it has no pass.
std::string trouble_of(const ScanRow& row) {
  const auto failures = failures_of(row.failing_run());
  const bool fails = row.verdict() == Verdict::fail && !failures.empty();
  std::string line = split(fails ? failures[0].failure->message : row.check.error, '\n')[0];
  if (line.ends_with(':')) line.pop_back();
  return abridged(line);
}

// Why an attempt gives no row. Empty if it gives one.
std::optional<Dismissal> dismissal_of(const ScanJob& job, const std::vector<ScanJob>& jobs,
                                      bool holds_a_code) {
  const Found& design = job.design;
  const ScanRow& row = job.attempt->row;
  if (!job.attempt->other_logic.empty()) return {{Kind::no_code, job.attempt->other_logic}};
  const bool fails = row.verdict() == Verdict::fail;
  if (holds_a_code && !fails && !row.complete() && !row.held && !is_meant(design))
    return {{Kind::holder, job.is_settled() ? "it holds a code, and is itself checked only in part"
                                            : "it holds a code, and is itself not checked"}};
  if (row.held || row.verdict() == Verdict::pass || (job.is_settled() && !shows_no_code(row)))
    return {};
  // A helper may compute just some of the check bits.
  for (const std::size_t outer : design.is_pair() ? std::vector<std::size_t>() : design.part_of) {
    const ScanJob& whole = jobs[outer];
    if (whole.is_settled() && (!fails || whole.attempt->row.verdict() == Verdict::pass))
      return {{Kind::part,
               fmt::format("checked as a part of {}, and no code by itself", whole.design.label)}};
  }
  if (is_meant(design) || (fails && job.is_settled())) return {};
  if (!design.has_xor() && !fails) return {{Kind::no_code, "it has no XOR, and shows no code"}};
  // No command is advised, as one that names the modules would vouch for them, and so might fail
  // them.
  const auto& [table, module] = *design.parts.begin();
  return {{Kind::undecided,
           fmt::format("{}: {}. If it is a code, bind it with {}.module = \"{}\"; if not, waive it",
                       fails ? "it fails on a guess" : "no verdict", trouble_of(row), table,
                       module.name)}};
}

class Ledger {
public:
  Ledger(const dut::Sources& sources, const std::vector<ScanJob>& jobs, Scan& scan)
      : sources_(sources), jobs_(jobs), scan_(scan) {}

  std::vector<const ScanJob*> run() {
    for (const ScanJob& job : jobs_) {
      if (job.attempt && !job.sides.empty()) add_likely_pair(job);
      if (!job.is_settled()) continue;
      weigh_other_kinds(job);
      for (const auto& [table, part] : job.design.parts) {
        for (const Definition& user : sources_.users(part)) holders_.insert(key_of(user));
      }
    }
    for (const ScanJob& job : jobs_) {
      if (job.attempt && job.sides.empty() && !replaced_.contains(&job)) add_attempt(job);
      for (const auto& [table, part] : job.design.parts) {
        if (!job.design.behind.empty() && !job.attempt) continue;
        tried_[part.name].emplace(identity_of(sources_, part), &part);
        tried_places_.insert(key_of(part));
      }
    }
    for (const Definition& module : sources_.definitions) add_untried(module);
    for (const ScanJob* job : with_rows_) {
      for (const auto& [table, part] : job->design.parts) add_holders(part);
    }
    scan_.tidy();
    return with_rows_;
  }

private:
  void add(const Definition& module, Dismissal why, const std::string& label = "") {
    scan_.asides.push_back({label.empty() ? module.name : label, std::move(why.reason), why.kind,
                            module.name, module.file, module.line});
  }

  void add_row(const ScanJob& job, ScanRow row) {
    scan_.rows.push_back(std::move(row));
    with_rows_.push_back(&job);
  }

  void add_attempt(const ScanJob& job) {
    const auto dismissal =
        dismissal_of(job, jobs_, std::ranges::all_of(job.design.parts, [&](const auto& part) {
                       return holders_.contains(key_of(part.second));
                     }));
    if (!dismissal) return add_row(job, job.attempt->row);
    for (const auto& [table, part] : job.design.parts)
      add(part, *dismissal, job.design.is_pair() ? job.design.label : "");
  }

  // A failure yields only to a pass that leaves no port out.
  void weigh_other_kinds(const ScanJob& job) {
    const ScanRow& row = job.attempt->row;
    const bool is_whole = row.verdict() == Verdict::pass && row.check.unchecked.empty();
    for (const std::size_t earlier : job.design.behind) {
      if (jobs_[earlier].fails_on_a_guess()) replaced_.insert(is_whole ? &jobs_[earlier] : &job);
    }
  }

  // It is a guess, so it can pass but not fail.
  void add_likely_pair(const ScanJob& job) {
    ScanRow row = job.attempt->row;
    const auto passes = [&](std::size_t side) {
      return jobs_[side].is_settled() && jobs_[side].attempt->row.verdict() == Verdict::pass;
    };
    if (row.verdict() == Verdict::pass) {
      for (const std::size_t side : job.sides) {
        if (passes(side)) replaced_.insert(&jobs_[side]);
      }
    } else if (row.verdict() == Verdict::fail || !std::ranges::all_of(job.sides, passes)) {
      const std::string& other_logic = job.attempt->other_logic;
      row.check.error = fmt::format("only their widths say that these are a pair, and as one: {}",
                                    other_logic.empty() ? trouble_of(row) : other_logic);
      row.check.error += "\nIf they are, name them in a binding; if not, waive this row";
      row.check.doubted = true;
      row.command.clear();
      row.proof.reset();
    } else {
      return;
    }
    add_row(job, std::move(row));
  }

  void add_untried(const Definition& module) {
    if (tried_places_.contains(key_of(module))) return;
    if (is_testbench(module)) return add(module, {Kind::testbench, "a testbench"});
    if (const auto namesakes = tried_.find(module.name); namesakes != tried_.end()) {
      const auto twin = namesakes->second.find(identity_of(sources_, module));
      if (twin != namesakes->second.end()) {
        copies_[twin->first].push_back(&module);
        return add(module, {Kind::copy, "the same as " + twin->second->place()});
      }
    }
    if (module.has_xor && module.name.starts_with('`'))
      return add(module, {Kind::undecided, "a macro makes its name; give scan its file by name"});
    if (module.has_xor && module.is_function && module.ports.empty() && says_code(module))
      return add_routine(module);
    if (const std::string why = why_other_ports(module); !why.empty()) {
      const bool names_a_code = module.has_xor && !module.ports.empty() && says_code(module);
      return add(module, names_a_code ? Dismissal{Kind::holder, "not checked, as " + why}
                                      : Dismissal{Kind::ports, why});
    }
    add(module, module.has_xor
                    ? Dismissal{Kind::undecided,
                                fmt::format("it has an XOR, but a scan tries at most {} modules "
                                            "whose names say nothing; scan its folder alone",
                                            kMostUnnamed)}
                    : Dismissal{Kind::no_xor, "it has no XOR, and no name says that it is a code"});
  }

  // A task, a procedure, or a function with outputs.
  void add_routine(const Definition& routine) {
    for (const Definition& user : sources_.users(routine)) {
      if (tried_places_.contains(key_of(user)))
        return add(routine, {Kind::part, "tried only as a part of " + user.name});
    }
    add(routine, {Kind::undecided, "its name says that it is a code, but " +
                                       why_other_ports(routine) + "; put a module around it"});
  }

  void add_holders(const Definition& module) {
    if (module.file.empty()) return;
    std::vector<const Definition*> copies =
        std::exchange(copies_[identity_of(sources_, module)], {});
    copies.push_back(&module);
    for (const Definition* copy : copies) {
      for (const Definition& user : sources_.users(*copy)) {
        if (!user.is_function && !user.ports.empty())
          add(user, {Kind::holder, "not checked, though it holds " + module.name});
      }
    }
  }

  const dut::Sources& sources_;
  const std::vector<ScanJob>& jobs_;
  Scan& scan_;
  std::vector<const ScanJob*> with_rows_;
  std::set<const ScanJob*> replaced_;  // by a better account of their modules
  std::map<std::string, std::map<std::string, const Definition*>> tried_;  // by name and identity
  std::set<std::string> tried_places_;
  std::set<std::string> holders_;
  std::map<std::string, std::vector<const Definition*>> copies_;  // by identity
};

}  // namespace

bool ScanJob::is_settled() const {
  if (!attempt || attempt->row.verdict() == Verdict::error) return false;
  const bool has_sign = design.evidence != Evidence::none && (design.is_pair() || design.has_xor());
  return has_sign || attempt->row.held || is_near_miss(attempt->row);
}

bool ScanJob::fails_on_a_guess() const {
  return is_settled() && design.evidence >= Evidence::hint &&
         attempt->row.verdict() == Verdict::fail;
}

std::vector<const ScanJob*> account_for(const dut::Sources& sources,
                                        const std::vector<ScanJob>& jobs, Scan& scan) {
  return Ledger(sources, jobs, scan).run();
}

}  // namespace eccsim
