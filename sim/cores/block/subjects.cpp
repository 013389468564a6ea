#include "cores/block/subjects.hpp"

namespace eccsim::block {
namespace {

using prove::Circuit;
using prove::Lit;
using prove::Lits;
using prove::Wires;

Lit differs_from(Circuit& circuit, std::span<const Lit> got, std::optional<std::uint64_t> value) {
  Lit differs = prove::kFalse;
  for (std::size_t i = 0; value && i < got.size(); ++i)
    differs = circuit.either(differs, got[i] ^ (*value >> i & 1));
  return differs;
}

// As Design::flag_value().
Lit wrong_flag(const Design& design, const Field& flag, Circuit& circuit, const Wires& wires,
               int weight) {
  const auto got = std::span(wires.result).subspan(flag.lowest, flag.width);
  if (weight == 0) return differs_from(circuit, got, flag.quiet);
  const Lit usually = differs_from(circuit, got, flag.by_weight[weight]);
  const bool small = weight <= design.promise.corrects || design.promise.corrects == 0;
  if (!small || !flag.excused.any()) return usually;
  Lit outside = prove::kFalse;
  Lit when_excused = prove::kFalse;  // by the highest flip
  for (int position = 0; position < std::ssize(wires.flips); ++position) {
    const Lit flip = wires.flips[position];
    if (!flag.excused.test(position)) {
      outside = circuit.either(outside, flip);
    } else if (weight == 1) {
      const auto lone = flag.lone.find(position);
      when_excused = circuit.choose(
          flip, when_excused,
          lone == flag.lone.end() ? prove::kFalse : differs_from(circuit, got, lone->second));
    }
  }
  return circuit.choose(outside, when_excused, usually);
}

// As Design::view_value().
void add_wrong_bits(const Field& field, Circuit& circuit, const Wires& wires, Lits& wrong) {
  Lits right = wires.payload;
  if (field.role() == Role::syndrome)
    right = circuit.sum(wires.flips, field.columns, {}, field.width);
  right.resize(field.width);
  const bool placed = field.role() != Role::data && field.role() != Role::syndrome;
  for (int i = 0; i < field.width; ++i) {
    if (i < std::ssize(field.positions) && field.positions[i] < 0) continue;
    if (placed)
      right[i] = (field.role() == Role::mask ? wires.flips : wires.clean)[field.positions[i]];
    wrong.push_back(circuit.differ(right[i], wires.result[field.lowest + i]));
  }
}

}  // namespace

prove::Subject decoder_subject(const DesignPtr& design, const CorePtr& decoder, std::string title,
                               int most_errors) {
  const auto wrong = [design](Circuit& circuit, const Wires& wires, int weight) {
    Lits lits;
    for (const Field& field : design->fields) {
      if (field.is_flag()) {
        lits.push_back(wrong_flag(*design, field, circuit, wires, weight));
      } else if (field.role() == Role::syndrome ||
                 (field.is_view() && weight <= design->promise.corrects)) {
        add_wrong_bits(field, circuit, wires, lits);
      }
    }
    return lits;
  };
  return {.core = decoder,
          .instance = decoder->module->name,
          .title = std::move(title),
          .rows = design->code.rows(),
          .offset = design->code.offset(),
          .live = design->code.varying(),
          .symbol_bits = design->symbol_bits,
          .most_errors = std::min(most_errors, design->patterns.symbols()),
          .wrong = wrong};
}

}  // namespace eccsim::block
