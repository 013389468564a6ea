// A `case` that lists a CRC's table is hundreds of comparators, which hide that each of its bits is
// a sum of index bits. Affine simulation cannot see through them, and a chain of them is too hard
// for the SAT solver.
//
// So each net gets its whole truth table over a few earlier nets, its leaves. If that table is
// affine, the net is rebuilt as a sum of its leaves. This is an identity for any choice of leaves;
// a poor choice only misses a sum.
#include "prove/tables.hpp"

#include <algorithm>
#include <bitset>
#include <unordered_map>
#include <utility>

namespace eccsim::prove {
namespace {

using Net = dut::Netlist::Net;
using Gate = dut::Netlist::Gate;

// An index of a byte, and the x of a missing default with its flag.
constexpr std::size_t kMostLeaves = 10;
// Fewer are no obstacle to a proof.
constexpr std::size_t kFewestLeaves = 4;

using WideTable = std::bitset<std::size_t{1} << kMostLeaves>;

const WideTable& leaf_table(std::size_t leaf) {
  static const auto kTables = [] {
    std::array<WideTable, kMostLeaves> tables;
    for (std::size_t i = 0; i < kMostLeaves; ++i) {
      for (std::size_t row = 0; row < tables.at(i).size(); ++row)
        tables.at(i)[row] = (row >> i & 1) != 0;
    }
    return tables;
  }();
  return kTables.at(leaf);
}

struct Cone {
  std::vector<Net> leaves;  // ascending
  WideTable table;

  static Cone of_leaf(Net net) { return {{net}, leaf_table(0)}; }

  // `more` has all of its leaves. The highest moves first, so each swaps with an unused place.
  [[nodiscard]] WideTable table_over(const std::vector<Net>& more) const {
    WideTable moved = table;
    for (std::size_t from = leaves.size(); from-- > 0;) {
      const std::size_t to = std::ranges::lower_bound(more, leaves[from]) - more.begin();
      if (to == from) break;
      const std::size_t distance = (std::size_t{1} << to) - (std::size_t{1} << from);
      const WideTable swapped = (moved ^ moved >> distance) & leaf_table(from) & ~leaf_table(to);
      moved ^= swapped ^ swapped << distance;
    }
    return moved;
  }

  // The leaves whose sum it is, but for the constant table[0]. Empty if it is not affine.
  [[nodiscard]] std::optional<std::vector<Net>> terms() const {
    std::vector<Net> found;
    WideTable rest = table;
    for (std::size_t i = 0; i < leaves.size(); ++i) {
      if (table[std::size_t{1} << i] == table[0]) continue;
      found.push_back(leaves[i]);
      rest ^= leaf_table(i);
    }
    return rest.none() || rest.all() ? std::optional(found) : std::nullopt;
  }
};

// As Gate::table says, of the first `count` operands.
WideTable table_of(const std::vector<WideTable>& operands, int count, unsigned gate) {
  if (count == 0) return (gate & 1) != 0 ? ~WideTable() : WideTable();
  const WideTable& select = operands[count - 1];
  return (table_of(operands, count - 1, gate) & ~select) |
         (table_of(operands, count - 1, gate >> (1 << (count - 1))) & select);
}

bool is_xor(const Gate& gate) {
  constexpr unsigned kXor = 0b0110;
  constexpr unsigned kXnor = 0b1001;
  return gate.count == 2 && (gate.table == kXor || gate.table == kXnor);
}

class Folder {
public:
  explicit Folder(dut::Netlist& netlist) : netlist_(netlist), readers_(netlist.nets) {
    for (const Gate& gate : netlist.gates) {
      for (int i = 0; i < gate.count; ++i) ++readers_[gate.inputs.at(i)];
    }
  }

  // Returns whether it rebuilt any net.
  bool run() {
    bool rebuilt = false;
    for (const Gate& gate : std::exchange(netlist_.gates, {})) {
      auto cone = cone_of(gate);
      // The flags that spread an x mostly end so, as a full `case` never takes its default.
      const bool is_constant = cone && (cone->table.none() || cone->table.all());
      if (is_constant) cone->leaves.clear();
      const bool may_be_table =
          gate.count > 1 && cone &&
          (is_constant || (cone->leaves.size() >= kFewestLeaves && !is_xor(gate)));
      if (const auto terms = may_be_table ? cone->terms() : std::nullopt) {
        add_sum(gate.output, *terms, cone->table[0]);
        rebuilt = true;
      } else {
        netlist_.gates.push_back(gate);
      }
      if (cone && readers_[gate.output] > 0) cones_.emplace(gate.output, std::move(*cone));
    }
    return rebuilt;
  }

private:
  Cone take(Net net) {
    const auto known = cones_.find(net);
    if (known == cones_.end()) return Cone::of_leaf(net);
    if (--readers_[net] > 0) return known->second;
    return std::move(cones_.extract(known).mapped());
  }

  // Empty if its output is a leaf. An index is mostly a sum or a choice of unrelated nets, so the
  // cones start anew there.
  std::optional<Cone> cone_of(const Gate& gate) {
    std::vector<Cone> operands;
    Cone cone;
    int varying = 0;
    for (int i = 0; i < gate.count; ++i) {
      const std::vector<Net>& leaves = operands.emplace_back(take(gate.inputs.at(i))).leaves;
      cone.leaves.insert(cone.leaves.end(), leaves.begin(), leaves.end());
      varying += leaves.empty() ? 0 : 1;
    }
    std::ranges::sort(cone.leaves);
    const auto repeats = std::unique(cone.leaves.begin(), cone.leaves.end());
    const bool unrelated = repeats == cone.leaves.end() && varying == gate.count;
    cone.leaves.erase(repeats, cone.leaves.end());
    if (cone.leaves.size() > kMostLeaves || (unrelated && (is_xor(gate) || gate.count == 3)))
      return std::nullopt;
    std::vector<WideTable> tables;
    tables.reserve(operands.size());
    for (const Cone& operand : operands) tables.push_back(operand.table_over(cone.leaves));
    cone.table = table_of(tables, gate.count, gate.table);
    return cone;
  }

  void add_sum(Net output, const std::vector<Net>& terms, bool one) {
    Gate gate{.table = static_cast<std::uint8_t>(one)};
    for (const Net term : terms) {
      gate.output = static_cast<Net>(netlist_.nets++);
      netlist_.gates.push_back(gate);
      gate = {.count = 2, .inputs = {gate.output, term}, .table = 0b0110};
    }
    gate.output = output;
    netlist_.gates.push_back(gate);
  }

  dut::Netlist& netlist_;
  std::vector<int> readers_;  // that are yet to come
  std::unordered_map<Net, Cone> cones_;
};

void drop_unread_gates(dut::Netlist& netlist) {
  std::vector<bool> read(netlist.nets);
  for (const auto& [name, nets] : netlist.outputs) {
    for (const Net net : nets) read[net] = true;
  }
  for (const auto& flop : netlist.registers) {
    read[flop.d] = true;
    if (flop.clock) read[*flop.clock] = true;
  }
  for (std::size_t at = netlist.gates.size(); at-- > 0;) {
    const Gate& gate = netlist.gates[at];
    for (int i = 0; read[gate.output] && i < gate.count; ++i) read[gate.inputs.at(i)] = true;
  }
  std::erase_if(netlist.gates, [&](const Gate& gate) { return !read[gate.output]; });
}

}  // namespace

dut::Netlist with_tables_as_sums(dut::Netlist netlist) {
  if (Folder(netlist).run()) drop_unread_gates(netlist);
  return netlist;
}

}  // namespace eccsim::prove
