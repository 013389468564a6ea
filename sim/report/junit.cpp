#include "report/junit.hpp"

#include <fmt/format.h>

#include <pugixml.hpp>
#include <sstream>

#include "report/text.hpp"
#include "report/upset_text.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

void set(pugi::xml_node node, const char* name, const std::string& value) {
  node.append_attribute(name) = printable(value).c_str();
}

void add_counts(pugi::xml_node node) {
  for (const auto& [name, path] : {std::pair{"tests", ".//testcase"},
                                   {"failures", ".//failure"},
                                   {"errors", ".//error"},
                                   {"skipped", ".//skipped"}}) {
    set(node, name, std::to_string(node.select_nodes(path).size()));
  }
}

pugi::xml_node add_case(pugi::xml_node group, const std::string& kind, const std::string& name,
                        double seconds) {
  pugi::xml_node test = group.append_child("testcase");
  set(test, "classname", kind);
  set(test, "name", name);
  set(test, "time", fmt::format("{:.3f}", seconds));
  return test;
}

void add_failure(pugi::xml_node test, const Told& told) {
  pugi::xml_node failure = test.append_child("failure");
  set(failure, "type", std::string(name_of(told.failure->cause)));
  set(failure, "message", failure_headline(*told.failure));
  failure.text() = failure_text(told, false).c_str();
}

void add_proof(pugi::xml_node root, const std::string& prefix, const Proof& proof) {
  pugi::xml_node group = root.append_child("testsuite");
  set(group, "name", prefix + "proof");
  for (const Claim& claim : proof.claims) {
    pugi::xml_node test = add_case(group, prefix + claim.family + ".proof",
                                   claim.design + ", " + claim.name, claim.seconds);
    if (claim.failure) add_failure(test, told_of(claim));
    if (claim.status == Standing::unknown)
      set(test.append_child("skipped"), "message", "unknown: " + claim.reason);
  }
  add_counts(group);
}

// An unsafe register fails only where it makes the exit code so.
void add_upsets(pugi::xml_node root, const std::string& prefix, const ModuleUpsets& module,
                bool require_safe) {
  pugi::xml_node group = root.append_child("testsuite");
  set(group, "name", prefix + module.design);
  set(group, "time", fmt::format("{:.3f}", module.seconds));
  for (const RegisterUpsets& each : module.registers) {
    pugi::xml_node test =
        add_case(group, prefix + module.family + ".upset", module.design + ", " + each.name, 0);
    if (each.example && require_safe) {
      pugi::xml_node failure = test.append_child("failure");
      set(failure, "type", std::string(name_of(each.example->outcome)));
      set(failure, "message", each.example->failure.message);
      failure.text() = case_text(*each.example, false).c_str();
    } else if (each.example) {
      set(test.append_child("skipped"), "message", "unsafe: " + each.example->failure.message);
      test.append_child("system-out").text() = case_text(*each.example, false).c_str();
    } else if (const auto settled = std::ssize(each.flip_flops) - each.unsettled();
               settled < each.bits) {
      set(test.append_child("skipped"), "message",
          fmt::format("settled {} of {}", settled, counted(each.bits, "bit")));
    }
  }
  add_counts(group);
}

// The part's first failure is told in full, with its waveform and its replay.
void add_named_case(pugi::xml_node test, const SuiteResult& suite, const PartResult& part,
                    const CaseResult& each) {
  if (!each.ran) {
    set(test.append_child("skipped"), "message",
        suite.skip_reason.empty() ? "it did not run" : suite.skip_reason);
    return;
  }
  if (part.first_failure && part.first_failure->frame == each.frame) {
    add_failure(test, told_of(suite, part));
  } else if (!each.fault.empty()) {
    set(test.append_child("failure"), "message", each.fault);
  }
  test.append_child("system-out").text() = aligned({case_cells(each)}, false).c_str();
}

void add_suite(pugi::xml_node root, const std::string& prefix, const SuiteResult& suite) {
  pugi::xml_node group = root.append_child("testsuite");
  set(group, "name", prefix + suite.title());
  set(group, "time", fmt::format("{:.3f}", suite.seconds()));
  const std::string kind = prefix + suite.family + "." + suite.name;
  if (suite.parts.empty())
    set(add_case(group, kind, suite.name, 0).append_child("skipped"), "message", suite.skip_reason);
  for (const PartResult& part : suite.parts) {
    if (part.advisory || part.planned == 0) continue;
    const double share = part.seconds / static_cast<double>(part.planned);
    for (const CaseResult& each : part.cases)
      add_named_case(add_case(group, kind, each.name, share), suite, part, each);
    if (!part.cases.empty()) continue;
    pugi::xml_node test = add_case(group, kind, part.name, part.seconds);
    if (part.first_failure) {
      add_failure(test, told_of(suite, part));
    } else if (part.tally.frames < part.planned) {
      const std::string extent =
          fmt::format("ran {} of {} frames", grouped(part.tally.frames), grouped(part.planned));
      set(test.append_child("skipped"), "message",
          suite.skip_reason.empty() ? extent : suite.skip_reason);
    }
  }
  add_counts(group);
}

void add_error(pugi::xml_node root, const std::string& prefix, const std::string& message) {
  pugi::xml_node group = root.append_child("testsuite");
  set(group, "name", prefix + "eccsim");
  set(add_case(group, prefix + "eccsim", "the run", 0).append_child("error"), "message", message);
  add_counts(group);
}

std::string junit_of(const Sweep& sweep, bool with_errors) {
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("testsuites");
  set(root, "name", "eccsim");
  for (const RunResult& run : sweep.runs) {
    const std::string prefix = run.label.empty() ? "" : run.label + " ";
    for (const SuiteResult& suite : run.suites) add_suite(root, prefix, suite);
    if (run.proof) add_proof(root, prefix, *run.proof);
    for (std::size_t i = 0; run.upsets && i < run.upsets->modules.size(); ++i)
      add_upsets(root, prefix, run.upsets->modules[i], run.upsets->require_safe);
    if (with_errors && (!run.error.empty() || run.verdict() == Verdict::error))
      add_error(root, prefix, run.verdict_line());
  }
  if (!sweep.error.empty()) add_error(root, "", sweep.error);
  add_counts(root);
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace

// A design without a verdict is an error only where it makes the scan's exit code so.
std::string to_junit(const Scan& scan) {
  Sweep sweep;
  for (const ScanRow& row : scan.rows) {
    RunResult& run = sweep.runs.emplace_back(row.check);
    if (row.proof && !row.proof->proof->claims.empty()) run.proof = row.proof->proof;
    if (row.verdict() != Verdict::error) continue;
    run.suites = {{row.core, "verdict", {}, false, row.verdict_line()}};
    run.proof.reset();
  }
  if (scan.verdict() == Verdict::error || !scan.error.empty()) sweep.error = scan.verdict_line();
  return junit_of(sweep, false);
}

std::string to_junit(const RunResult& run) { return to_junit(Sweep{{run}, ""}); }

std::string to_junit(const Sweep& sweep) { return junit_of(sweep, true); }

}  // namespace eccsim
