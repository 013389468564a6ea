#include <numeric>

#include "catch.hpp"
#include "families/families.hpp"
#include "result/json_value.hpp"
#include "toy_core.hpp"
#include "toy_module.hpp"

namespace eccsim {
namespace {

// A single-error-correcting code with random columns, and a random style of ports for it.
struct DrawnPair {
  explicit DrawnPair(int seed) : rng(11, seed) {
    while (static_cast<int>(bit(secded ? r - 1 : r)) - r - 1 < k) ++r;
    for (std::uint64_t column = 1; column < bit(r); ++column) {
      if (std::popcount(column) > 1 && (!secded || std::popcount(column) % 2 == 1))
        columns.push_back(column);
    }
    shuffle(columns, rng);
    columns.resize(k);
    inverted = rng.below(2) == 0 ? 0 : rng.bits(r);
    order.resize(k + r);
    std::iota(order.begin(), order.end(), 0);
    if (!apart) shuffle(order, rng);
  }

  [[nodiscard]] Word checks(const Word& data) const {
    Word sum = inverted;
    for (const int i : data.positions()) sum ^= columns[i];
    return sum;
  }
  [[nodiscard]] Word encode(const Word& data) const {
    return (data | checks(data) << k).gather(order);
  }

  // The data, then the syndrome, then two bits of status.
  [[nodiscard]] Word decode(const Word& rx) const {
    Word word;
    for (const int i : rx.positions()) word.flip(order[i]);
    Word data = word.slice(0, k);
    const std::uint64_t syndrome = (checks(data) ^ word >> k).narrow();
    const auto found = std::ranges::find(columns, syndrome);
    if (found != columns.end()) data.flip(static_cast<int>(found - columns.begin()));
    const bool twice = secded && std::popcount(syndrome) % 2 == 0;
    const int status = syndrome == 0 ? 0 : (twice ? 2 : 1);
    return data | Word(syndrome) << k | Word(status) << (k + r);
  }

  [[nodiscard]] std::string named(const char* clear, const char* opaque) const {
    return telling ? clear : opaque;
  }

  [[nodiscard]] dut::ModulePtr encoder() const {
    const dut::Port output =
        apart ? dut::Port{named("check", "q"), r} : dut::Port{named("code", "q"), k + r};
    return toy_module(
        "e", {{named("data", "a"), k}}, {output},
        [this](const Word& data) { return apart ? checks(data) : encode(data); }, latency / 2,
        named("clk", "t"));
  }

  [[nodiscard]] dut::ModulePtr decoder(const Logic& logic) const {
    dut::Ports inputs = {{named("code", "x"), k + r}};
    if (apart) inputs = {{named("data", "x"), k}, {named("check", "y"), r}};
    dut::Ports outputs = {{named("data_out", "u"), k}, {named("syndrome", "v"), r}};
    if (numbered) {
      outputs.push_back({named("status", "w"), secded ? 2 : 1});
    } else {
      outputs.push_back({named("single_err", "w")});
      if (secded) outputs.push_back({named("double_err", "z")});
    }
    return toy_module("d", inputs, outputs, logic, latency, named("clk", "t"));
  }

  [[nodiscard]] Plan plan(const Logic& logic) const {
    return *family_named("block").plan(
        {.modules = [&](std::string_view name) { return name == "e" ? encoder() : decoder(logic); },
         .user_rtl = true,
         .binding = {.tables = {{"encoder", {"e"}}, {"decoder", {"d"}}}}});
  }

  Rng rng;
  int k = rng.between(9, 70);
  bool secded = rng.below(2) == 0;
  bool apart = rng.below(3) == 0;  // the check bits have their own ports
  bool telling = rng.below(2) == 0;
  bool numbered = rng.below(2) == 0;
  int latency = rng.between(0, 3);
  int r = 3;
  std::vector<std::uint64_t> columns;
  std::uint64_t inverted = 0;
  std::vector<int> order;
};

TEST_CASE("drawn codes, bit orders and port styles are learned rightly", "[block]") {
  const int seed = GENERATE(range(0, 24));
  CAPTURE(seed);
  DrawnPair pair(seed);
  const Plan plan = pair.plan([&](const Word& rx) { return pair.decode(rx); });
  REQUIRE(plan.card);
  const Json code = Json::parse(plan.card().json);
  CHECK(code.at("k").get<int>() == pair.k);
  CHECK(code.at("n").get<int>() == pair.k + pair.r);
  CHECK(code.at("corrects").get<int>() == 1);
  CHECK(code.at("detects").get<int>() == (pair.secded ? 2 : 1));
  CHECK(plan.binding.value().table("decoder").latency.value() == pair.latency);
  CHECK(plan.unchecked.empty());
  const Word data = pair.rng.word(pair.k);
  CHECK(plan.pair.value().codeword_of(data) == pair.encode(data));
  Settings settings;
  settings.frames = 200;
  CHECK(run_quietly(plan.suites, settings).verdict() == Verdict::pass);
}

TEST_CASE("a drawn decoder that leaves one data bit uncorrected fails", "[block]") {
  const int seed = GENERATE(range(0, 6));
  CAPTURE(seed);
  DrawnPair pair(seed);
  const int lost = pair.rng.between(0, pair.k - 1);
  const Plan plan = pair.plan([&](const Word& rx) {
    const Word result = pair.decode(rx);
    return result.slice(pair.k, pair.r) == pair.columns[lost] ? result ^ Word::unit(lost) : result;
  });
  Settings settings;
  settings.frames = 200;
  const RunResult run = run_quietly(plan.suites, settings);
  CHECK(run.verdict() == Verdict::fail);
  CHECK(std::ranges::any_of(run.suites, [](const SuiteResult& suite) {
    return suite.tally().causes.contains(Cause::correction);
  }));
}

}  // namespace
}  // namespace eccsim
