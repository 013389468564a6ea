#include "report/junit.hpp"

#include <fmt/ranges.h>

#include <pugixml.hpp>
#include <set>
#include <sstream>

#include "report/scan_text.hpp"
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

void add_notes(pugi::xml_node group, const std::vector<std::string>& notes) {
  if (!notes.empty())
    group.append_child("system-out").text() =
        printable(fmt::format("{}\n", fmt::join(notes, "\n"))).c_str();
}

void add_gaps(pugi::xml_node root, const std::string& prefix, const std::set<std::string>& gaps) {
  if (gaps.empty()) return;
  pugi::xml_node group = root.append_child("testsuite");
  set(group, "name", prefix + "scope");
  for (const std::string& gap : gaps)
    set(add_case(group, prefix + "scope", gap, 0).append_child("skipped"), "message",
        "not checked");
  add_counts(group);
}

void add_run(pugi::xml_node root, const RunResult& run) {
  const std::string prefix = run.label.empty() ? "" : run.label + " ";
  for (const SuiteResult& suite : run.suites) add_suite(root, prefix, suite);
  std::vector<std::string> notes = run.all_notes();
  if (run.proof) {
    add_proof(root, prefix, *run.proof);
    for (const std::string& line : run.proof->assumed) notes.push_back("assumed of " + line);
  }
  for (std::size_t i = 0; run.upsets && i < run.upsets->modules.size(); ++i)
    add_upsets(root, prefix, run.upsets->modules[i], run.upsets->require_safe);
  if (!run.error.empty() || run.verdict() == Verdict::error)
    add_error(root, prefix, run.verdict_line());
  for (const std::string& gap : run.unchecked) notes.push_back("not checked: " + gap);
  add_notes(root.last_child(), notes);
}

// `place` is "file:line", or just a file.
void set_place(pugi::xml_node node, const std::string& place) {
  const std::size_t colon = place.find_last_not_of("0123456789");
  const bool has_line = colon != std::string::npos && place[colon] == ':';
  set(node, "file", has_line ? place.substr(0, colon) : place);
  set(node, "line", has_line ? place.substr(colon + 1) : "1");
}

// A design that fails, or has no verdict, is one test case, however many suites show it.
void add_finding(pugi::xml_node root, const ScanRow& row) {
  const std::string prefix = row.check.label + " ";
  pugi::xml_node group = root.append_child("testsuite");
  set(group, "name", prefix + row.core + "/verdict");
  pugi::xml_node test = add_case(group, prefix + row.core + ".verdict", "verdict", 0);
  const auto failures = failures_of(row.failing_run());
  const Failure* first =
      row.verdict() == Verdict::fail && !failures.empty() ? failures[0].failure : nullptr;
  std::string place = row.places.empty() ? "" : row.places.back();
  for (std::size_t i = 0; first != nullptr && i < row.modules.size(); ++i) {
    if (row.modules[i] == first->design) place = row.places[i];
  }
  set_place(test, place);
  const bool counts = first != nullptr && row.waiver.empty();
  pugi::xml_node finding = test.append_child(counts ? "failure" : "skipped");
  const std::string headline = first != nullptr ? failure_headline(*first) : row.verdict_line();
  set(finding, "message", (row.waiver.empty() ? "" : "waived: " + row.waiver + "; ") + headline);
  if (counts) set(finding, "type", std::string(name_of(first->cause))), set_place(finding, place);
  if (first != nullptr)
    finding.text() = (printable(place) + '\n' + failures_text(row, false)).c_str();
  add_counts(group);
}

void add_row(pugi::xml_node root, const ScanRow& row) {
  const std::string prefix = row.check.label + " ";
  std::set<std::string> unchecked(row.check.unchecked.begin(), row.check.unchecked.end());
  if (row.proof) unchecked.insert(row.proof->unchecked.begin(), row.proof->unchecked.end());
  std::vector<std::string> notes = row.notes(true);
  if (row.verdict() != Verdict::pass) {
    add_finding(root, row);
  } else {
    for (const SuiteResult& suite : row.check.suites) add_suite(root, prefix, suite);
    if (row.proof && !row.proof->proof->claims.empty()) add_proof(root, prefix, *row.proof->proof);
    if (!row.proof || row.proof->proof->claims.empty()) unchecked.insert("the proof");
    if (!row.waiver.empty()) notes.push_back("waived: " + row.waiver);
  }
  add_gaps(root, prefix, unchecked);
  add_notes(root.last_child(), notes);
}

// Only those that may hide a fault.
void add_asides(pugi::xml_node root, const Scan& scan) {
  pugi::xml_node group = root.append_child("testsuite");
  set(group, "name", "left out");
  for (const Aside& aside : scan.asides) {
    if (!aside.is_gap() && aside.kind != Aside::Kind::holder) continue;
    pugi::xml_node test = add_case(group, fmt::format("left_out.{}", name_of(aside.kind)),
                                   aside.module.empty() ? aside.label : aside.module, 0);
    set_place(test, aside.place());
    set(test.append_child("skipped"), "message", reason_of(aside));
  }
  add_counts(group);
  if (group.first_child().empty()) root.remove_child(group);
}

// `error` is why the whole could not finish, if it could not.
std::string document_of(const std::function<void(pugi::xml_node)>& fill, const std::string& error) {
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("testsuites");
  set(root, "name", "eccsim");
  fill(root);
  if (!error.empty()) add_error(root, "", error);
  add_counts(root);
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace

// A design without a verdict is an error only where it makes the scan's exit code so.
std::string to_junit(const Scan& scan) {
  const auto fill = [&](pugi::xml_node root) {
    for (const ScanRow& row : scan.rows) add_row(root, row);
    add_asides(root, scan);
  };
  return document_of(
      fill, scan.verdict() == Verdict::error || !scan.error.empty() ? scan.verdict_line() : "");
}

std::string to_junit(const RunResult& run) { return to_junit(Sweep{{run}, ""}); }

std::string to_junit(const Sweep& sweep) {
  const auto fill = [&](pugi::xml_node root) {
    for (const RunResult& run : sweep.runs) add_run(root, run);
  };
  return document_of(fill, sweep.error);
}

}  // namespace eccsim
