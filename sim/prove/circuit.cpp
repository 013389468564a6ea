// Structural hashing: a gate is put in a normal form, with its operands in order and an XOR's
// complements moved to its output, and then looked up before it is added. Each rule is an identity
// of Boolean algebra. So equal lits are equal functions, though equal functions may have other
// lits.
#include "prove/circuit.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::prove {

Lit Circuit::add(const Node& node) {
  if (nodes_.size() >= kMostNodes)
    throw Error("the circuit is past the limit of {} gates", grouped(kMostNodes));
  const auto next = static_cast<Lit>(2 * nodes_.size());
  // Lits are below 2^31, so no two gates share a key.
  const std::uint64_t key = std::uint64_t{node.a} << 33 | std::uint64_t{node.b} << 1 |
                            (node.kind == Kind::and_gate ? 1 : 0);
  const Lit lit = node.kind == Kind::input ? next : known_.try_emplace(key, next).first->second;
  if (lit == next) nodes_.push_back(node);
  return lit;
}

Lit Circuit::input() { return add({}); }

Lits Circuit::inputs(std::size_t count) {
  Lits lits(count);
  for (Lit& lit : lits) lit = input();
  return lits;
}

Lit Circuit::and_gate(Lit a, Lit b) {
  if (a > b) std::swap(a, b);
  if (a == kFalse || a == negated(b)) return kFalse;
  return a == kTrue || a == b ? b : add({Kind::and_gate, a, b});
}

Lit Circuit::xor_gate(Lit a, Lit b) {
  if (a > b) std::swap(a, b);
  if (a <= kTrue || node_of(a) == node_of(b)) return a ^ b;
  return add({Kind::xor_gate, a & ~1U, b & ~1U}) ^ ((a ^ b) & 1);
}

// As a sum, so that what both sides share cancels.
Lit Circuit::mux(Lit select, Lit if_false, Lit if_true) {
  if (select <= kTrue) return select == kTrue ? if_true : if_false;
  if (if_true <= kTrue) return and_gate(negated(select), if_false ^ if_true) ^ if_true;
  if (if_false <= kTrue) return and_gate(select, if_false ^ if_true) ^ if_false;
  return xor_gate(if_false, and_gate(select, xor_gate(if_false, if_true)));
}

Lit Circuit::any(std::span<const Lit> lits) {
  Lit some = kFalse;
  for (const Lit lit : lits) some = or_gate(some, lit);
  return some;
}

Lits Circuit::sum(std::span<const Lit> lits, std::span<const Word> rows, const Word& offset,
                  int width) {
  Lits total(width);
  for (int i = 0; i < width; ++i) total[i] = constant(offset.test(i));
  for (std::size_t row = 0; row < lits.size(); ++row) {
    for (const int i : rows[row].positions()) total.at(i) = xor_gate(total.at(i), lits[row]);
  }
  return total;
}

std::vector<std::uint32_t> Circuit::cone(std::span<const Lit> roots) const {
  std::vector<bool> needed(nodes_.size());
  for (const Lit root : roots) needed[node_of(root)] = true;
  std::vector<std::uint32_t> nodes;
  for (auto node = static_cast<std::uint32_t>(nodes_.size() - 1); node > 0; --node) {
    if (!needed[node]) continue;
    nodes.push_back(node);
    needed[node_of(nodes_[node].a)] = needed[node_of(nodes_[node].b)] = true;
  }
  std::ranges::reverse(nodes);
  return nodes;
}

void Circuit::evaluate(std::span<std::uint64_t> values) const {
  values[0] = 0;
  for (std::size_t node = 1; node < nodes_.size(); ++node) {
    const auto [kind, a, b] = nodes_[node];
    if (kind == Kind::and_gate) values[node] = value_of(values, a) & value_of(values, b);
    if (kind == Kind::xor_gate) values[node] = value_of(values, a) ^ value_of(values, b);
  }
}

}  // namespace eccsim::prove
