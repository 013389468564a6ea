#include "prove/tables.hpp"

#include "catch.hpp"
#include "support/rng.hpp"

namespace eccsim::prove {
namespace {

// Tables of five index bits, each a chain of comparisons, with random gates on top of them. The
// index bits are inputs or earlier results. The last input is the x of a missing default.
class TableNetlist {
public:
  using Net = dut::Netlist::Net;
  static constexpr int kInputs = 12;

  TableNetlist(Rng& rng, bool linear) : rng_(rng) {
    netlist.nets = kInputs;
    for (Net net = 0; net + 1 < kInputs; ++net) pool_.push_back(net);
    for (int i = 0; i < 3; ++i) pool_.push_back(add_table(linear));
    for (int i = 0; !linear && i < 40; ++i) {
      const int count = rng.between(1, 3);
      pool_.push_back(add(count, rng.bits(1 << count), {any(), any(), any()}));
    }
    netlist.outputs["all"] = pool_;
  }

  dut::Netlist netlist;

private:
  Net any() { return pool_[rng_.below(pool_.size())]; }

  Net add(int count, std::uint64_t table, std::array<Net, 3> inputs = {}) {
    const auto output = static_cast<Net>(netlist.nets++);
    netlist.gates.push_back({output, count, inputs, static_cast<std::uint8_t>(table)});
    return output;
  }

  // Unless it is `linear`, one entry may be wrong.
  Net add_table(bool linear) {
    constexpr int kIndexBits = 5;
    std::vector<Net> index(kIndexBits);
    for (int i = 0; i < kIndexBits; ++i)
      index[i] = linear ? add(2, 0b0110, {pool_[i], pool_[kIndexBits + i]}) : any();
    const std::uint64_t taps = rng_.bits(kIndexBits + 1);
    const std::uint64_t wrong = linear ? ~0ULL : rng_.below(2 << kIndexBits);
    Net value = kInputs - 1;
    for (std::uint64_t row = 0; row < bit(kIndexBits); ++row) {
      Net hit = add(0, 1);
      for (int i = 0; i < kIndexBits; ++i)
        hit = add(2, (row >> i & 1) != 0 ? 0b1000 : 0b0010, {hit, index[i]});
      const int entry = std::popcount((row | bit(kIndexBits)) & taps) + (row == wrong ? 1 : 0);
      value = add(3, 0b11001010, {value, add(0, entry % 2), hit});
    }
    return value;
  }

  Rng& rng_;
  std::vector<Net> pool_;
};

// Of each output, for every value of the inputs.
std::vector<bool> truth_tables_of(const dut::Netlist& netlist) {
  std::vector<bool> all;
  std::vector<std::uint8_t> values(netlist.nets);
  for (unsigned inputs = 0; inputs < 1U << TableNetlist::kInputs; ++inputs) {
    for (int i = 0; i < TableNetlist::kInputs; ++i) values[i] = inputs >> i & 1;
    for (const auto& gate : netlist.gates) {
      int row = 0;
      for (int i = 0; i < gate.count; ++i) row |= values[gate.inputs.at(i)] << i;
      values[gate.output] = gate.table >> row & 1;
    }
    for (const auto net : netlist.outputs.at("all")) all.push_back(values[net] != 0);
  }
  return all;
}

TEST_CASE("rebuilding tables as sums changes no output", "[tables]") {
  for (int i = 0; i < 12; ++i) {
    Rng rng(31, i);
    const dut::Netlist netlist = TableNetlist(rng, false).netlist;
    const bool same = truth_tables_of(with_tables_as_sums(netlist)) == truth_tables_of(netlist);
    CHECK(same);
  }
}

TEST_CASE("of linear tables only XORs are left", "[tables]") {
  Rng rng(32, 0);
  const dut::Netlist netlist = TableNetlist(rng, true).netlist;
  const dut::Netlist sums = with_tables_as_sums(netlist);
  const bool same = truth_tables_of(sums) == truth_tables_of(netlist);
  CHECK(same);
  for (const auto& gate : sums.gates) CHECK((gate.count == 0 || gate.table == 0b0110));
}

}  // namespace
}  // namespace eccsim::prove
