#include "check/schedule.hpp"

#include <set>

#include "catch.hpp"
#include "support/rng.hpp"

namespace eccsim {
namespace {

using Indices = std::vector<std::uint64_t>;

Part drawn_part(Rng& rng) {
  Part part{.name = "drawn", .frames = 1 + rng.below(rng.below(3) == 0 ? 12'000 : 300)};
  part.batch = 2ULL << rng.below(10);
  part.order_free = rng.below(2) == 0;
  std::set<std::uint64_t> essential;
  for (std::uint64_t i = rng.below(100); i > 0; --i) essential.insert(rng.below(part.frames));
  part.essential.assign(essential.begin(), essential.end());
  return part;
}

Indices indices_of(const Batch& batch) {
  Indices indices;
  for (const Batch::Run& run : batch.runs) {
    for (std::uint64_t i = 0; i < run.count; ++i) indices.push_back(run.first + i);
  }
  return indices;
}

Indices order_of(const Part& part, const Slice& slice) {
  const Schedule schedule(part, slice);
  Indices order;
  for (std::uint64_t turn = 0; turn < schedule.turns(); ++turn)
    std::ranges::copy(indices_of(schedule.batch(turn)), std::back_inserter(order));
  REQUIRE(order.size() == schedule.frames());
  return order;
}

Indices ascending(Indices indices) {
  std::ranges::sort(indices);
  return indices;
}

}  // namespace

TEST_CASE("a schedule runs each frame once, for any limit and number of shards", "[schedule]") {
  for (std::uint64_t trial = 0; trial < 60; ++trial) {
    CAPTURE(trial);
    Rng rng(1, trial);
    const Part part = drawn_part(rng);
    Indices order = order_of(part, {.frames = part.frames});
    REQUIRE(ascending(order) == first_indices(part.frames));
    REQUIRE(std::equal(part.essential.begin(), part.essential.end(), order.begin()));
    REQUIRE(order_of(part, {.frames = part.frames, .pass = Pass::essential}) == part.essential);

    order.resize(rng.below(part.frames + 1));
    REQUIRE(order_of(part, {.frames = order.size()}) == order);
    const std::uint64_t shards = 1 + rng.below(5);
    Indices joined;
    for (std::uint64_t shard = 1; shard <= shards; ++shard) {
      for (const Pass pass : {Pass::essential, Pass::rest}) {
        const Slice slice{.frames = order.size(), .pass = pass, .shard = {shard, shards}};
        std::ranges::copy(order_of(part, slice), std::back_inserter(joined));
      }
    }
    REQUIRE(ascending(joined) == ascending(order));
  }
}

TEST_CASE("a replay gets the block that ran, and finds its frame past any limit", "[schedule]") {
  for (std::uint64_t trial = 0; trial < 60; ++trial) {
    CAPTURE(trial);
    Rng rng(2, trial);
    const Part part = drawn_part(rng);
    const std::uint64_t limit = 1 + rng.below(part.frames);
    const Schedule schedule(part, {.frames = limit});
    for (const std::uint64_t turn : {rng.below(schedule.turns()), schedule.turns() - 1}) {
      const Batch ran = schedule.batch(turn);
      if (ran.size() == 0) continue;
      const std::uint64_t focus = ran.index_at(rng.below(ran.size()));
      const Batch again = Schedule(part, {.frames = limit, .focus = focus}).batch(0);
      REQUIRE(again.number == ran.number);
      REQUIRE(indices_of(again) == indices_of(ran));
    }
    const std::uint64_t any = rng.below(part.frames);
    REQUIRE(Schedule(part, {.frames = 1, .focus = any}).batch(0).position_of(any));
  }
}

TEST_CASE("any sample of an order-free part covers its range", "[schedule]") {
  constexpr std::uint64_t kStretches = 10;
  const Part part{.name = "wide", .frames = 635'376, .batch = 4096, .order_free = true};
  for (const std::uint64_t limit : {20, 1000}) {
    std::set<std::uint64_t> reached;
    for (const std::uint64_t index : order_of(part, {.frames = limit}))
      reached.insert(index * kStretches / part.frames);
    CHECK(reached.size() == kStretches);
  }
}

}  // namespace eccsim
