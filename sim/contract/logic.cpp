#include "contract/logic.hpp"

#include <algorithm>

namespace eccsim::contract {

Word Words::gather(const Word& from, std::span<const int> positions) {
  Word gathered;
  for (auto i = static_cast<int>(positions.size()); i-- > 0;) {
    if (positions[i] >= 0 && from.test(positions[i])) gathered.flip(i);
  }
  return gathered;
}

Word Words::sum(const Word& from, std::span<const Word> rows, Word offset, int /*width*/) {
  if (rows.empty()) return offset;
  for (const int i : from.positions()) {
    if (i < std::ssize(rows)) offset ^= rows[i];
  }
  return offset;
}

Lits Gates::choose(Lit select, Lits if_false, const Lits& if_true) const {
  for (std::size_t i = 0; i < if_false.size(); ++i)
    if_false[i] = circuit.mux(select, if_false[i], if_true[i]);
  return if_false;
}

Lits Gates::plus(Lits a, const Lits& b) const {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] = circuit.xor_gate(a[i], b[i]);
  return a;
}

Lits Gates::merged(Lits a, const Lits& b) const {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] = circuit.or_gate(a[i], b[i]);
  return a;
}

Lits Gates::gather(const Lits& from, std::span<const int> positions) {
  Lits gathered;
  for (const int position : positions) gathered.push_back(position < 0 ? kFalse : from[position]);
  return gathered;
}

Lits Gates::sum(const Lits& from, std::span<const Word> rows, const Word& offset, int width) const {
  const std::size_t count = std::min(from.size(), rows.size());
  return circuit.sum(std::span(from).first(count), rows.first(count), offset, width);
}

void Gates::place(Lits& whole, int lowest, const Lits& part) {
  std::ranges::copy(part, whole.begin() + lowest);
}

Lit Gates::differs(const Lits& from, const Word& value, const Word& mask) const {
  Lits differences;
  for (const int i : mask.positions()) differences.push_back(from[i] ^ constant(value.test(i)));
  return circuit.any(differences);
}

Lits Gates::count(const Lits& from, const Word& mask, int most) const {
  Lits above(most + 1, kFalse);
  for (const int position : mask.positions()) {
    for (int i = most; i >= 0; --i)
      above[i] = either(above[i], both(i == 0 ? kTrue : above[i - 1], from[position]));
  }
  return above;
}

Lits Gates::exactly(int count) {
  Lits above(count, kTrue);
  return above;
}

Lits violations(Circuit& circuit, const Demand<Gates>& demand, const Lits& result) {
  Lits wrong;
  for (std::size_t i = 0; i < result.size(); ++i) {
    if (demand.judged[i] != kFalse)
      wrong.push_back(
          circuit.and_gate(demand.judged[i], circuit.xor_gate(demand.value[i], result[i])));
  }
  return wrong;
}

}  // namespace eccsim::contract
