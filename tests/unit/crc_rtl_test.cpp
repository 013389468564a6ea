#include "analysis/analysis.hpp"
#include "catch.hpp"
#include "families/families.hpp"
#include "learn/crc/catalogue.hpp"
#include "result/json_value.hpp"
#include "support/text.hpp"
#include "toy_core.hpp"
#include "toy_module.hpp"

namespace eccsim::crc {
namespace {

TEST_CASE("each named CRC gives its published check value", "[crc_rtl]") {
  for (const Named& named : catalogue()) {
    CAPTURE(named.name);
    Register crc(named.model);
    crc.add_bytes("123456789");
    CHECK(crc.value() == named.check);
    CHECK(name_of(named.model) == &named);
    for (const std::string& alias : split(named.aliases, ' '))
      CHECK((alias.empty() || &model_named(lowercase(alias)) == &named));
  }
}

TEST_CASE("the search for distances agrees with the weights of the dual code", "[crc_rtl]") {
  for (int seed = 0; seed < 40; ++seed) {
    Rng rng(31, seed);
    const int width = rng.between(3, 18);
    const std::uint64_t poly = rng.bits(width) | 1;
    const int bits = rng.between(1, 150);
    CAPTURE(width, poly, bits);
    const std::string generator = fmt::format("1{:0{}b}", poly, width);
    const analysis::Analysis weighed = analysis::analyze_crc(generator, bits);
    const auto found = analysis::crc_distances(width, poly, bits, true);
    CHECK(found.ranges.back().least == weighed.dmin);
    CHECK(std::ssize(found.pattern) == weighed.dmin);
    CHECK(std::to_string(found.count.value()) == weighed.weights.at(weighed.dmin).digits);
    std::string word(bits + width, '0');
    for (const int position : found.pattern) word.rbegin()[position] = '1';
    CHECK(divide(word, generator).remainder == std::string(width, '0'));
    const auto& range = found.ranges[found.ranges.size() / 2];
    CHECK(analysis::analyze_crc(generator, range.longest).dmin == range.least);
    CHECK((range.longest == bits ||
           analysis::analyze_crc(generator, range.longest + 1).dmin < range.least));
  }
}

// An accumulator of any model, with a count of empty bytes, and a register after its result.
struct DrawnAccumulator {
  Word operator()(const Word& in) {
    const int bits = 8 * lanes;
    if (in.test(bits + 3)) crc = Register(model);
    for (int i = 0; in.test(bits + 4) && !in.test(bits + 3) &&
                    i < lanes - static_cast<int>(in.slice(bits, 3).narrow());
         ++i)
      crc.add_word(in.slice(8 * (little ? i : lanes - 1 - i), 8).narrow(), 8);
    return crc.value();
  }

  Model model;
  int lanes;
  bool little;
  Register crc{model};
};

TEST_CASE("drawn CRCs, widths and byte orders are learned rightly", "[crc_rtl]") {
  const int seed = GENERATE(range(0, 12));
  Rng rng(32, seed);
  const Named& named = catalogue()[rng.below(catalogue().size())];
  const DrawnAccumulator logic{named.model, rng.between(2, 8), rng.below(2) == 0};
  CAPTURE(seed, named.name, logic.lanes, logic.little);
  auto module = toy_module("m", {{"data", 8 * logic.lanes}, {"empty", 3}, {"rst"}, {"valid"}},
                           {{"crc", named.model.width}}, logic, 1 + seed % 3);
  const Plan plan = *family_named("crc").plan({.modules = [&](std::string_view) { return module; },
                                               .user_rtl = true,
                                               .binding = {.tables = {{"crc", {"m"}}}}});
  REQUIRE(plan.card);
  const Json learned = Json::parse(plan.card().json);
  CHECK(learned.at("name").get<std::string>() == named.name);
  CHECK(learned.at("byte_order").get<std::string>() == (logic.little ? "little" : "big"));
  Settings settings;
  settings.frames = 1500;
  CHECK(run_quietly(plan.suites, settings).verdict() == Verdict::pass);
}

}  // namespace
}  // namespace eccsim::crc
