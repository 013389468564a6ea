#include <set>

#include "catch.hpp"
#include "prove/decide.hpp"
#include "prove/scene.hpp"
#include "reference/linear.hpp"
#include "support/error.hpp"

namespace eccsim::prove {
namespace {

using dut::Netlist;

constexpr std::uint8_t kXorTable = 0b0110;
constexpr std::uint8_t kAndTable = 0b1000;
constexpr std::uint8_t kOrTable = 0b1110;
constexpr std::uint8_t kNotTable = 0b01;
constexpr std::uint8_t kMuxTable = 0b11001010;

// An (8,4) SECDED decoder in one of three styles. It gives the data, then a flag for two flips.
class SmallDecoder {
public:
  static constexpr std::array<std::uint64_t, 4> kColumns = {0b0111, 0b1011, 0b1101, 0b1110};

  explicit SmallDecoder(int style) {
    netlist.nets = 9;  // the last is driven by nothing
    netlist.inputs["rx"] = {0, 1, 2, 3, 4, 5, 6, 7};
    std::array<Netlist::Net, 4> syndrome = {4, 5, 6, 7};
    for (Netlist::Net i = 0; i < 4; ++i) {
      for (const int row : positions_of(kColumns.at(i)))
        syndrome.at(row) = gate(kXorTable, {syndrome.at(row), i});
    }
    for (Netlist::Net i = 0; i < 4; ++i) {
      Netlist::Net hit = gate(1, {});
      for (int row = 0; row < 4; ++row)
        hit = gate(kAndTable,
                   {hit, (kColumns.at(i) >> row & 1) != 0 ? syndrome.at(row)
                                                          : gate(kNotTable, {syndrome.at(row)})});
      netlist.outputs["out"].push_back(repaired(style, i, hit));
    }
    const auto [a, b, c, d] = syndrome;
    const auto even =
        gate(kNotTable, {gate(kXorTable, {gate(kXorTable, {a, b}), gate(kXorTable, {c, d})})});
    netlist.outputs["out"].push_back(
        gate(kAndTable, {even, gate(kOrTable, {gate(kOrTable, {a, b}), gate(kOrTable, {c, d})})}));
  }

  void mutate(Rng& rng) {
    Netlist::Gate& victim = netlist.gates[rng.below(netlist.gates.size())];
    if (victim.count == 0 || rng.below(2) == 0) {
      victim.table ^= bit(rng.between(0, (1 << victim.count) - 1));
    } else {
      victim.inputs.at(rng.below(victim.count)) = rng.below(victim.output);
    }
  }

  // Gate by gate, with nothing of the prover.
  [[nodiscard]] std::uint64_t result(std::uint64_t inputs) const {
    std::vector<bool> nets(netlist.nets);
    for (const int i : positions_of(inputs)) nets[i] = true;
    for (const auto& each : netlist.gates) {
      int row = 0;
      for (int i = 0; i < each.count; ++i) row |= (nets[each.inputs.at(i)] ? 1 : 0) << i;
      nets[each.output] = (each.table >> row & 1) != 0;
    }
    std::uint64_t word = 0;
    for (int i = 0; i < 5; ++i) word |= nets[netlist.outputs.at("out")[i]] ? bit(i) : 0;
    return word;
  }

  static std::uint64_t encode(std::uint64_t data) {
    for (const int i : positions_of(data)) data ^= kColumns.at(i) << 4;
    return data;
  }

  [[nodiscard]] bool is_wrong(std::uint64_t data, std::uint64_t flips) const {
    return std::ranges::any_of(std::array{0, 1 << 8}, [&](std::uint64_t undriven) {
      const std::uint64_t got = result((encode(data) ^ flips) | undriven);
      return std::popcount(flips) == 2 ? got >> 4 != 1 : got != data;
    });
  }

  [[nodiscard]] bool is_right(int weight) const {
    for (std::uint64_t both = 0; both < 1 << 12; ++both) {
      if (std::popcount(both >> 4) == weight && is_wrong(both & 15, both >> 4)) return false;
    }
    return true;
  }

  Netlist netlist;

private:
  Netlist::Net gate(std::uint8_t table, const std::vector<Netlist::Net>& inputs) {
    Netlist::Gate added{.output = static_cast<Netlist::Net>(netlist.nets++),
                        .count = static_cast<int>(inputs.size()),
                        .table = table};
    std::ranges::copy(inputs, added.inputs.begin());
    netlist.gates.push_back(added);
    return added.output;
  }

  // The last style is right, but only by way of products of data bits.
  Netlist::Net repaired(int style, Netlist::Net bit, Netlist::Net hit) {
    if (style == 0) return gate(kXorTable, {bit, hit});
    if (style == 1)
      return gate(kOrTable, {gate(kAndTable, {hit, gate(kNotTable, {bit})}),
                             gate(kAndTable, {bit, gate(kNotTable, {hit})})});
    const auto plain = gate(kXorTable, {bit, hit});
    return gate(kMuxTable, {plain, gate(kOrTable, {plain, gate(kAndTable, {plain, (bit + 2) % 4})}),
                            (bit + 1) % 4});
  }
};

Subject small_subject() {
  Subject subject{
      .core = std::make_shared<Core>(Core{.name = "small",
                                          .interface = {"small", {{"rx", 8}}, {{"out", 5}}, {}},
                                          .timing = Timing::after(0),
                                          .reference = {},
                                          .sample = {}}),
      .instance = {},
      .title = {},
      .live = 0xFF};
  for (int i = 0; i < 4; ++i) subject.rows.emplace_back(SmallDecoder::encode(bit(i)));
  subject.wrong = [](Circuit& circuit, const Wires& wires, int weight) {
    Lits wrong = {wires.result[4] ^ constant(weight == 2)};
    for (int i = 0; i < 4 && weight < 2; ++i)
      wrong.push_back(circuit.xor_gate(wires.result[i], wires.payload[i]));
    return wrong;
  };
  return subject;
}

TEST_CASE("every path gives the verdict of brute force on mutated netlists", "[prove]") {
  const Subject subject = small_subject();
  std::vector<Search> searches = {{.first_path = Path::per_pattern}, {.first_path = Path::sat}};
  for (int width = 0; width <= static_cast<int>(widest_vectors()); ++width)
    searches.push_back({.vectors = static_cast<Vectors>(width)});
  std::array<std::uint64_t, 3> by_path = {};
  std::array<int, 2> verdicts = {};
  for (int seed = 0; seed < 300; ++seed) {
    Rng rng(12, seed);
    SmallDecoder decoder(seed % 3);
    for (int i = 0; seed >= 3 && i <= seed % 2; ++i) decoder.mutate(rng);
    Scene scene(subject, decoder.netlist, subject.core->timing, History::any);
    for (int weight = 0; weight <= 2; ++weight) {
      const bool right = decoder.is_right(weight);
      REQUIRE((right || seed >= 3));
      ++verdicts.at(right ? 1 : 0);
      for (Search search : searches) {
        CAPTURE(seed, weight, search.first_path, search.vectors);
        search.weight = weight;
        const Decision decision = decide(scene.miter(weight), search);
        REQUIRE(decision.finished == right);
        REQUIRE((right
                     ? decision.proved() == binomial(8, weight)
                     : decoder.is_wrong(
                           decision.counterexample.value().word_at(scene.wires().payload).narrow(),
                           decision.counterexample->flips.narrow())));
        for (std::size_t path = 0; path < 3 && search.first_path == Path::sliced; ++path)
          by_path.at(path) += decision.by_path.at(path);
      }
    }
  }
  CHECK(std::ranges::min(verdicts) > 100);
  CHECK(std::ranges::min(by_path) > 100);
}

TEST_CASE("the pieces hold each pattern once", "[prove]") {
  for (const auto& [live, symbol_bits, weight] : {std::tuple{Word(0x3FF7), 1, 3},
                                                  {Word(0x7FFD), 3, 2},
                                                  {Word::ones(20) << 2000, 1, 6},
                                                  {Word(7), 1, 0}}) {
    Errors errors(live, symbol_bits, weight, {});
    std::multiset<Word> seen;
    while (const auto piece = errors.next()) {
      for (std::uint64_t i = 0; i<piece->count; i += live.bit_width()> 64 ? piece->count : 1)
        seen.insert(errors.pattern(*piece, piece->first + i));
    }
    CHECK(std::ranges::all_of(
        seen, [&, &live = live, bits = symbol_bits, errs = weight](const Word& flips) {
          return seen.count(flips) == 1 && !flips.without(live).any() &&
                 linear::symbol_weight(flips, bits) == errs;
        }));
    CHECK((live.bit_width() > 64 || seen.size() == Errors::count(live, symbol_bits, weight)));
  }
  CHECK(Errors::count(Word::ones(64), 1, 8) == 4'426'165'368);
  CHECK(Errors::count(Word::ones(80), 8, 1) == 2550);
}

// Past the table's four flips, so that the fixed ones count too.
TEST_CASE("one wrong pattern among millions is found, in any shard that has it", "[prove]") {
  Rng rng(13, 0);
  for (int round = 0; round < 3; ++round) {
    const Word needle = round == 0 ? 0x1FULL << 59 : rng.pattern(64, 5);
    Circuit circuit;
    Miter miter{&circuit, circuit.inputs(64), {circuit.input()}};
    for (int i = 0; i < 64; ++i) {
      const Lit sum =
          i == 0 ? miter.flips[0] : circuit.xor_gate(miter.flips[i], miter.flips[i - 1]);
      miter.wrong[0] =
          circuit.and_gate(miter.wrong[0], sum ^ constant(!(needle ^ needle << 1).test(i)));
    }
    int finds = 0;
    for (std::uint64_t index = 1; index <= 2; ++index) {
      const Decision decision = decide(miter, {.weight = 5, .shard = {index, 2}, .threads = 2});
      finds += decision.counterexample && decision.counterexample->flips == needle ? 1 : 0;
    }
    CHECK(finds == 1);
    CHECK(decide(miter, {.weight = 4}).proved() == 635'376);
  }
}

TEST_CASE("a search that gives up proves nothing", "[prove]") {
  Circuit circuit;
  const Miter miter{&circuit, circuit.inputs(8), {kFalse}};
  CHECK(decide(miter, {.weight = 2}).finished);
  CHECK_FALSE(decide(miter, {.weight = 2, .give_up = [] { return true; }}).finished);
}

}  // namespace
}  // namespace eccsim::prove
