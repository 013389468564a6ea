#include "check/essential.hpp"

#include <set>

#include "catch.hpp"
#include "cores/polar/family.hpp"
#include "families/families.hpp"
#include "toy_core.hpp"

namespace eccsim {
namespace {

bool no_neighbours(const Positions& pattern) {
  return std::ranges::adjacent_find(pattern, [](int a, int b) { return b - a < 2; }) ==
         pattern.end();
}

std::set<Positions> checked_patterns(int length, int weight, int radius) {
  const auto patterns = essential_patterns(length, weight, radius);
  std::vector<std::uint64_t> ranks;
  ranks.reserve(patterns.size());
  for (const Positions& pattern : patterns) ranks.push_back(colex_rank(pattern));
  CHECK(std::ranges::adjacent_find(ranks, std::greater_equal()) == ranks.end());
  CHECK(ranks.at(0) == 0);
  CHECK(ranks.back() < binomial(length, weight));
  CHECK(std::ranges::all_of(patterns, [&](const Positions& pattern) {
    return std::ssize(pattern) == weight && pattern.front() >= 0 && pattern.back() < length &&
           std::ranges::adjacent_find(pattern, std::greater_equal()) == pattern.end();
  }));
  return {patterns.begin(), patterns.end()};
}

RunResult run_polar(const Settings& settings, int max_flips = 4) {
  PlanOptions options;
  options.max_flips = max_flips;
  return run_quietly(family_named("polar").plan(options)->suites, settings);
}

Settings out_of_time() {
  Settings settings;
  settings.time = Seconds{1e-6};
  return settings;
}

// The items of the main card that are not judged.
std::vector<std::string> unjudged(const std::vector<SuiteResult>& suites) {
  std::vector<std::string> names;
  const auto cards = polar::score(suites);
  for (const ScoreItem& item : cards.at(1).items) {
    if (!item.earned) names.push_back(item.name);
  }
  return names;
}

}  // namespace

TEST_CASE("essential patterns hold each run, the ends, and each position in each slot",
          "[essential]") {
  for (const int n : {7, 23, 64, 72, 2048}) {
    CAPTURE(n);
    CHECK(std::ssize(checked_patterns(n, 1, 3)) == n);
    const auto pairs = checked_patterns(n, 2, 3);
    const auto triples = checked_patterns(n, 3, 3);
    int runs = 0;
    for (int i = 0; i < n; ++i)
      runs += static_cast<int>(pairs.count({i, i + 1}) + triples.count({i, i + 1, i + 2}));
    CHECK(runs == (n - 1) + (n - 2));

    int at_ends = 0;
    std::array<std::set<int>, 3> by_slot;
    for (const Positions& triple : triples) {
      at_ends += std::ranges::all_of(triple, [&](int p) { return p < 3 || p >= n - 3; }) ? 1 : 0;
      if (!no_neighbours(triple)) continue;
      for (std::size_t slot = 0; slot < 3; ++slot) by_slot.at(slot).insert(triple[slot]);
    }
    CHECK(at_ends == 20);
    for (const auto& seen : by_slot) CHECK(std::ssize(seen) == n - 4);
    CHECK(std::ssize(triples) <= 3 * n + 30);

    const auto beyond = checked_patterns(n, 4, 3);
    CHECK(beyond.contains({0, 1, 2, 4}));
    CHECK(beyond.size() < 30);
    CHECK(checked_patterns(n, 5, 3).size() <= 2);
  }
  CHECK(essential_patterns(64, 0, 3) == std::vector<Positions>(1));
  CHECK(essential_patterns(3, 4, 3).empty());
}

TEST_CASE("a pattern's rank is its index in an exhaustive part", "[essential]") {
  for (int weight = 0; weight <= 8; ++weight) {
    for (const Positions& pattern : essential_patterns(64, weight, 3)) {
      const std::uint64_t rank = colex_rank(pattern);
      REQUIRE(positions_of(nth_pattern(weight, rank)) == pattern);
    }
  }
}

TEST_CASE("every part of every family has essential frames", "[essential]") {
  for (const Family& family : families()) {
    if (!family.built_in()) continue;
    for (const Suite& suite : family.own_plan({}).suites) {
      for (const Part& part : suite.parts) {
        if (part.finding) continue;
        CAPTURE(suite.name, part.name);
        REQUIRE_FALSE(part.essential.empty());
        CHECK(part.essential.back() < part.frames);
        CHECK(std::ranges::adjacent_find(part.essential, std::greater_equal()) ==
              part.essential.end());
      }
    }
  }
}

TEST_CASE("when time is up, just the essential frames run, and earn the scores", "[essential]") {
  RunResult run = run_polar(out_of_time());
  for (const SuiteResult& suite : run.suites) {
    for (const PartResult& part : suite.parts) CHECK(part.tally.frames == part.essential);
  }
  CHECK(unjudged(run.suites).empty());

  for (const auto& [suite, item] : {std::pair{suite_name::kSafety, "safety"},
                                    {suite_name::kExhaustive, "safety"},
                                    {suite_name::kProtocol, "interface and timing"}}) {
    auto suites = run.suites;
    --std::ranges::find(suites, suite, &SuiteResult::name)->parts.back().tally.frames;
    CHECK(unjudged(suites) == std::vector<std::string>{item});
  }
}

TEST_CASE("a limit that leaves out essential frames leaves their item unjudged", "[essential]") {
  Settings settings;
  settings.frames = 200;
  CHECK(unjudged(run_polar(settings).suites) == std::vector<std::string>{"safety"});
  settings.frames = 400;
  CHECK(unjudged(run_polar(settings).suites).empty());
  CHECK(unjudged(run_polar(out_of_time(), 3).suites) == std::vector<std::string>{"safety"});
}

}  // namespace eccsim
