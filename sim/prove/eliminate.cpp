// With the flips fixed, nearly every net of a decoder is affine in the payload. So each net is
// written as c + k1 x1 + k2 x2 + ..., where the x are the inputs other than flips, and c and the k
// are circuits of the flips alone. XOR adds two such forms, and the payload cancels in a syndrome.
// AND is exact wherever one side has no x, or both have the same. Elsewhere the net is marked
// unknown.
//
// Gate by gate, then: for each pattern, a net is marked unknown or equals its form on every
// payload. A pattern is a suspect if any wrong output has c, some k or that mark true. On any other
// pattern, every wrong output is 0 whatever the payload.
#include "prove/eliminate.hpp"

#include <algorithm>
#include <map>

namespace eccsim::prove {
namespace {

// A net as an affine function of the inputs that are no flips, with circuits of the flips as its
// coefficients. It says nothing for a pattern on which `unknown` is true.
struct AffineForm {
  struct Term {
    std::uint32_t input;
    Lit coefficient;
    bool operator==(const Term&) const = default;
  };
  Lit constant = kFalse;
  Lit unknown = kFalse;
  std::vector<Term> terms = {};  // by input
};

class Eliminator {
public:
  explicit Eliminator(Circuit& circuit) : circuit_(circuit) {}

  AffineForm xor_gate(const AffineForm& a, const AffineForm& b) {
    return {circuit_.xor_gate(a.constant, b.constant), circuit_.or_gate(a.unknown, b.unknown),
            add(a.terms, b.terms)};
  }

  // (a0 + A)(b0 + B) is a0 b0 + a0 B + b0 A wherever A or B is empty, and A more wherever they are
  // the same, as in an XOR that synthesis has made of ANDs. And 0 masks an unknown.
  AffineForm and_gate(const AffineForm& a, const AffineForm& b) {
    AffineForm product{.constant = circuit_.and_gate(a.constant, b.constant),
                       .terms = add(times(a.constant, b.terms), times(b.constant, a.terms))};
    if (!a.terms.empty() && !b.terms.empty()) {
      const Lit differ = varies({.terms = add(a.terms, b.terms)});
      product.terms = add(product.terms, times(negated(differ), a.terms));
      product.unknown = circuit_.and_gate(differ, circuit_.and_gate(varies(a), varies(b)));
    }
    if (a.unknown != kFalse)
      product.unknown =
          circuit_.or_gate(product.unknown, circuit_.and_gate(a.unknown, may_be_true(b)));
    if (b.unknown != kFalse)
      product.unknown =
          circuit_.or_gate(product.unknown, circuit_.and_gate(b.unknown, may_be_true(a)));
    return product;
  }

  Lit may_be_true(const AffineForm& net) {
    return circuit_.or_gate(circuit_.or_gate(net.constant, net.unknown), varies(net));
  }

private:
  using Terms = std::vector<AffineForm::Term>;

  // Whether any coefficient is true.
  Lit varies(const AffineForm& net) {
    Lit some = kFalse;
    Lit last = kFalse;
    for (const auto& term : net.terms) {
      if (term.coefficient != last) some = circuit_.or_gate(some, last = term.coefficient);
    }
    return some;
  }

  Terms times(Lit factor, const Terms& terms) {
    Terms product;
    for (const auto& [input, coefficient] : terms) {
      if (const Lit lit = circuit_.and_gate(factor, coefficient); lit != kFalse)
        product.push_back({input, lit});
    }
    return product;
  }

  Terms add(const Terms& a, const Terms& b) {
    Terms total;
    auto next = b.begin();
    for (AffineForm::Term term : a) {
      while (next != b.end() && next->input < term.input) total.push_back(*next++);
      if (next != b.end() && next->input == term.input)
        term.coefficient = circuit_.xor_gate(term.coefficient, (next++)->coefficient);
      if (term.coefficient != kFalse) total.push_back(term);
    }
    total.insert(total.end(), next, b.end());
    return total;
  }

  Circuit& circuit_;
};

// Copies just what the OR of the suspects needs. Sums of flips become inputs, so that they are
// worked out once and not for each pattern.
class SieveBuilder {
public:
  SieveBuilder(const Circuit& circuit, const Lits& flips)
      : circuit_(circuit), copies_(circuit.size()), sums_(circuit.size()) {
    for (int position = 0; position < std::ssize(flips); ++position) {
      if (flips[position] != kFalse) sums_[node_of(flips[position])] = Word::unit(position);
    }
  }

  Sieve run(Lits suspects) {
    std::ranges::sort(suspects);
    sieve_.suspect = constant(std::ranges::binary_search(suspects, kTrue));
    for (const std::uint32_t node : circuit_.cone(suspects)) {
      copy(node);
      for (const Lit lit : {2 * node, negated(2 * node)}) {
        if (!std::ranges::binary_search(suspects, lit)) continue;
        sieve_.suspect = sieve_.circuit.or_gate(sieve_.suspect, copy_of(lit));
        // What follows may take it to be false, as the OR is true otherwise.
        copies_[node] = lit & 1;
        sums_[node].reset();
      }
    }
    return std::move(sieve_);
  }

private:
  void copy(std::uint32_t node) {
    const auto [kind, a, b] = circuit_[node];
    if (kind == Circuit::Kind::and_gate) {
      copies_[node] = sieve_.circuit.and_gate(copy_of(a), copy_of(b));
    } else if (kind == Circuit::Kind::xor_gate && sums_[node_of(a)] && sums_[node_of(b)]) {
      sums_[node] = *sums_[node_of(a)] ^ *sums_[node_of(b)];
    } else if (kind == Circuit::Kind::xor_gate) {
      copies_[node] = sieve_.circuit.xor_gate(copy_of(a), copy_of(b));
    }
  }

  Lit copy_of(Lit lit) {
    const auto& sum = sums_[node_of(lit)];
    if (!sum || !sum->any()) return copies_[node_of(lit)] ^ (lit & 1);
    const auto [known, is_new] = inputs_.try_emplace(*sum, kFalse);
    if (is_new) {
      known->second = sieve_.inputs.emplace_back(sieve_.circuit.input());
      sieve_.sums.push_back(*sum);
    }
    return known->second ^ (lit & 1);
  }

  const Circuit& circuit_;
  Lits copies_;
  std::vector<std::optional<Word>> sums_;
  std::map<Word, Lit> inputs_;
  Sieve sieve_;
};

}  // namespace

std::optional<Sieve> eliminate_payload(const Miter& miter) {
  // Each bounds the work to seconds, and the gates stay well below Circuit::kMostNodes.
  constexpr std::size_t kMostGates = 2'000'000;
  constexpr std::size_t kMostTerms = 200'000'000;
  const Circuit& source = *miter.circuit;
  const auto cone = source.cone(miter.wrong);
  std::vector<std::uint32_t> uses(source.size());
  for (const std::uint32_t node : cone)
    ++uses[node_of(source[node].a)], ++uses[node_of(source[node].b)];
  for (const Lit lit : miter.wrong) ++uses[node_of(lit)];

  Circuit circuit;
  Eliminator eliminator(circuit);
  std::vector<AffineForm> nets(source.size());
  Lits flips;
  for (const Lit flip : miter.flips)
    flips.push_back(flip == kFalse ? kFalse : nets[node_of(flip)].constant = circuit.input());
  const auto take = [&](Lit lit) {
    AffineForm net = --uses[node_of(lit)] == 0 ? std::move(nets[node_of(lit)]) : nets[node_of(lit)];
    net.constant ^= lit & 1;
    return net;
  };
  std::size_t terms = 0;
  for (const std::uint32_t node : cone) {
    const auto [kind, a, b] = source[node];
    if (kind == Circuit::Kind::input) {
      if (nets[node].constant == kFalse) nets[node].terms = {{node, kTrue}};
      continue;
    }
    const AffineForm first = take(a);
    const AffineForm second = take(b);
    nets[node] = kind == Circuit::Kind::and_gate ? eliminator.and_gate(first, second)
                                                 : eliminator.xor_gate(first, second);
    terms += nets[node].terms.size();
    if (circuit.size() > kMostGates || terms > kMostTerms) return std::nullopt;
  }
  Lits suspects;
  for (const Lit lit : miter.wrong) {
    const AffineForm net = take(lit);
    suspects.insert(suspects.end(), {net.constant, net.unknown});
    for (const auto& term : net.terms) suspects.push_back(term.coefficient);
  }
  return SieveBuilder(circuit, flips).run(suspects);
}

}  // namespace eccsim::prove
