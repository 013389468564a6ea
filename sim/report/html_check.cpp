#include <fmt/ranges.h>

#include "report/html.hpp"
#include "report/html_page.hpp"
#include "report/html_run.hpp"
#include "report/proof_text.hpp"
#include "report/scan_text.hpp"
#include "report/text.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

using html::element;

// "0-5, 9", for the keys of a histogram.
std::string ranges_text(const std::map<int, std::uint64_t>& counts) {
  std::string text;
  for (const auto& [key, count] : counts) {
    if (!counts.contains(key - 1)) {
      text += fmt::format("{}{}", text.empty() ? "" : ", ", key);
    } else if (!counts.contains(key + 1)) {
      text += fmt::format("-{}", key);
    }
  }
  return text.empty() ? "-" : text;
}

std::string suite_table(const RunResult& run) {
  Table rows = {{"suite", "status", "failures", "frames", "of", "flip counts", "positions flipped",
                 "latencies", "time"}};
  for (const SuiteResult& suite : run.suites) {
    const Tally tally = suite.tally();
    rows.push_back({suite.title(), std::string(name_of(suite.status())), grouped(tally.failures),
                    grouped(tally.frames), grouped(suite.planned()), ranges_text(tally.flips),
                    tally.flips.empty() ? "-" : std::to_string(tally.positions.weight()),
                    ranges_text(tally.latencies), fmt::format("{:.2f} s", suite.seconds())});
  }
  return html::table(rows);
}

std::string flip_histogram(const RunResult& run) {
  std::map<std::string, Tally> by_core;
  for (const SuiteResult& suite : run.suites) by_core[suite.family].add(suite.tally());
  std::string body;
  for (const auto& [core, tally] : by_core) {
    if (tally.flips.empty()) continue;
    constexpr int kMostListed = 8;
    Table rows = {{"flips"}, {core + " frames"}};
    std::uint64_t more = 0;
    for (const auto& [flips, frames] : tally.flips) {
      more += flips > kMostListed ? frames : 0;
      if (flips > kMostListed) continue;
      rows[0].push_back(std::to_string(flips));
      rows[1].push_back(grouped(frames));
    }
    rows[0].emplace_back("more");
    rows[1].push_back(grouped(more));
    body += "<figure>" + html::table(rows) + "</figure>\n";
  }
  return body;
}

// Those of the lightest patterns that failed, as heavier ones soon cover every position.
Word failing_positions(const RunResult& run) {
  if (const auto failures = failures_of(run); run.proof && !failures.empty())
    return failures.back().failure->flips;
  const Tally* lightest = nullptr;
  for (const SuiteResult& suite : run.suites) {
    for (const PartResult& part : suite.parts) {
      const Word& failed = part.tally.failed_positions;
      if (failed.any() && part.tally.flips.size() == 1 &&
          (lightest == nullptr || part.tally.flips.begin()->first < lightest->flips.begin()->first))
        lightest = &part.tally;
    }
  }
  return lightest == nullptr ? Word() : lightest->failed_positions;
}

std::string claims_section(const Proof& proof) {
  Table rows = {claim_headings()};
  for (const Claim& claim : proof.claims) rows.push_back(claim_cells(claim));
  return element("h2", "Claims") + html::table(rows) +
         (proof.assumed.empty() ? "" : element("h2", "Assumed") + html::list(proof.assumed));
}

std::string headline(std::string_view heading, const std::string& line, Verdict verdict,
                     bool complete) {
  const auto [word, gist] = head_and_gist(line);
  // A campaign of upsets passes by finishing, whatever it finds.
  if (word == "UNSAFE") verdict = Verdict::fail;
  return element(heading, word,
                 verdict == Verdict::pass && !complete ? "sampled" : name_of(verdict)) +
         element("p", gist);
}

std::string body_of(const RunResult& run, std::string_view heading) {
  std::string body =
      headline(heading, run.verdict_line(), run.verdict(), run.caveats().empty()) +
      element("p", fmt::format("Design: {}. Seed {}.", run.design, run.seed), "dim") +
      html::score_cards(run.scores) + html::list(run.all_notes());
  if (const auto& full = run.full_check)
    body += element("p", "This was a sample; " + full_check_text(*full) + ":") +
            element("pre", full->command);
  if (!run.suites.empty()) body += element("h2", "Suites") + suite_table(run) + flip_histogram(run);
  body += html::named_cases(run);
  if (run.upsets && run.upsets->flip_flops() > 0) body += html::outcome_definitions();
  for (std::size_t i = 0; run.upsets && i < run.upsets->modules.size(); ++i)
    body += html::upsets_section(run.upsets->modules[i]);
  std::string failures;
  for (const Told& told : failures_of(run)) failures += html::failure_section(told);
  if (run.proof) body += claims_section(*run.proof);
  if (!failures.empty())
    body +=
        element("h2", run.proof ? "Counterexamples" : "The first failure of each suite") + failures;
  for (const Card& card : run.cards) {
    if (card.blank()) continue;
    body += element("h2", card.heading) + html::list(card.lines) +
            html::figure_of(card, failing_positions(run));
  }
  if (!run.design_output.empty())
    body += element("h2", "What the design printed") + element("pre", run.design_output);
  return body;
}

// The weightier reasons come first, so a limit on the rows cuts only the plainest.
std::string left_out_section(const Scan& scan) {
  constexpr std::size_t kMostListed = 2000;
  if (scan.asides.empty()) return {};
  std::vector<Aside> asides = scan.asides;
  std::ranges::stable_sort(asides, {}, &Aside::kind);
  asides.resize(std::min(asides.size(), kMostListed));
  std::vector<std::string> lines;
  lines.reserve(asides.size() + 1);
  for (const Aside& aside : asides)
    lines.push_back(fmt::format("{} ({}): {}", aside.label, aside.place(), reason_of(aside)));
  if (const std::size_t more = scan.asides.size() - asides.size(); more > 0)
    lines.push_back(fmt::format("and {} more, which --verbose and --json list", grouped(more)));
  return element("h2", "Left out") + html::list(lines);
}

}  // namespace

std::string to_html(const RunResult& run) {
  return html::page("eccsim: " + head_and_gist(run.verdict_line()).first, body_of(run, "h1"),
                    run.tools);
}

std::string to_html(const Scan& scan) {
  std::map<std::size_t, std::string> links;
  std::string failed;
  std::string others;
  for (std::size_t i = 0; i < scan.rows.size(); ++i) {
    const ScanRow& row = scan.rows[i];
    const bool fails = row.verdict() == Verdict::fail;
    links[i + 1] = fmt::format("design-{}", i + 1);
    std::string& body = fails ? failed : others;
    body += fmt::format("<h2 id=\"{}\">{}</h2>\n", links[i + 1], html::escaped(row.check.label)) +
            element("p", fmt::format("{}", fmt::join(row.places, ", ")), "dim");
    if (!row.waiver.empty()) body += element("p", "Waived: " + row.waiver);
    if (!fails && !shortfall_of(row).empty())
      body += element(
          "pre", shortfall_of(row) + (row.command.empty() ? "" : "\ngo on with: " + row.command));
    body += fails ? body_of(row.failing_run(), "h3") : html::list(row.notes(true));
  }
  const std::string line = scan.verdict_line();
  return html::page("eccsim: " + head_and_gist(line).first,
                    headline("h1", line, scan.verdict(), scan.complete()) +
                        html::table(scan_table(scan), links) + html::list(scan.notes) + failed +
                        others + left_out_section(scan),
                    scan.rows.empty() ? decltype(RunResult::tools)() : scan.rows[0].check.tools);
}

std::string to_html(const Sweep& sweep) {
  Table rows = {{"run", "verdict", "code", "promise", "result"}};
  std::string details;
  for (const RunResult& run : sweep.runs) {
    rows.push_back(sweep_cells(run));
    if (run.verdict() != Verdict::pass || !run.caveats().empty() || run.upsets)
      details += element("h2", run.label) + body_of(run, "h3");
  }
  const std::string line = sweep.verdict_line();
  return html::page(
      "eccsim: " + head_and_gist(line).first,
      headline("h1", line, sweep.verdict(), sweep.complete()) + html::table(rows) + details,
      sweep.runs.empty() ? decltype(RunResult::tools)() : sweep.runs[0].tools);
}

}  // namespace eccsim
