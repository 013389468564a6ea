#include "prove/sums.hpp"

#include <array>

namespace eccsim::prove {
namespace {

// The truth table of each operand by itself.
template <class Table, std::size_t Count>
const std::array<Table, Count>& operand_tables() {
  static const auto kTables = [] {
    std::array<Table, Count> tables;
    for (std::size_t row = 0; row < tables[0].size(); ++row) {
      for (std::size_t i = 0; i < Count; ++i) tables.at(i)[row] = (row >> i & 1) != 0;
    }
    return tables;
  }();
  return kTables;
}

}  // namespace

void Sums::restart() {
  circuit_.truncate(base_);
  values_.clear();
  operands_.clear();
}

Lit Sums::lit_for(const Word& sum) {
  if (sum.bit_width() <= 1) return constant(sum.any());
  const Lit lit = circuit_.input();
  values_.resize(circuit_.size() - base_);
  values_.back() = {sum};
  return lit;
}

Word Sums::of(Lit lit) {
  if (lit <= kTrue) return lit;
  values_.resize(circuit_.size() - base_);
  const auto is_known = [&](Lit each) { return values_.at(node_of(each) - base_).has_value(); };
  for (Lits open = {lit}; !open.empty();) {
    const Lit next = open.back();
    const Circuit::Node& node = circuit_[node_of(next)];
    if (is_known(next)) {
      open.pop_back();
    } else if (node.kind == Circuit::Kind::input) {
      values_[node_of(next) - base_] = {new_term()};
    } else if (is_known(node.a) && is_known(node.b)) {
      values_[node_of(next) - base_] = value_of(node);
    } else {
      open.insert(open.end(), {node.a, node.b});
    }
  }
  const Value& value = *values_[node_of(lit) - base_];
  return value.table ? new_term() : value.sum ^ (lit & 1);
}

Sums::Value Sums::value_of(const Circuit::Node& gate) {
  Value a = *values_[node_of(gate.a) - base_];
  Value b = *values_[node_of(gate.b) - base_];
  a.sum ^= gate.a & 1;
  b.sum ^= gate.b & 1;
  if (gate.kind == Circuit::Kind::and_gate) return product_of(a, b);
  a.sum ^= b.sum;
  if (!b.table) return a;
  a.table = a.table.value_or(Table()) ^ *b.table;
  return simplified(std::move(a));
}

Sums::Value Sums::product_of(const Value& a, const Value& b) {
  const auto is_constant = [](const Value& value) {
    return !value.table && value.sum.bit_width() <= 1;
  };
  if (is_constant(a)) return a.sum.any() ? b : Value();
  if (is_constant(b)) return b.sum.any() ? a : Value();
  if (a.table == b.table && (a.sum ^ b.sum).bit_width() <= 1) return a.sum == b.sum ? a : Value();
  const auto first = table_of(a);
  const auto second = table_of(b);
  return first && second ? simplified({{}, *first & *second}) : Value{new_term()};
}

// What the operands do not span becomes one more, while there is room.
std::optional<Sums::Table> Sums::table_of(const Value& value) {
  const auto& tables = operand_tables<Table, kMostOperands>();
  Table table = value.table.value_or(Table());
  Word rest = value.sum;
  for (std::size_t i = 0; i < operands_.size(); ++i) {
    if (rest.test(operands_[i].bit_width() - 1)) rest ^= operands_[i], table ^= tables.at(i);
  }
  if (rest.bit_width() <= 1) return rest.any() ? ~table : table;
  if (operands_.size() == kMostOperands) return {};
  operands_.push_back(rest);
  return table ^ tables.at(operands_.size() - 1);
}

Sums::Value Sums::simplified(Value value) const {
  const auto& tables = operand_tables<Table, kMostOperands>();
  const Table& table = *value.table;
  Table affine = table[0] ? ~Table() : Table();
  for (std::size_t i = 0; i < operands_.size(); ++i) {
    if (table[std::size_t{1} << i] != table[0]) affine ^= tables.at(i);
  }
  if (affine != table) return value;
  for (std::size_t i = 0; i < operands_.size(); ++i) {
    if (table[std::size_t{1} << i] != table[0]) value.sum ^= operands_[i];
  }
  return {value.sum ^ (table[0] ? 1 : 0)};
}

}  // namespace eccsim::prove
