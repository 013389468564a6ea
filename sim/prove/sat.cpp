// The Tseitin encoding: a variable for each node, clauses that make each gate's variable equal its
// function, and one clause for the OR of the goals. Its solutions are exactly the inputs that make
// a goal true. Only the solver's own "unsatisfiable" counts as none.
#include "prove/sat.hpp"

#include <cadical.hpp>

namespace eccsim::prove {
namespace {

class Terminator final : public CaDiCaL::Terminator {
public:
  explicit Terminator(const std::function<bool()>& give_up) : give_up_(give_up) {}
  bool terminate() override { return give_up_(); }

private:
  const std::function<bool()>& give_up_;
};

}  // namespace

Solution solve(const Circuit& circuit, const Lits& goals, const std::function<bool()>& give_up) {
  // The answers of IPASIR, the common interface of SAT solvers.
  constexpr int kSatisfiable = 10;
  constexpr int kUnsatisfiable = 20;
  Terminator terminator(give_up);
  CaDiCaL::Solver solver;
  solver.set("quiet", 1);
  solver.connect_terminator(&terminator);
  const auto cone = circuit.cone(goals);
  // Variable 1 is node 0, which the first clause holds false.
  std::vector<int> variables(circuit.size(), 1);
  for (int i = 0; i < std::ssize(cone); ++i) variables[cone[i]] = i + 2;
  const auto clause = [&](const Lits& lits) {
    for (const Lit lit : lits)
      solver.add((lit & 1) != 0 ? -variables[node_of(lit)] : variables[node_of(lit)]);
    solver.add(0);
  };
  clause({kTrue});
  for (const std::uint32_t node : cone) {
    const auto [kind, a, b] = circuit[node];
    const Lit out = 2 * node;
    if (kind == Circuit::Kind::and_gate) {
      clause({negated(out), a});
      clause({negated(out), b});
      clause({out, negated(a), negated(b)});
    } else if (kind == Circuit::Kind::xor_gate) {
      clause({negated(out), a, b});
      clause({negated(out), negated(a), negated(b)});
      clause({out, negated(a), b});
      clause({out, a, negated(b)});
    }
  }
  clause(goals);
  const int answer = solver.solve();
  if (answer != kSatisfiable)
    return {answer == kUnsatisfiable ? Solution::Kind::none : Solution::Kind::gave_up};
  Solution solution{Solution::Kind::found, std::vector<bool>(circuit.size())};
  for (const std::uint32_t node : cone) solution.values[node] = solver.val(variables[node]) > 0;
  return solution;
}

}  // namespace eccsim::prove
