// constructs check [SHARE]
//   Tests the list of trusted VHDL constructs on the GHDL that is installed. With SHARE, it takes
//   every written case, but only one call in so many.
// constructs record [TEXT]
//   Writes this release's column of that list. With TEXT, it runs only the cases about that, and
//   writes their rows and those of any untried construct that they use.
//
// A construct is right if the netlist equals the simulation on each case that is about it, and some
// such case, or another that passes, uses it. To add a call, give it a row; cases.txt has the rest.
#include <fmt/ranges.h>

#include <cstdlib>
#include <iostream>

#include "import/vhdl/corrections.hpp"
#include "import/vhdl/trust.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "trial.hpp"

namespace eccsim::constructs {
namespace {

using rtl::vhdl::TrustList;

constexpr std::size_t kBatch = 30;
constexpr const char* kListFile = ECCSIM_SOURCE_DIR "/sim/import/vhdl/constructs.txt";
constexpr const char* kFolder = ECCSIM_SOURCE_DIR "/tests/constructs/";

using Entries = std::map<std::string, std::string>;  // by construct

class Survey {
public:
  [[nodiscard]] std::string release() const { return trial_.ghdl().release(); }

  // A call is taken if `modes_of` gives some for it. "?" is for those that GHDL takes.
  void choose(const std::function<std::string(const Case&, bool is_written)>& modes_of) {
    const std::vector<Case> written =
        written_cases(read_bytes(std::string(kFolder) + "cases.txt", kMebibyte));
    const auto add = [&](Case one, bool is_written) {
      const std::string modes = modes_of(one, is_written);
      if (modes != "?") {
        one.modes = modes;
      } else if (is_written || !rtl::vhdl::has_correction(one.about)) {
        one.modes = trial_.modes_taken(one);
      }
      if (!modes.empty()) tried_.insert(one.about);
      if (!one.modes.empty()) cases_.push_back(std::move(one));
    };
    for (const Case& one : written) add(one, true);
    for (const auto& [construct, entries] : list.entries) {
      const auto call = case_for_call(construct);
      if (call && std::ranges::count(written, construct, &Case::about) == 0) add(*call, false);
    }
  }

  Entries run() {
    Entries entries;
    for (const std::string& construct : tried_) entries[construct] = TrustList::kUntried;
    for (std::size_t first = 0; first < cases_.size(); first += kBatch) {
      const auto batch = std::span(cases_).subspan(first, std::min(kBatch, cases_.size() - first));
      const std::vector<Result> results = trial_.run(batch);
      for (std::size_t i = 0; i < batch.size(); ++i) enter(batch[i], results[i], entries);
    }
    return entries;
  }

  [[nodiscard]] std::size_t cases() const { return cases_.size(); }

  TrustList list{read_bytes(kListFile, kMebibyte)};
  bool has_stray_case = false;

private:
  void enter(const Case& one, const Result& result, Entries& entries) {
    if (!result.refusal.empty()) {
      std::cout << "refused  " << one.about << ": " << result.refusal << std::endl;
    } else if (!result.uses.contains(one.about)) {
      std::cout << "NOT USED by its own case: " << one.about << '\n' << one.body << std::endl;
      has_stray_case = true;
    } else if (!result.wrong.empty()) {
      std::cout << fmt::format("differs  {} ({}), at {}: {}", one.about, result.wrong,
                               result.example, abridged(split(one.body, '\n')[0], 60))
                << std::endl;
      entries[one.about] = TrustList::kWrong;
    } else {
      for (const std::string& construct : result.uses) {
        // A call needs its own case, which tries its edges.
        const bool is_call = construct.ends_with(']');
        if (entries[construct] != TrustList::kWrong && (construct == one.about || !is_call))
          entries[construct] = is_call ? one.modes : "ok";
        if (entries[construct].empty()) entries.erase(construct);
      }
    }
  }

  Trial trial_{std::string(kFolder) + "helpers.vhd"};
  std::vector<Case> cases_;
  rtl::Names tried_;
};

bool check(std::size_t share) {
  Survey survey;
  const TrustList& list = survey.list;
  const std::string release = survey.release();
  if (!list.has_release(release))
    throw Error("GHDL {} is not in the list; `constructs record` adds it", release);
  std::size_t calls = 0;
  survey.choose([&](const Case& one, bool is_written) -> std::string {
    const std::string entry = list.entry(one.about, release);
    if (is_written) return "?";
    if (entry == TrustList::kUntried) return "";
    if (++calls % share != 0 && !rtl::vhdl::has_correction(one.about)) return "";
    return entry == TrustList::kWrong ? "?" : entry;
  });
  const Entries found = survey.run();
  std::map<bool, int> counts;
  int faults = survey.has_stray_case ? 1 : 0;
  for (const auto& [construct, entries] : list.entries) {
    const std::string listed = list.entry(construct, release);
    const bool is_call = construct.ends_with(']');
    if (listed == TrustList::kUntried || (is_call && !found.contains(construct))) continue;
    const std::string seen = found.contains(construct) ? found.at(construct) : "-";
    ++counts[listed != TrustList::kWrong];
    if (seen == listed) continue;
    ++faults;
    std::cout << fmt::format("FAULT: the list has {}, but it is {}: {}\n", listed, seen, construct);
  }
  std::cout << fmt::format(
      "GHDL {}: {} cases{}; {} trusted constructs match, {} others differ as listed; {}\n", release,
      survey.cases(), share > 1 ? fmt::format(", with one call in {}", share) : "", counts[true],
      counts[false], counted(faults, "fault"));
  return faults == 0;
}

bool record(const std::string& text) {
  Survey survey;
  survey.choose(
      [&](const Case& one, bool) { return one.about.find(text) == std::string::npos ? "" : "?"; });
  const Entries found = survey.run();

  // Another release may have been recorded meanwhile.
  const std::string old = read_bytes(kListFile, kMebibyte);
  TrustList list(old);
  if (!list.has_release(survey.release())) list.releases.push_back(survey.release());
  const std::size_t column =
      std::ranges::find(list.releases, survey.release()) - list.releases.begin();
  for (const auto& [construct, entry] : found) list.entries[construct];
  std::string lines;
  for (const std::string& line : split(old, '\n'))
    lines += line.starts_with('#') ? line + '\n' : "";
  lines += fmt::format("{:<6}| construct\n", fmt::join(list.releases, ""));
  for (auto& [construct, entries] : list.entries) {
    entries.resize(list.releases.size(), std::string(TrustList::kUntried));
    if (construct.find(text) != std::string::npos || entries[column] == TrustList::kUntried)
      entries[column] = found.contains(construct) ? found.at(construct) : TrustList::kUntried;
    lines += fmt::format("{:<6}| {}\n", fmt::join(entries, ""), construct);
  }
  write_file(kListFile, lines);
  return !survey.has_stray_case;
}

bool run(const std::vector<std::string>& arguments) {
  if (arguments.empty() || arguments.size() > 2 || !rtl::among(arguments[0], "check record"))
    throw Error("usage: constructs check [SHARE], or constructs record [TEXT]");
  const TempDir cache;
  setenv("ECCSIM_CACHE_DIR", cache.path().c_str(), 1);
  if (arguments[0] == "record") return record(arguments.size() > 1 ? arguments[1] : "");
  return check(arguments.size() > 1 ? parse_count(arguments[1], "SHARE", 1, INT32_MAX) : 1);
}

}  // namespace
}  // namespace eccsim::constructs

int main(int count, char** words) {
  try {
    return eccsim::constructs::run({words + 1, words + count}) ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
