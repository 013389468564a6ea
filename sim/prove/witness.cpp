#include "prove/witness.hpp"

#include <algorithm>

namespace eccsim::prove {

Witness::Witness(const Miter& miter, const Counterexample& found)
    : miter_(miter), values_(miter.circuit->size()) {
  for (std::size_t node = 0; node < found.inputs.size(); ++node)
    values_[node] = found.inputs[node] ? ~0ULL : 0;
  for (const int position : found.flips.positions())
    values_[node_of(miter.flips[position])] = ~0ULL;
  miter.circuit->evaluate(values_);
}

Word Witness::word_at(const Lits& lits) const {
  Word word;
  for (int i = 0; i < std::ssize(lits); ++i) {
    if (value_of(values_, lits[i]) != 0) word.flip(i);
  }
  return word;
}

// Gives one kind of unknown other values in 64 cases, of which one is all 0 and one all 1, and sees
// whether something that was wrong comes right.
std::string Witness::hangs_on(const Unknowns& unknowns) const {
  Lits violated = miter_.wrong;
  std::erase_if(violated, [&](Lit lit) { return value_of(values_, lit) == 0; });
  const auto cone = miter_.circuit->cone(violated);
  const auto in_cone = [&](Lit lit) { return std::ranges::binary_search(cone, node_of(lit)); };
  Rng rng(14, 0);
  for (const auto* kinds : {&unknowns.x, &unknowns.state}) {
    for (const auto& [what, lits] : *kinds) {
      if (std::ranges::none_of(lits, in_cone)) continue;
      std::vector<std::uint64_t> values = values_;
      for (const Lit lit : lits) values[node_of(lit)] = rng.next() << 2 | 1;
      miter_.circuit->evaluate(values);
      if (std::ranges::any_of(violated, [&](Lit lit) { return value_of(values, lit) != ~0ULL; }))
        return what;
    }
  }
  return {};
}

}  // namespace eccsim::prove
