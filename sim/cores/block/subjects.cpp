#include "cores/block/subjects.hpp"

#include "cores/block/reception.hpp"

namespace eccsim::block {
namespace {

using prove::Circuit;
using prove::Lit;
using prove::Lits;
using prove::Wires;

Lit differs_from(Circuit& circuit, std::span<const Lit> got, std::uint64_t value,
                 std::uint64_t mask) {
  Lit differs = prove::kFalse;
  for (std::size_t i = 0; i < got.size(); ++i) {
    if ((mask >> i & 1) != 0) differs = circuit.or_gate(differs, got[i] ^ (value >> i & 1));
  }
  return differs;
}

// Whether a lane has each number of errors up to its promise, and last whether it has more.
Lits counts_in(const Design& design, const Lane& lane, Circuit& circuit, const Wires& wires,
               int weight) {
  const int most = lane.promise.detects + 1;
  Lits at_least(most + 2, prove::kFalse);
  at_least[0] = prove::kTrue;
  if (design.lanes.size() == 1) {
    std::fill_n(at_least.begin(), std::min(weight, most) + 1, prove::kTrue);
  } else {
    for (const int position : lane.positions.positions()) {
      for (int count = std::min(weight, most); count > 0; --count)
        at_least[count] = circuit.or_gate(
            at_least[count], circuit.and_gate(at_least[count - 1], wires.flips[position]));
    }
  }
  Lits exactly;
  for (int count = 0; count <= most; ++count)
    exactly.push_back(circuit.and_gate(at_least[count], prove::negated(at_least[count + 1])));
  return exactly;
}

// Design::demand(), as a circuit.
class Claims {
public:
  Claims(const Design& design, Circuit& circuit, const Wires& wires, int weight)
      : design_(design), circuit_(circuit), wires_(wires) {
    for (const Lane& lane : design.lanes) {
      const Lits& counts = counts_.emplace_back(counts_in(design, lane, circuit, wires, weight));
      correctable_ = circuit.and_gate(
          correctable_, circuit.any(std::span(counts).first(lane.promise.corrects + 1)));
      promised_ = circuit.and_gate(promised_, prove::negated(counts.back()));
    }
  }

  Lits wrong() {
    Lits lits;
    for (const Field& field : design_.fields) {
      if (field.early || field.role() == Role::unchecked) continue;
      if (field.is_flag()) {
        lits.push_back(wrong_flag(field));
      } else {
        add_wrong_bits(field, lits);
      }
    }
    return lits;
  }

private:
  // The sum of `term` for the value that the rule gives, if it gives one.
  template <class Term>
  Lit by_rule(const FlagRule& rule, std::size_t index, Term term) {
    const Lane& lane = design_.lanes[index];
    Lit outside = prove::kFalse;
    Lit when_lone = prove::kFalse;
    for (const int position :
         rule.excused.any() ? lane.positions.positions() : std::vector<int>()) {
      const Lit flip = wires_.flips[position];
      if (!rule.excused.test(position)) outside = circuit_.or_gate(outside, flip);
      if (rule.lone.contains(position))
        when_lone = circuit_.mux(flip, when_lone, term(rule.lone.at(position), 1));
    }
    Lit any = prove::kFalse;
    for (int weight = 1; weight <= lane.promise.detects; ++weight) {
      const auto value = rule.by_weight[weight];
      Lit lit = value ? term(*value, weight) : prove::kFalse;
      if (rule.excused.any() && (weight <= lane.promise.corrects || lane.promise.corrects == 0))
        lit = circuit_.mux(outside, weight == 1 ? when_lone : prove::kFalse, lit);
      any = circuit_.or_gate(any, circuit_.and_gate(counts_[index][weight], lit));
    }
    return any;
  }

  Lit wrong_flag(const Field& flag) {
    const auto got = std::span(wires_.result).subspan(flag.lowest, flag.width());
    const std::uint64_t quiet = flag.quiet.narrow();
    const auto differs = [&](std::uint64_t value, int /*weight*/) {
      return differs_from(circuit_, got, value, ~0ULL);
    };
    Lit hit = prove::kFalse;
    Lit several = prove::kFalse;
    Lit wrong_alone = prove::kFalse;
    Lit any_raised = prove::kFalse;
    Lit all_raised = prove::kTrue;
    Lit all_silent = prove::kTrue;
    Lit lacks_alarm = prove::kFalse;
    for (std::size_t i = 0; i < design_.lanes.size(); ++i) {
      const FlagRule& rule = flag.rules[i];
      if (!rule.watches) continue;
      const Lit clean = counts_[i][0];
      several = circuit_.or_gate(several, circuit_.and_gate(hit, prove::negated(clean)));
      hit = circuit_.or_gate(hit, prove::negated(clean));
      wrong_alone = circuit_.or_gate(wrong_alone, by_rule(rule, i, differs));
      const Lit raised = by_rule(
          rule, i, [&](std::uint64_t value, int) { return prove::constant(value != quiet); });
      const Lit silent = by_rule(
          rule, i, [&](std::uint64_t value, int) { return prove::constant(value == quiet); });
      any_raised = circuit_.or_gate(any_raised, raised);
      all_raised = circuit_.and_gate(all_raised, circuit_.or_gate(clean, raised));
      all_silent = circuit_.and_gate(all_silent, circuit_.or_gate(clean, silent));
      lacks_alarm = circuit_.or_gate(
          lacks_alarm, by_rule(rule, i, [&](std::uint64_t, int weight) {
            const std::uint64_t alarm =
                flag.width() > 1 ? rule.alarm(weight, design_.lanes[i].promise.corrects, quiet) : 0;
            return differs_from(circuit_, got, ~quiet, alarm);
          }));
    }
    const bool any_will_do = flag.role() == Role::error || flag.role() == Role::uncorrectable;
    const Lit wrong_together =
        flag.role() == Role::status
            ? lacks_alarm
            : circuit_.mux(differs(quiet, 0), any_will_do ? any_raised : all_raised, all_silent);
    return circuit_.mux(hit, differs(quiet, 0), circuit_.mux(several, wrong_alone, wrong_together));
  }

  void add_wrong_bits(const Field& field, Lits& wrong) {
    const Lit within = field.is_corrected() ? correctable_ : promised_;
    const Lit judged = field.role() == Role::syndrome ? prove::kTrue : within;
    const auto flips = std::span(wires_.flips).first(field.columns.size());
    const Lits sums = circuit_.sum(flips, field.columns, field.quiet, field.width());
    for (int i = 0; i < field.width() && judged != prove::kFalse; ++i) {
      if (field.padding.test(i)) continue;
      Lit shown = field.shows_payload() ? wires_.payload[i] : prove::kFalse;
      if (!field.positions.empty() && field.role() != Role::mask)
        shown = wires_.clean[field.positions[i]];
      const Lit right = circuit_.xor_gate(shown, sums[i]);
      wrong.push_back(
          circuit_.and_gate(judged, circuit_.xor_gate(right, wires_.result[field.lowest + i])));
    }
  }

  const Design& design_;
  Circuit& circuit_;
  const Wires& wires_;
  std::vector<Lits> counts_;
  Lit correctable_ = prove::kTrue;
  Lit promised_ = prove::kTrue;
};

}  // namespace

prove::Subject decoder_subject(const DesignPtr& design, const CorePtr& decoder, std::string title,
                               int most_errors) {
  const auto wrong = [design](Circuit& circuit, const Wires& wires, int weight) {
    return Claims(*design, circuit, wires, weight).wrong();
  };
  return {.core = decoder,
          .instance = decoder->module->name,
          .title = std::move(title),
          .rows = design->code.rows(),
          .offset = design->code.offset(),
          .live = design->live,
          .symbol_bits = design->symbol_bits,
          .most_errors = std::min(most_errors, design->patterns.symbols()),
          .wrong = wrong,
          .receive = reception_of(design)};
}

}  // namespace eccsim::block
