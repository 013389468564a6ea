#include "report/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/upset_text.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

constexpr std::string_view kRowLayout = "{:<17} {} {:>14} {:>11} {:>8} {:>9}{}\n";

std::string extent_text(const SuiteResult& suite) {
  const std::uint64_t frames = suite.tally().frames;
  if (frames == 0 && !suite.skip_reason.empty()) return "  " + suite.skip_reason;
  if (frames >= suite.planned()) return "";
  return fmt::format("  {} of {} frames", grouped(frames), grouped(suite.planned()));
}

std::string card_text(const ScoreCard& card) {
  std::vector<std::string> items;
  items.reserve(card.items.size());
  for (const ScoreItem& item : card.items) items.push_back(item.name + ' ' + points_text(item));
  return fmt::format("{} {}/{}{}: {}\n", card.name, card.earned(), card.points(),
                     card.judged_whole() ? "" : " so far", fmt::join(items, ", "));
}

std::string output_text(const std::string& output) {
  constexpr std::size_t kEachEnd = 4;
  if (trim(output).empty()) return "";
  const auto lines = split(trim(output), '\n');
  std::string text = "\nthe design printed:\n";
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const bool shown = i < kEachEnd || i + kEachEnd >= lines.size();
    if (shown) text += fmt::format("  | {}\n", printable(abridged(lines[i])));
    if (!shown && i == kEachEnd) text += "  | [more left out]\n";
  }
  return text;
}

}  // namespace

std::string table_header() {
  return fmt::format(kRowLayout, "suite", "status     ", "frames", "failures", "latency", "time",
                     "");
}

std::string latency_text(const Tally& tally) {
  if (tally.latencies.empty()) return "-";
  std::vector<int> seen;
  for (const auto& [latency, frames] : tally.latencies) seen.push_back(latency);
  if (seen.size() > 3) return fmt::format("{}-{}", seen.front(), seen.back());
  return fmt::format("{}", fmt::join(seen, ","));
}

std::string table_row(const SuiteResult& suite, bool colour) {
  const Tally tally = suite.tally();
  const std::string status =
      painted(fmt::format("{:<11}", name_of(suite.status())), suite.status(), colour);
  return fmt::format(kRowLayout, printable(suite.title()), status, grouped(tally.frames),
                     grouped(tally.failures), latency_text(tally),
                     fmt::format("{:.2f} s", suite.seconds()), printable(extent_text(suite)));
}

std::vector<std::string> case_cells(const CaseResult& each) {
  if (!each.ran) return {each.name, "", "", "", "not run"};
  return {each.name, each.stimulus, each.outputs,
          each.latency ? fmt::format("done at latency {}", *each.latency) : "no done",
          each.fault.empty() ? "pass" : "FAIL"};
}

Table case_table(const RunResult& run) {
  Table rows;
  bool any_ran = false;
  for (const SuiteResult& suite : run.suites) {
    for (const PartResult& part : suite.parts) {
      for (const CaseResult& each : part.cases) {
        rows.push_back(case_cells(each));
        any_ran = any_ran || each.ran;
      }
    }
  }
  return any_ran ? rows : Table();
}

std::string points_text(const ScoreItem& item) {
  if (!item.earned) return "not judged";
  return fmt::format("{}/{}{}", *item.earned, item.points, item.sampled ? " (sampled)" : "");
}

Told told_of(const SuiteResult& suite, const PartResult& part) {
  return {suite.title(), part.name, &*part.first_failure};
}

Told told_of(const Claim& claim) {
  const bool of_core = claim.design == claim.failure->design;
  return {claim.family + "/proof", of_core ? claim.design + ", " + claim.name : claim.name,
          &*claim.failure};
}

std::vector<Told> failures_of(const RunResult& run) {
  std::vector<Told> failures;
  for (const SuiteResult& suite : run.suites) {
    for (const PartResult* part : suite.first_failures()) failures.push_back(told_of(suite, *part));
  }
  for (std::size_t i = 0; run.proof && i < run.proof->claims.size(); ++i) {
    if (run.proof->claims[i].failure) failures.push_back(told_of(run.proof->claims[i]));
  }
  return failures;
}

std::pair<std::string, std::string> head_and_gist(const std::string& verdict_line) {
  const std::size_t end = std::min(verdict_line.find(": "), verdict_line.find("  "));
  return {verdict_line.substr(0, end), verdict_line.substr(end + 2)};
}

std::string failure_headline(const Failure& failure) {
  if (!failure.cycle) return failure.message;
  return fmt::format("frame {}, cycle {}: {}", failure.frame, *failure.cycle, failure.message);
}

std::vector<std::pair<std::string, std::string>> failure_details(const Told& told) {
  const Failure& failure = *told.failure;
  std::vector<std::pair<std::string, std::string>> details = {
      {"in", told.part.starts_with(failure.design) ? told.part : failure.design + ", " + told.part},
      {"input", failure.input},
      {"expected", failure.expected},
      {"got", failure.got},
      {"shared", failure.shared},
      {"waveform", failure.waveform},
      {"replay", failure.replay}};
  std::erase_if(details, [](const auto& detail) { return detail.second.empty(); });
  return details;
}

std::string details_text(const std::vector<std::pair<std::string, std::string>>& details) {
  std::string text;
  for (const auto& [label, value] : details) text += fmt::format("  {:<9} {}\n", label, value);
  return text;
}

std::string failure_text(const Told& told, bool colour) {
  return painted("FAIL", Status::fail, colour) +
         printable(fmt::format(" {}  {}\n", told.title, failure_headline(*told.failure)) +
                   details_text(failure_details(told)));
}

std::string learned_text(const RunResult& run) {
  std::string text;
  for (const Card& card : run.cards) {
    for (const std::string& line : card.lines) text += card.printed ? printable(line) + '\n' : "";
  }
  return text;
}

std::string full_check_text(const FullCheck& full) {
  constexpr auto kUnits = std::to_array<std::pair<double, std::string_view>>(
      {{86'400, "day"}, {3600, "hour"}, {60, "minute"}, {1, "second"}});
  const auto* const unit = std::find_if(kUnits.begin(), kUnits.end() - 1, [&](const auto& entry) {
    return full.seconds >= 2 * entry.first;
  });
  const auto count =
      static_cast<std::uint64_t>(std::clamp(std::round(full.seconds / unit->first), 1.0, 1e18));
  return "the full check would take about " + counted(count, unit->second);
}

std::string closing_text(const RunResult& run, bool colour) {
  const Table cases = case_table(run);
  std::string text = cases.empty() ? "" : '\n' + aligned(cases, colour);
  text += output_text(run.design_output);
  // One mistake fails most suites, so each kind of failure is told in full only once.
  std::map<std::pair<std::string, Cause>, int> told;
  std::string repeats;
  for (const Told& each : failures_of(run)) {
    if (told[{each.failure->design, each.failure->cause}]++ == 0) {
      text += "\n" + failure_text(each, colour);
    } else {
      repeats +=
          printable(fmt::format("also {}  {}\n", each.title, failure_headline(*each.failure)));
    }
  }
  if (!repeats.empty()) text += "\n" + repeats;
  if (run.upsets) text += cases_text(*run.upsets, colour);
  text += '\n';
  for (const std::string& note : run.all_notes())
    text += fmt::format("note: {}\n", printable(note));
  if (run.proof && !run.upsets) {
    for (const std::string& line : run.proof->assumed)
      text += fmt::format("assumed of {}\n", printable(line));
    const auto pairs = run.proof->summaries();
    for (const auto& [status, line] : pairs)
      text += pairs.size() == 1 ? "" : fmt::format("{:<7} {}\n", name_of(status), printable(line));
  }
  for (const ScoreCard& card : run.scores) text += card_text(card);
  if (const auto& full = run.full_check)
    text += printable(fmt::format("{}: {}\n", full_check_text(*full), full->command));
  Status tone = run.caveats().empty() ? Status::pass : Status::sampled;
  if (run.upsets && !run.safe()) tone = Status::sampled;
  if (run.verdict() != Verdict::pass || run.safe() == false) tone = Status::fail;
  return text + painted(printable(run.verdict_line()), tone, colour) + '\n';
}

std::vector<std::string> sweep_cells(const RunResult& run) {
  std::string gist = head_and_gist(run.verdict_line()).second;
  if (run.proof && !run.proof->claims.empty())
    gist = replace_all(gist, run.proof->claims[0].title + "  ", "");
  const auto card = std::ranges::find(run.cards, false, &Card::blank);
  const bool known = card != run.cards.end();
  const bool sampled = run.verdict() == Verdict::pass && !run.caveats().empty();
  return {run.label, sampled && run.safe() != false ? "partial" : run.standing(),
          known ? card->shape : "-", known && !card->promise.empty() ? card->promise : "-",
          abridged(split(gist, '\n')[0], 100)};
}

std::string sweep_row(const RunResult& run, std::size_t label_width, bool colour) {
  const auto cells = sweep_cells(run);
  const Status tone = run.verdict() != Verdict::pass || run.safe() == false
                          ? Status::fail
                          : (run.complete() ? Status::pass : Status::sampled);
  return printable(fmt::format("{:<{}}  ", cells[0], label_width)) +
         painted(fmt::format("{:<7}", cells[1]), tone, colour) +
         printable(fmt::format("  {:<13} {:<20} {}\n", cells[2], cells[3], cells[4]));
}

std::string closing_text(const Sweep& sweep, bool colour) {
  constexpr int kMostTold = 2;
  std::string text;
  std::vector<std::string> notes;
  int told = 0;
  for (const RunResult& run : sweep.runs) {
    if ((run.verdict() != Verdict::pass || run.safe() == false) && told++ < kMostTold)
      text += printable("\n" + run.label + ":") + closing_text(run, colour);
    for (const std::string& note : run.all_notes()) {
      if (run.verdict() == Verdict::pass && std::ranges::count(notes, note) == 0)
        notes.push_back(note);
    }
  }
  text += '\n';
  for (const std::string& note : notes) text += fmt::format("note: {}\n", printable(note));
  const Status tone = sweep.verdict() != Verdict::pass || sweep.verdict_line().starts_with("UN")
                          ? Status::fail
                          : (sweep.complete() ? Status::pass : Status::sampled);
  return text + painted(printable(sweep.verdict_line()), tone, colour) + '\n';
}

}  // namespace eccsim
