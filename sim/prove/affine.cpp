// With the flips as constants, each net is held as a constant plus a set of terms. XOR is the
// symmetric difference of the sets, so the payload cancels in a syndrome and all that follows it
// folds. An AND of two different sums becomes a gate of the residue, and a new term.
//
// Every step is an identity, so the residue is the same function as the claim for that pattern. If
// it is empty the claim holds, and inputs that make it true are a counterexample.
#include "prove/affine.hpp"

#include <algorithm>
#include <iterator>

namespace eccsim::prove {

Lit AffineSimulator::to_gates(Circuit& circuit, const Sum& sum, bool negate) {
  Lit total = constant(sum.one != negate);
  for (const Lit term : sum.terms) total = circuit.xor_gate(total, term);
  return total;
}

// `product` starts as 0. It stays a sum if a side is constant, or if both have the same terms.
void AffineSimulator::multiply(Circuit& circuit, const Sum& a, bool not_a, const Sum& b, bool not_b,
                               Sum& product) {
  if (b.terms.empty() && !a.terms.empty()) return multiply(circuit, b, not_b, a, not_a, product);
  const bool one_a = a.one != not_a;
  const bool one_b = b.one != not_b;
  if (a.terms.empty() || a.terms == b.terms) {
    if (a.terms.empty() ? !one_a : one_a != one_b) return;
    product.one = one_b;
    product.terms = b.terms;
    return;
  }
  const Lit lit = circuit.and_gate(to_gates(circuit, a, not_a), to_gates(circuit, b, not_b));
  product.one = (lit & 1) != 0;
  if (lit > kTrue) product.terms.push_back(lit & ~1U);
}

Residue AffineSimulator::run(const Word& flips, bool cancel) {
  // A longer sum becomes one term, which bounds the work of each gate. It then cancels only whole.
  constexpr std::size_t kLongestSum = 4096;
  const Circuit& source = *miter_.circuit;
  Residue residue;
  sums_.resize(source.size());
  std::vector<bool> is_flip(source.size());
  for (int position = 0; position < std::ssize(miter_.flips); ++position) {
    const std::uint32_t node = node_of(miter_.flips[position]);
    is_flip[node] = true;
    sums_[node].one = node != 0 && flips.test(position);
  }
  for (const std::uint32_t node : cone_) {
    if (is_flip[node]) continue;
    const auto [kind, a, b] = source[node];
    const Sum& first = sums_[node_of(a)];
    const Sum& second = sums_[node_of(b)];
    Sum& sum = sums_[node];
    sum.one = false;
    sum.terms.clear();
    if (kind == Circuit::Kind::input) {
      sum.terms.push_back(residue.inputs.emplace_back(node, residue.circuit.input()).second);
    } else if (kind == Circuit::Kind::and_gate) {
      multiply(residue.circuit, first, (a & 1) != 0, second, (b & 1) != 0, sum);
    } else {
      sum.one = first.one != second.one;
      std::ranges::set_symmetric_difference(first.terms, second.terms,
                                            std::back_inserter(sum.terms));
    }
    if (sum.terms.size() > (cancel ? kLongestSum : 1)) {
      const Lit lit = to_gates(residue.circuit, sum, false);
      sum = {(lit & 1) != 0, lit > kTrue ? Lits{lit & ~1U} : Lits()};
    }
  }
  for (const Lit lit : miter_.wrong) {
    const Lit left = to_gates(residue.circuit, sums_[node_of(lit)], (lit & 1) != 0);
    if (left != kFalse) residue.wrong.push_back(left);
  }
  return residue;
}

}  // namespace eccsim::prove
