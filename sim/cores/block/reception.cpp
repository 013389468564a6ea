#include "cores/block/reception.hpp"

#include <future>

#include "support/error.hpp"

namespace eccsim::block {
namespace {

// A result is rejected if it has these values in these bits.
using Alarm = Demand;

const Field* field_with(const Design& design, Role role) {
  const auto found = std::ranges::find(design.fields, role, &Field::role);
  return found == design.fields.end() ? nullptr : &*found;
}

void add_raised(const Field& field, const Word& bits, std::vector<Alarm>& alarms) {
  for (const int i : bits.positions()) {
    const Word mask = Word::unit(field.lowest + i);
    alarms.push_back({field.quiet.test(i) ? Word() : mask, mask});
  }
}

// An upset may give a status that the design never does. It counts as an alarm if it has a bit that
// only alarms have.
void add_status(const Design& design, const Field& status, std::vector<Alarm>& alarms) {
  for (std::size_t i = 0; i < design.lanes.size(); ++i) {
    const FlagRule& rule = status.rules[i];
    const Promise& promise = design.lanes[i].promise;
    for (int weight = promise.corrects + 1; rule.watches && weight <= promise.detects; ++weight) {
      const std::uint64_t bits = rule.alarm(weight, promise.corrects, status.quiet.narrow());
      add_raised(status, bits, alarms);
      if (bits == 0 && rule.by_weight[weight] && Word(*rule.by_weight[weight]) != status.quiet)
        alarms.push_back({Word(*rule.by_weight[weight]) << status.lowest, Word::ones(status.width())
                                                                              << status.lowest});
    }
  }
}

// Without an alarm of its own, a decoder tells of an error that it has not corrected.
void add_uncorrected(const Design& design, std::vector<Alarm>& alarms) {
  Alarm quiet;
  for (const Field& field : design.fields) {
    if (field.role() != Role::corrected && field.role() != Role::check_error) continue;
    quiet.value |= field.quiet << field.lowest;
    quiet.mask |= Word::ones(field.width()) << field.lowest;
  }
  for (const Field& field : design.fields) {
    if (field.role() == Role::error && quiet.mask.any())
      add_raised(field, Word::ones(field.width()), alarms);
  }
  for (Alarm& alarm : alarms) alarm = {alarm.value | quiet.value, alarm.mask | quiet.mask};
}

std::vector<Alarm> alarms_of(const Design& design) {
  const bool only_detects = design.promise.corrects == 0;
  std::vector<Alarm> alarms;
  for (const Field& field : design.fields) {
    if (field.role() == Role::uncorrectable ||
        (only_detects && (field.is_flag() || field.role() == Role::syndrome))) {
      add_raised(field, Word::ones(field.width()), alarms);
    } else if (field.role() == Role::status) {
      add_status(design, field, alarms);
    }
  }
  if (alarms.empty() && design.promise.detects > design.promise.corrects) {
    add_uncorrected(design, alarms);
    if (alarms.empty())
      throw Error("no output of {} says that a word is rejected", design.link.decoder.module->name);
  }
  return alarms;
}

// By how much the data that the receiver gets is off, in each way in which it may get it.
Word misreading(const Design& design, const Word& payload, const Word& flips, const Word& result) {
  Frame frame;
  design.send(frame, payload, flips);
  const auto error_in = [&](const Field& field) {
    return (field.of(result) ^ field.value_for(frame)).without(field.padding);
  };
  const linear::Code& code = design.code;
  Word errors;
  bool has_view = false;
  for (const Field& field : design.fields) {
    if (field.role() != Role::data && field.role() != Role::codeword) continue;
    has_view = true;
    errors = errors << std::max(field.width(), code.data_bits()) |
             (field.role() == Role::data ? error_in(field)
                                         : design.data_by(field, frame.input, result) ^ payload);
  }
  if (has_view) return errors;
  // The receiver corrects the raw word itself: as the decoder hands it on, or else as it came.
  if (const Field* raw = field_with(design, Role::raw_data)) {
    errors = error_in(*raw);
  } else if (const Field* word = field_with(design, Role::raw_codeword)) {
    errors = design.data_by(*word, frame.input, result) ^ code.data_of(frame.input);
  }
  if (const Field* mask = field_with(design, Role::mask))
    return errors ^ design.data_by(*mask, frame.input, result) ^ payload;
  const Field* syndrome = field_with(design, Role::syndrome);
  if (syndrome != nullptr && design.promise.corrects > 0)
    return errors << syndrome->width() | error_in(*syndrome);
  return errors ^ code.data_of(frame.input) ^ payload;
}

// misreading() is affine, so its values on single bits give its circuit.
struct Rules {
  std::vector<Alarm> alarms;
  dut::AffineMap misread = {};  ///< Of payload, flips and result, in a row.
  int width = 0;
};

Rules rules_of(const Design& design) {
  Rules rules{alarms_of(design)};
  for (const Field& field : design.fields) {
    const auto decides = [&](const Alarm& alarm) { return field.of(alarm.mask).any(); };
    if (field.early && (field.gives_data() || std::ranges::any_of(rules.alarms, decides)))
      throw Error("{} of {} comes before the rest of the result, so no one cycle has all of it",
                  field.label(), design.link.decoder.module->name);
  }
  const int k = design.code.data_bits();
  const int n = design.code.length();
  rules.misread.offset = misreading(design, {}, {}, {});
  rules.width = rules.misread.offset.bit_width();
  for (int i = 0; i < k + n + width_of(design.link.decoder.results); ++i) {
    const Word unit = Word::unit(i);
    const Word& row = rules.misread.rows.emplace_back(
        misreading(design, unit.slice(0, k), unit.slice(k, n), unit >> (k + n)) ^
        rules.misread.offset);
    rules.width = std::max(rules.width, row.bit_width());
  }
  return rules;
}

}  // namespace

std::function<prove::Reception(prove::Circuit&, const prove::Wires&)> reception_of(
    const DesignPtr& design) {
  const std::shared_future<Rules> later =
      std::async(std::launch::deferred, [design] { return rules_of(*design); });
  return [later](prove::Circuit& circuit, const prove::Wires& wires) {
    const Rules& rules = later.get();
    prove::Reception reception;
    for (const auto& [value, mask] : rules.alarms) {
      prove::Lits differences;
      for (const int i : mask.positions())
        differences.push_back(wires.result[i] ^ prove::constant(value.test(i)));
      reception.accepted = circuit.and_gate(reception.accepted, circuit.any(differences));
    }
    prove::Lits all = wires.payload;
    all.insert(all.end(), wires.flips.begin(), wires.flips.end());
    all.insert(all.end(), wires.result.begin(), wires.result.end());
    reception.misread = circuit.sum(all, rules.misread.rows, rules.misread.offset, rules.width);
    return reception;
  };
}

prove::Receiver receiver_of(const Design& design, int most_errors) {
  prove::Receiver receiver{design.code, {}, design.symbol_bits, most_errors, true};
  for (const Lane& lane : design.lanes)
    receiver.lanes.push_back({lane.positions, lane.promise.corrects, lane.promise.detects});
  return receiver;
}

}  // namespace eccsim::block
