#include "result/merge.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "support/error.hpp"

namespace eccsim {
namespace {

// All that the shards of one run have in common, in the order in which to complain of it.
std::vector<std::pair<std::string, std::string>> identity_of(const RunResult& run) {
  std::vector<std::string> suites;
  std::vector<std::uint64_t> sizes;
  for (const SuiteResult& suite : run.suites) {
    suites.push_back(fmt::format("{} ({} parts)", suite.title(), suite.parts.size()));
    for (const PartResult& part : suite.parts)
      sizes.insert(sizes.end(), {part.planned, part.essential});
  }
  for (const Claim& claim : run.proof ? run.proof->claims : std::vector<Claim>()) {
    if (claim.payload_bits > 0) suites.push_back(claim.design + ", " + claim.name);
  }
  for (const ModuleUpsets& module :
       run.upsets ? run.upsets->modules : std::vector<ModuleUpsets>()) {
    suites.push_back(
        fmt::format("{}, cycles {} to {}", module.design, module.first_cycle, module.last_cycle));
    for (const RegisterUpsets& each : module.registers) sizes.push_back(each.bits);
  }
  std::string codes;
  const char* const command = run.proof ? "prove" : "check";
  for (const Card& card : run.cards) codes += card.identity;
  return {{"command", run.upsets ? "upset" : command},
          {"seed", std::to_string(run.seed)},
          {"design", run.fingerprint},
          {"code", codes},
          {"number of shards", std::to_string(run.shard.count)},
          {"setting", fmt::format("{}", run.settings)},
          {"tool version", fmt::format("{}", run.tools)},
          {"choice of suites", fmt::format("{}", suites)},
          {"number of frames", fmt::format("{}", sizes)}};
}

void refuse_foreign(const ShardFile& first, const ShardFile& other) {
  const auto ours = identity_of(first.run);
  const auto theirs = identity_of(other.run);
  const auto [our, their] = std::ranges::mismatch(ours, theirs);
  if (our == ours.end()) return;
  throw Error("{} is from another run than {}: it has another {}\n  {}: {}\n  {}: {}", other.name,
              first.name, our->first, first.name, our->second, other.name, their->second);
}

// `shards` are sorted, and agree on their number.
void refuse_gaps(const std::vector<ShardFile>& shards) {
  constexpr std::size_t kMostNamed = 10;
  const std::uint64_t count = shards[0].run.shard.count;
  std::vector<std::string> missing;
  std::uint64_t next = 1;
  const auto note_missing_below = [&](std::uint64_t index) {
    for (; next < index && missing.size() < kMostNamed; ++next)
      missing.push_back(fmt::format("{}/{}", next, count));
    next = index + 1;
  };
  for (std::size_t i = 0; i < shards.size(); ++i) {
    const std::uint64_t index = shards[i].run.shard.index;
    if (index < 1 || index > count)
      throw Error("{} says it is shard {}/{}", shards[i].name, index, count);
    if (index < next)
      throw Error("shard {}/{} is repeated: {} and {}", index, count, shards[i - 1].name,
                  shards[i].name);
    note_missing_below(index);
  }
  note_missing_below(count + 1);
  if (missing.empty()) return;
  throw Error("missing shard {}{}", fmt::join(missing, ", "),
              count - shards.size() > missing.size() ? " and more" : "");
}

void add_suite(SuiteResult& suite, const SuiteResult& more) {
  if (suite.skip_reason.empty()) suite.skip_reason = more.skip_reason;
  for (std::size_t p = 0; p < suite.parts.size(); ++p) {
    suite.parts[p].add(more.parts[p]);
    suite.parts[p].advisory = suite.parts[p].advisory && more.parts[p].advisory;
  }
}

}  // namespace

Scan merge_scans(std::vector<std::pair<std::string, Scan>> shards) {
  Scan whole{.identity = shards.at(0).second.identity};
  std::vector<ShardFile> files;
  for (auto& [name, scan] : shards) {
    RunResult& run = files.emplace_back(ShardFile{name, {}}).run;
    run.shard = scan.shard;
    run.fingerprint = scan.identity;
    run.error = scan.identity.empty() && scan.error.empty() ? "it only lists designs" : scan.error;
    whole.rows.insert(whole.rows.end(), scan.rows.begin(), scan.rows.end());
    whole.asides.insert(whole.asides.end(), scan.asides.begin(), scan.asides.end());
    for (const std::string& note : scan.notes) {
      if (std::ranges::count(whole.notes, note) == 0) whole.notes.push_back(note);
    }
  }
  merge_shards(std::move(files));  // refuses what is missing, repeated, unfinished or foreign
  whole.tidy();
  return whole;
}

RunResult merge_shards(std::vector<ShardFile> shards) {
  for (const ShardFile& shard : shards) {
    if (!shard.run.error.empty())
      throw Error("{} is from a run that did not finish: {}", shard.name, shard.run.error);
    refuse_foreign(shards.at(0), shard);
  }
  std::ranges::stable_sort(shards, {},
                           [](const ShardFile& shard) { return shard.run.shard.index; });
  refuse_gaps(shards);

  RunResult whole = shards[0].run;
  whole.shard = {};
  for (const ShardFile& shard : std::span(shards).subspan(1)) {
    for (std::size_t s = 0; s < whole.suites.size(); ++s)
      add_suite(whole.suites[s], shard.run.suites[s]);
    // Each shard of upsets has made the whole proof.
    if (whole.upsets) whole.upsets->add(*shard.run.upsets);
    if (whole.proof && !whole.upsets) whole.proof->add(*shard.run.proof);
    whole.notes.insert(whole.notes.end(), shard.run.notes.begin(), shard.run.notes.end());
    // Only the shard that has the induction knows what a proof had to leave out.
    for (const std::string& gap : shard.run.unchecked) {
      if (std::ranges::count(whole.unchecked, gap) == 0) whole.unchecked.push_back(gap);
    }
    // Each shard estimates the whole check, but knows only the parts that it had batches of.
    const auto& full = shard.run.full_check;
    if (full && (!whole.full_check || full->seconds > whole.full_check->seconds))
      whole.full_check = full;
    if (whole.design_output.empty()) whole.design_output = shard.run.design_output;
  }
  for (const Claim& claim : whole.proof ? whole.proof->claims : std::vector<Claim>()) {
    if (claim.status == Standing::proved && claim.proved != claim.patterns)
      throw Error("the shards of {}, {} do not add up", claim.design, claim.name);
  }
  if (!whole.sampled_pass()) whole.full_check.reset();
  return whole;
}

}  // namespace eccsim
