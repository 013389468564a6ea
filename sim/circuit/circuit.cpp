// Structural hashing: a gate is put in a normal form, with its operands in order and an XOR's
// complements moved to its output, and then looked up before it is added. Each rule is an identity
// of Boolean algebra. So equal lits are equal functions, though equal functions may have other
// lits.
#include "circuit/circuit.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/rng.hpp"
#include "support/text.hpp"

namespace eccsim {

// Linear probing, so that the latest gate can be taken out by emptying its slot.
std::uint32_t& Circuit::slot_of(const Node& gate) {
  for (auto at = mix(std::uint64_t{gate.a} << 32 | gate.b);; ++at) {
    std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
    if (slot == 0 || nodes_[slot] == gate) return slot;
  }
}

Lit Circuit::add(const Node& node) {
  if (nodes_.size() >= kMostNodes)
    throw Error("the circuit is past the limit of {} gates", grouped(kMostNodes));
  const auto next = static_cast<std::uint32_t>(nodes_.size());
  if (2 * next >= slots_.size()) {
    slots_.assign(2 * slots_.size(), 0);
    for (std::uint32_t i = 1; i < next; ++i) {
      if (nodes_[i].kind != Kind::input) slot_of(nodes_[i]) = i;
    }
  }
  if (node.kind != Kind::input) {
    std::uint32_t& slot = slot_of(node);
    if (slot != 0) return 2 * slot;
    slot = next;
  }
  nodes_.push_back(node);
  return 2 * next;
}

void Circuit::truncate(std::size_t size) {
  for (; nodes_.size() > size; nodes_.pop_back()) {
    if (nodes_.back().kind != Kind::input) slot_of(nodes_.back()) = 0;
  }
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

[[gnu::always_inline]] inline void Circuit::evaluate_node(std::span<std::uint64_t> values,
                                                          std::size_t node) const {
  const auto [kind, a, b] = nodes_[node];
  if (kind == Kind::and_gate) values[node] = value_of(values, a) & value_of(values, b);
  if (kind == Kind::xor_gate) values[node] = value_of(values, a) ^ value_of(values, b);
}

void Circuit::evaluate(std::span<std::uint64_t> values, std::size_t first) const {
  values[0] = 0;
  for (std::size_t node = first; node < nodes_.size(); ++node) evaluate_node(values, node);
}

void Circuit::evaluate(std::span<std::uint64_t> values,
                       const std::vector<std::uint32_t>& nodes) const {
  values[0] = 0;
  for (const std::uint32_t node : nodes) evaluate_node(values, node);
}

}  // namespace eccsim
