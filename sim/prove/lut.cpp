// From the output back, each gate takes in those of its operands that nothing else reads, while
// three leaves are enough to feed them all. So a multiplexer, or an AND and the XOR after it, is
// one LUT, and no gate is worked twice.
//
// A LUT's table comes from running its gates on all eight values of its leaves, so any choice of
// leaves gives the same function. A table that is 1 for all zeros is complemented, and its readers'
// tables make up for that: AVX2 has no NAND, NOR or XNOR.
#include "prove/lut.hpp"

#include <algorithm>

namespace eccsim::prove {
namespace {

class LutMapper {
public:
  LutMapper(const Sieve& sieve, bool ternary)
      : circuit_(sieve.circuit), nets_(circuit_.size()), ternary_(ternary) {
    for (std::uint32_t input = 0; input < sieve.inputs.size(); ++input)
      nets_[node_of(sieve.inputs[input])].input = input;
  }

  LutNetwork run(Lit root) {
    const auto cone = circuit_.cone({&root, 1});
    for (const std::uint32_t node : cone)
      ++nets_[node_of(circuit_[node].a)].fan_out, ++nets_[node_of(circuit_[node].b)].fan_out;
    for (std::size_t i = cone.size(); i-- > 0;) {
      if (is_gate(cone[i]) && !nets_[cone[i]].absorbed) choose_leaves(cone[i]);
    }
    LutNetwork network;
    for (const std::uint32_t node : cone) {
      if (nets_[node].absorbed) continue;
      nets_[node].lut = network.luts.size();
      network.luts.push_back(lut_of(node));
    }
    network.inverted = nets_[node_of(root)].inverted != ((root & 1) != 0);
    return network;
  }

private:
  using Nodes = std::vector<std::uint32_t>;

  struct Net {
    std::uint32_t fan_out = 0;
    std::uint32_t input = 0;
    std::uint32_t lut = 0;
    Nodes leaves;
    bool absorbed = false;  // into the LUT of its one reader
    bool inverted = false;  // its LUT gives its complement
  };

  [[nodiscard]] bool is_gate(std::uint32_t node) const {
    return circuit_[node].kind != Circuit::Kind::input;
  }

  [[nodiscard]] Nodes with_operands_for(std::uint32_t gate, Nodes leaves) const {
    std::erase(leaves, gate);
    for (const Lit lit : {circuit_[gate].a, circuit_[gate].b}) {
      if (std::ranges::count(leaves, node_of(lit)) == 0) leaves.push_back(node_of(lit));
    }
    return leaves;
  }

  void choose_leaves(std::uint32_t node) {
    constexpr int kMostAbsorbed = 4;  // bounds the recursion; a multiplexer needs 2
    Nodes leaves = with_operands_for(node, {});
    for (int absorbed = 0; ternary_ && absorbed < kMostAbsorbed; ++absorbed) {
      const auto leaf = std::ranges::find_if(leaves, [&](std::uint32_t each) {
        return is_gate(each) && nets_[each].fan_out == 1 &&
               with_operands_for(each, leaves).size() == kOperandTables.size();
      });
      if (leaf == leaves.end()) break;
      nets_[*leaf].absorbed = true;
      leaves = with_operands_for(*leaf, leaves);
    }
    nets_[node].leaves = std::move(leaves);
  }

  [[nodiscard]] TruthTable table_of(Lit lit, const Nodes& leaves) const {
    const std::uint32_t node = node_of(lit);
    const TruthTable sign = (lit & 1) != 0 ? 0xFF : 0;
    if (const auto leaf = std::ranges::find(leaves, node); leaf != leaves.end())
      return kOperandTables.at(leaf - leaves.begin()) ^ (nets_[node].inverted ? 0xFF : 0) ^ sign;
    const TruthTable a = table_of(circuit_[node].a, leaves);
    const TruthTable b = table_of(circuit_[node].b, leaves);
    return (circuit_[node].kind == Circuit::Kind::and_gate ? a & b : a ^ b) ^ sign;
  }

  Lut lut_of(std::uint32_t node) {
    Net& net = nets_[node];
    if (!is_gate(node)) return {.input = net.input};
    Lut lut{.fan_in = net.leaves.size(), .table = table_of(2 * node, net.leaves)};
    for (std::size_t i = 0; i < lut.fan_in; ++i) lut.operands.at(i) = nets_[net.leaves[i]].lut;
    net.inverted = (lut.table & 1) != 0;
    if (net.inverted) lut.table = ~lut.table;
    return lut;
  }

  const Circuit& circuit_;
  std::vector<Net> nets_;
  bool ternary_;
};

}  // namespace

LutNetwork map_to_luts(const Sieve& sieve, bool ternary) {
  return LutMapper(sieve, ternary).run(sieve.suspect);
}

}  // namespace eccsim::prove
