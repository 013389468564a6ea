// What a block decoder must give.
#include "contract/block.hpp"

#include <algorithm>

#include "support/bits.hpp"

namespace eccsim::contract {
namespace {

using dut::Role;

template <class Logic>
typename Logic::Bits value_of_view(const Logic& logic, const Output& view,
                                   const Sent<Logic>& sent) {
  auto value = logic.sum(sent.flips, view.columns, view.quiet, view.width);
  if (view.shows_payload()) return logic.plus(std::move(value), sent.payload);
  if (view.positions.empty() || view.role == Role::mask) return value;
  return logic.plus(std::move(value), logic.gather(sent.clean, view.positions));
}

}  // namespace

template <class Logic>
class Block::Rules {
public:
  using Bit = typename Logic::Bit;
  using Bits = typename Logic::Bits;

  Rules(const Block& block, const Logic& logic, const Sent<Logic>& sent)
      : block_(block), logic_(logic), sent_(sent) {}

  [[nodiscard]] Bit within(int Promise::*bound) const {
    Bit all = padding_is_intact();
    for (const Lane& lane : block_.lanes_)
      all = logic_.both(all, logic_.at_most(errors_in(lane), lane.promise.*bound));
    return block_.lanes_[0].runs.empty() ? all : logic_.either(all, is_run());
  }

  // A corrected output is judged up to the errors that are corrected, a raw one up to those that
  // are detected, a position for one error, and a syndrome always.
  [[nodiscard]] Demand<Logic> demand(const Output& output) const {
    if (output.is_flag()) return flag_demand(output);
    Bit judged = logic_.bit(output.role != Role::unchecked);
    if (output.role == Role::position) {
      judged = has_number(output);
    } else if (output.role != Role::syndrome && output.role != Role::unchecked) {
      judged = within(output.is_corrected() ? &Promise::corrects : &Promise::detects);
    }
    if (logic_.never(judged)) return {logic_.bits(0, output.width), logic_.bits(0, output.width)};
    return {value_of_view(logic_, output, sent_),
            bits_if(judged, Word::ones(output.width).without(output.padding), output)};
  }

private:
  // What the errors in one lane ask of a flag.
  struct LaneDemand {
    Bit stated;  // the rule gives a value for such errors
    Bits value;
    Bits alarm;  // the bits of a status that must then be raised, whatever other lanes ask
  };

  [[nodiscard]] Bits bits_if(Bit when, const Word& value, const Output& output) const {
    return logic_.choose(when, logic_.bits(0, output.width), logic_.bits(value, output.width));
  }

  [[nodiscard]] Bit has_number(const Output& position) const {
    if (sent_.errors != 1) return logic_.bit(sent_.errors == 0 && position.counts_from_one());
    return logic_.no(logic_.differs(sent_.flips, 0, position.unnumbered));
  }

  [[nodiscard]] Bit is_run() const {
    const Word all = Word::ones(block_.code_.length());
    Bit found = logic_.bit(false);
    for (const Word& run : block_.lanes_[0].runs) {
      if (run.weight() == sent_.errors)
        found = logic_.either(found, logic_.no(logic_.differs(sent_.flips, run, all)));
    }
    return found;
  }

  // The flips have the syndrome of a run, so no decoder can tell them from that run.
  [[nodiscard]] Bit passes_for_run() const {
    const linear::Code& code = block_.code_;
    const Word all = Word::ones(code.check_bits());
    const Bits syndrome = logic_.sum(sent_.flips, code.columns(), {}, code.check_bits());
    Bit found = logic_.bit(false);
    for (const Word& of_run : block_.lanes_[0].run_syndromes)
      found = logic_.either(found, logic_.no(logic_.differs(syndrome, of_run, all)));
    return found;
  }

  // Lanes promise nothing for a word with other padding.
  [[nodiscard]] Bit padding_is_intact() const {
    if (block_.lanes_.size() == 1) return logic_.bit(true);
    return logic_.no(logic_.differs(sent_.flips, 0, block_.padding_));
  }

  [[nodiscard]] typename Logic::Count errors_in(const Lane& lane) const {
    if (block_.lanes_.size() == 1) return logic_.exactly(sent_.errors);
    return logic_.count(sent_.flips, lane.positions,
                        std::min(sent_.errors - 1, lane.promise.detects));
  }

  [[nodiscard]] LaneDemand lane_demand(const Output& flag, const FlagRule& rule, const Lane& lane,
                                       const typename Logic::Count& errors) const {
    const Promise& promise = lane.promise;
    LaneDemand asked{logic_.bit(false), logic_.bits(0, flag.width), logic_.bits(0, flag.width)};
    const auto ask = [&](Bit when, std::uint64_t value, int weight) {
      if (logic_.never(when)) return;
      const std::uint64_t alarm =
          flag.width > 1 ? rule.alarm(weight, promise.corrects, flag.quiet.narrow()) : 0;
      asked = {logic_.either(asked.stated, when),
               logic_.choose(when, asked.value, logic_.bits(value, flag.width)),
               logic_.choose(when, asked.alarm, logic_.bits(alarm, flag.width))};
    };
    for (int weight = 1; weight <= promise.detects; ++weight) {
      const Bit now = logic_.both(logic_.at_most(errors, weight),
                                  logic_.no(logic_.at_most(errors, weight - 1)));
      if (logic_.never(now)) continue;
      Bit excused = logic_.bit(false);
      if (rule.excused.any() && (weight <= promise.corrects || promise.corrects == 0))
        excused = logic_.no(logic_.differs(sent_.flips, 0, lane.positions.without(rule.excused)));
      if (const auto value = rule.by_weight[weight])
        ask(logic_.both(now, logic_.no(excused)), *value, weight);
      if (weight > 1 || logic_.never(excused)) continue;
      for (const auto& [position, value] : rule.lone)
        ask(logic_.both(logic_.both(now, excused), logic_.at(sent_.flips, position)), value, 1);
    }
    return with_runs(std::move(asked), flag, rule, lane);
  }

  // A run has a value of its own. For other flips that pass for a run, only a flag of all errors is
  // judged.
  [[nodiscard]] LaneDemand with_runs(LaneDemand asked, const Output& flag, const FlagRule& rule,
                                     const Lane& lane) const {
    if (lane.runs.empty() || sent_.errors <= lane.promise.corrects) return asked;
    if (flag.role != Role::error || rule.excused.any())
      asked.stated = logic_.both(asked.stated, logic_.no(passes_for_run()));
    const auto value = rule.by_run.find(sent_.errors);
    if (value == rule.by_run.end()) return asked;
    const Bit when =
        logic_.both(is_run(), logic_.differs(sent_.flips, 0, lane.positions.without(rule.excused)));
    return {logic_.either(asked.stated, when),
            logic_.choose(when, asked.value, logic_.bits(value->second, flag.width)), asked.alarm};
  }

  // With errors in one lane, a flag has that lane's value. With errors in several, an alarm in any
  // of them must show. "Corrected" may then go either way, and so may the rest of a status.
  [[nodiscard]] Demand<Logic> flag_demand(const Output& flag) const {
    const Word all = low_bits(flag.width);
    const Bits quiet = logic_.bits(flag.quiet, flag.width);
    Demand<Logic> alone{quiet, logic_.bits(all, flag.width)};
    Bits alarm = logic_.bits(0, flag.width);
    Bit some_hit = logic_.bit(false);
    Bit several_hit = some_hit;
    Bit some_raised = some_hit;
    Bit all_raised = logic_.bit(true);
    Bit all_silent = all_raised;
    for (std::size_t i = 0; i < block_.lanes_.size(); ++i) {
      if (!flag.rules[i].watches) continue;
      const auto errors = errors_in(block_.lanes_[i]);
      const Bit clean = logic_.at_most(errors, 0);
      const Bit hit = logic_.no(clean);
      if (logic_.never(hit)) continue;
      const LaneDemand own = lane_demand(flag, flag.rules[i], block_.lanes_[i], errors);
      alone = {logic_.choose(hit, alone.value, own.value),
               logic_.choose(hit, alone.judged, bits_if(own.stated, all, flag))};
      alarm = logic_.merged(alarm, own.alarm);
      several_hit = logic_.either(several_hit, logic_.both(some_hit, hit));
      some_hit = logic_.either(some_hit, hit);
      const Bit loud = logic_.differs(own.value, flag.quiet, all);
      const Bit raised = logic_.both(own.stated, loud);
      const Bit silent = logic_.both(own.stated, logic_.no(loud));
      some_raised = logic_.either(some_raised, raised);
      all_raised = logic_.both(all_raised, logic_.either(clean, raised));
      all_silent = logic_.both(all_silent, logic_.either(clean, silent));
    }
    Demand<Logic> together{logic_.plus(quiet, alarm), alarm};
    if (flag.role != Role::status) {
      const bool one_is_enough = flag.role == Role::error || flag.role == Role::uncorrectable;
      const Bit raised = one_is_enough ? some_raised : all_raised;
      together = {logic_.plus(quiet, bits_if(raised, 1, flag)),
                  bits_if(logic_.either(raised, all_silent), all, flag)};
    }
    return {logic_.choose(several_hit, alone.value, together.value),
            logic_.choose(padding_is_intact(), logic_.bits(0, flag.width),
                          logic_.choose(several_hit, alone.judged, together.judged))};
  }

  const Block& block_;
  const Logic& logic_;
  const Sent<Logic>& sent_;
};

std::uint64_t FlagRule::alarm(int weight, int corrects, std::uint64_t quiet) const {
  if (weight <= corrects) return 0;
  std::uint64_t bits = by_weight[weight].value_or(quiet) ^ quiet;
  for (int lighter = 1; lighter <= corrects; ++lighter)
    bits &= ~(by_weight[lighter].value_or(quiet) ^ quiet);
  return bits;
}

bool Output::is_flag() const {
  return role == Role::error || role == Role::corrected || role == Role::uncorrectable ||
         role == Role::check_error || role == Role::status;
}

bool Output::is_corrected() const {
  return role == Role::data || role == Role::codeword || role == Role::check || role == Role::mask;
}

bool Output::is_raw() const {
  return role == Role::raw_data || role == Role::raw_codeword || role == Role::raw_check ||
         role == Role::recomputed_check;
}

bool Output::counts_from_one() const {
  for (int i = 0; i < std::ssize(columns); ++i) {
    if (!unnumbered.test(i) && !columns[i].any()) return false;
  }
  return true;
}

Word Output::value_for(const Frame& frame) const {
  return value_of_view(Words(), *this, {frame.sent, frame.input ^ frame.flips, frame.flips});
}

Block::Block(linear::Code code, int symbol_bits, std::vector<Lane> lanes,
             std::vector<Output> outputs, int result_width)
    : code_(std::move(code)),
      symbol_bits_(symbol_bits),
      lanes_(std::move(lanes)),
      outputs_(std::move(outputs)),
      result_width_(result_width),
      padding_(Word::ones(code_.length())),
      weakest_(lanes_.at(0).promise) {
  for (const Lane& lane : lanes_) {
    padding_ = padding_.without(lane.positions);
    weakest_.corrects = std::min(weakest_.corrects, lane.promise.corrects);
    weakest_.detects = std::min(weakest_.detects, lane.promise.detects);
  }
  alarms_ = find_alarms();
  if (alarms_.empty()) correctable_ = correctable_syndromes();
}

bool Block::within(int Promise::*bound, const Frame& frame) const {
  return Rules<Words>(*this, {}, {frame.sent, {}, frame.flips, frame.flip_count}).within(bound);
}

Demand<Words> Block::demand(const Output& output, const Frame& frame) const {
  return Rules<Words>(*this, {},
                      {frame.sent, frame.input ^ frame.flips, frame.flips, frame.flip_count})
      .demand(output);
}

template <class Logic>
Demand<Logic> Block::demand(const Logic& logic, const Sent<Logic>& sent) const {
  const Rules<Logic> rules(*this, logic, sent);
  Demand<Logic> whole{logic.bits(0, result_width_), logic.bits(0, result_width_)};
  for (const Output& output : outputs_) {
    if (output.early) continue;
    const auto [value, judged] = rules.demand(output);
    logic.place(whole.value, output.lowest, value);
    logic.place(whole.judged, output.lowest, judged);
  }
  return whole;
}

template Demand<Gates> Block::demand(const Gates&, const Sent<Gates>&) const;

void Block::expect(Frame& frame) const {
  auto [value, judged] =
      demand(Words(), {frame.sent, frame.input ^ frame.flips, frame.flips, frame.flip_count});
  frame.expected = std::move(value);
  frame.ignored = Word::ones(result_width_) ^ judged;
}

}  // namespace eccsim::contract
