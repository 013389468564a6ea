#include <set>

#include "catch.hpp"
#include "prove/allocate.hpp"
#include "prove/decide.hpp"
#include "prove/unrolling.hpp"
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

Property small_subject() {
  Property property{
      .core = std::make_shared<Core>(Core{.name = "small",
                                          .interface = {"small", {{"rx", 8}}, {{"out", 5}}, {}},
                                          .protocol = Protocol::pipeline(0),
                                          .reference = {},
                                          .sample = {}}),
      .instance = {},
      .title = {},
      .live = 0xFF};
  for (int i = 0; i < 4; ++i) property.rows.emplace_back(SmallDecoder::encode(bit(i)));
  property.wrong = [](Circuit& circuit, const Wires& wires, int weight) {
    Lits wrong = {wires.result[4] ^ constant(weight == 2)};
    for (int i = 0; i < 4 && weight < 2; ++i)
      wrong.push_back(circuit.xor_gate(wires.result[i], wires.payload[i]));
    return wrong;
  };
  return property;
}

// Each width of vector that this processor has, interpreted and compiled.
std::vector<Search> sliced_searches() {
  std::vector<Search> searches;
  for (int width = 0; width <= static_cast<int>(widest_vectors()); ++width) {
    for (const Compile compile : {Compile::never, Compile::always})
      searches.push_back({.vectors = static_cast<Vectors>(width), .compile = compile});
  }
  return searches;
}

bool can_compile([[maybe_unused]] Vectors vectors) {
#ifdef ECCSIM_HAS_ASMJIT
  return vectors != Vectors::portable;
#else
  return false;
#endif
}

bool is_compiled(const Search& search) {
  return search.compile == Compile::always && can_compile(search.vectors);
}

TEST_CASE("every path gives the verdict of brute force on mutated netlists", "[prove]") {
  const Property property = small_subject();
  std::vector<Search> searches = sliced_searches();
  searches.insert(searches.end(), {{.first_path = Path::per_pattern}, {.first_path = Path::sat}});
  int compiled = 0;
  std::array<std::uint64_t, 3> by_path = {};
  std::array<int, 2> verdicts = {};
  for (int seed = 0; seed < 300; ++seed) {
    Rng rng(12, seed);
    SmallDecoder decoder(seed % 3);
    for (int i = 0; seed >= 3 && i <= seed % 2; ++i) decoder.mutate(rng);
    Unrolling unrolling(property, decoder.netlist, History::any);
    for (int weight = 0; weight <= 2; ++weight) {
      const bool right = decoder.is_right(weight);
      REQUIRE((right || seed >= 3));
      ++verdicts.at(right ? 1 : 0);
      for (Search search : searches) {
        CAPTURE(seed, weight, search.first_path, search.vectors, search.compile);
        search.weight = weight;
        const Decision decision = decide(unrolling.miter(weight), search);
        compiled += static_cast<int>(decision.compiled);
        REQUIRE(decision.finished == right);
        REQUIRE((
            right ? decision.proved() == binomial(8, weight)
                  : decoder.is_wrong(
                        decision.counterexample.value().word_at(unrolling.wires().payload).narrow(),
                        decision.counterexample->flips.narrow())));
        for (std::size_t path = 0; path < 3 && search.first_path == Path::sliced; ++path)
          by_path.at(path) += decision.by_path.at(path);
      }
    }
  }
  CHECK(std::ranges::min(verdicts) > 100);
  CHECK(std::ranges::min(by_path) > 100);
  CHECK((compiled > 100 || !can_compile(widest_vectors())));
}

// Its suspect is a sum of many gates, so that a fault in any shows. Large ones need spills.
Sieve random_sieve(Rng& rng, int gates) {
  Sieve sieve;
  Circuit& circuit = sieve.circuit;
  Lits lits = sieve.inputs = circuit.inputs(rng.between(2, 100));
  sieve.suspect = lits[1] ^ rng.bits(1);
  const auto any = [&]() -> Lit { return lits[rng.below(lits.size())] ^ rng.bits(1); };
  for (int i = 0; i < gates; ++i) {
    const std::array from = {any(), any(), any()};
    const std::array choices = {circuit.and_gate(from[0], from[1]),
                                circuit.xor_gate(from[0], from[1]),
                                circuit.mux(from[0], from[1], from[2])};
    lits.push_back(choices.at(rng.below(choices.size())));
    if (rng.below(3) == 0) sieve.suspect = circuit.xor_gate(sieve.suspect, lits.back());
  }
  if (sieve.suspect <= kTrue) sieve.suspect = lits[0];
  return sieve;
}

std::uint64_t gate_by_gate(const Sieve& sieve, const std::vector<std::uint64_t>& inputs) {
  std::vector<std::uint64_t> values(sieve.circuit.size());
  for (std::size_t i = 0; i < inputs.size(); ++i) values[node_of(sieve.inputs[i])] = inputs[i];
  sieve.circuit.evaluate(values);
  return value_of(values, sieve.suspect);
}

TEST_CASE("every slicer gives the value of a random circuit in each lane", "[prove]") {
  for (int seed = 0; seed < 60; ++seed) {
    Rng rng(14, seed);
    const Sieve sieve = random_sieve(rng, seed * seed / 8);
    std::vector<Lanes> table(sieve.inputs.size());
    for (Lanes& lanes : table) std::ranges::generate(lanes.words, [&] { return rng.next(); });
    const Errors::Piece piece{{}, rng.word(static_cast<int>(table.size()))};
    const std::uint64_t count = seed % 2 == 0 ? Lanes::kCount : 64 * rng.below(32) + 1;
    std::vector<std::uint64_t> expected;
    for (std::size_t word = 0; 64 * word < count; ++word) {
      std::vector<std::uint64_t> inputs(table.size());
      for (int i = 0; i < std::ssize(table); ++i)
        inputs[i] = table[i].words.at(word) ^ (piece.fixed_sums.test(i) ? ~0ULL : 0);
      expected.push_back(gate_by_gate(sieve, inputs));
    }
    for (const Search& search : sliced_searches()) {
      CAPTURE(seed, search.vectors, search.compile);
      Slicer slicer(sieve, search.vectors, search.compile == Compile::always);
      REQUIRE(slicer.is_compiled() == is_compiled(search));
      slicer.start(piece);
      const Lanes& got = slicer.run(table.data(), count);
      REQUIRE(std::equal(expected.begin(), expected.end(), got.words.begin()));
    }
  }
}

// As a processor would run them, so that AVX-512's are tested on one without it.
std::uint64_t emulate(const Allocation& allocation, std::uint32_t registers,
                      const std::vector<std::uint64_t>& inputs) {
  std::vector<std::uint64_t> file(registers);
  std::vector<std::uint64_t> memory(allocation.slots);
  const auto at = [&](Location place) -> std::uint64_t& {
    return (place.in_memory ? memory : file).at(place.number);
  };
  for (const Instruction& each : allocation.instructions) {
    using Kind = Instruction::Kind;
    if (each.a.in_memory || (each.to.in_memory && (each.kind != Kind::move || each.b.in_memory)))
      FAIL("x86 has no such instruction");
    const std::uint64_t a = at(each.a);
    const std::uint64_t b = at(each.b);
    std::uint64_t& to = at(each.to);
    std::uint64_t looked_up = 0;
    for (const int row : positions_of(each.table))
      looked_up |=
          ((row & 4) != 0 ? to : ~to) & ((row & 2) != 0 ? a : ~a) & (row % 2 != 0 ? b : ~b);
    switch (each.kind) {
      case Kind::input: to = inputs.at(each.input); break;
      case Kind::move: to = b; break;
      case Kind::and_op: to = a & b; break;
      case Kind::and_not: to = ~a & b; break;
      case Kind::or_op: to = a | b; break;
      case Kind::xor_op: to = a ^ b; break;
      case Kind::ternary: to = looked_up; break;
    }
  }
  return at(allocation.instructions.back().to);
}

TEST_CASE("LUTs in any number of registers give the value of a random circuit", "[prove]") {
  for (int seed = 0; seed < 60; ++seed) {
    Rng rng(15, seed);
    const Sieve sieve = random_sieve(rng, seed * seed / 8);
    std::vector<std::uint64_t> inputs(sieve.inputs.size());
    std::ranges::generate(inputs, [&] { return rng.next(); });
    for (const bool ternary : {false, true}) {
      const LutNetwork network = map_to_luts(sieve, ternary);
      for (const std::uint32_t registers : {4, 16, 32}) {
        CAPTURE(seed, ternary, registers);
        const auto got = emulate(allocate_registers(network.luts, registers), registers, inputs);
        REQUIRE((network.inverted ? ~got : got) == gate_by_gate(sieve, inputs));
      }
    }
  }
}

TEST_CASE("a sieve is compiled only for many patterns, and only if it is small", "[prove]") {
  Circuit circuit;
  Miter miter{&circuit, circuit.inputs(44), {kTrue}};
  for (int i = 0; i < 6; ++i) miter.wrong[0] = circuit.and_gate(miter.wrong[0], miter.flips[i]);
  const Decision many = decide(miter, {.weight = 5});
  CHECK(many.proved() == binomial(44, 5));
  CHECK(many.compiled == can_compile(widest_vectors()));
  CHECK_FALSE(decide(miter, {.weight = 2}).compiled);
  Rng rng(16, 0);
  CHECK_FALSE(Slicer(random_sieve(rng, 4000), widest_vectors(), true).is_compiled());
}

// The wide words leave room for a table of only two stretches, so that errors are fixed too.
TEST_CASE("the pieces hold each pattern once", "[prove]") {
  for (const auto& [live, symbol_bits, weight, patterns] : {std::tuple{Word(0x3FF7), 1, 3, 286U},
                                                            {Word(0x7FFD), 3, 2, 378U},
                                                            {Word::ones(22) << 2000, 1, 6, 74'613U},
                                                            {Word::ones(18) << 2000, 2, 5, 30'618U},
                                                            {Word::ones(18) << 2000, 2, 6, 61'236U},
                                                            {Word(7), 1, 0, 1U},
                                                            {Word(7), 1, 4, 0U}}) {
    const Word sum = live & live << 3 & live >> 7;
    Errors errors(live, symbol_bits, weight, {sum});
    std::set<Word> seen;
    std::uint64_t wrong = 0;
    while (const auto piece = errors.next()) {
      for (std::uint64_t entry = piece->first; entry < piece->first + piece->count; ++entry) {
        const Word flips = errors.pattern(*piece, entry);
        const auto sliced =
            errors.sliced(entry)->words.at(entry % Lanes::kCount / 64) >> entry % 64;
        if (!seen.insert(flips).second || flips.without(live).any() ||
            linear::symbol_weight(flips, symbol_bits) != weight ||
            (sliced + piece->fixed_sums.narrow() + (flips & sum).weight()) % 2 != 0)
          ++wrong;
      }
    }
    CHECK(wrong == 0);
    CHECK(seen.size() == patterns);
    CHECK(Errors::count(live, symbol_bits, weight) == patterns);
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
    for (const Compile compile : {Compile::never, Compile::always}) {
      int finds = 0;
      for (std::uint64_t index = 1; index <= 2; ++index) {
        const Decision decision =
            decide(miter, {.weight = 5, .shard = {index, 2}, .threads = 2, .compile = compile});
        finds += decision.counterexample && decision.counterexample->flips == needle ? 1 : 0;
      }
      CHECK(finds == 1);
    }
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
