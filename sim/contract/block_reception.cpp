// How a receiver takes a block decoder's result. Every command that counts accepted words asks
// here, and an upset may have made any value of that result.
#include <fmt/format.h>

#include <algorithm>

#include "contract/block.hpp"

namespace eccsim::contract {
namespace {

using dut::Role;

// Each of these bits of the output is an alarm, if it is not at its quiet value.
void add_raised(const Output& output, const Word& bits, std::vector<Demand<Words>>& alarms) {
  for (const int i : bits.positions()) {
    const Word mask = Word::unit(output.lowest + i);
    alarms.push_back({output.quiet.test(i) ? Word() : mask, mask});
  }
}

}  // namespace

Word Output::data_in(const Word& result, const Word& rx, const linear::Code& code) const {
  Word value = of(result);
  if (role == Role::data) return value;
  Word word = rx;
  for (int i = 0; i < width; ++i) {
    const int position = positions[i];
    if (position >= 0 && value.test(i) != (role != Role::mask && word.test(position)))
      word.flip(position);
  }
  return code.data_of(word);
}

const Output* Block::output_with(Role role) const {
  const auto found = std::ranges::find(outputs_, role, &Output::role);
  return found == outputs_.end() ? nullptr : &*found;
}

// Errors in several lanes, or an upset, give values that no one error does. Such a value is an
// alarm if it has a bit that only alarms have.
void Block::add_alarms_of_status(const Output& status, std::vector<Alarm>& alarms) const {
  for (std::size_t i = 0; i < lanes_.size(); ++i) {
    const FlagRule& rule = status.rules[i];
    const Promise& promise = lanes_[i].promise;
    for (int weight = promise.corrects + 1; rule.watches && weight <= promise.detects; ++weight) {
      const std::uint64_t bits = rule.alarm(weight, promise.corrects, status.quiet.narrow());
      const Word value = rule.by_weight[weight].value_or(status.quiet.narrow());
      add_raised(status, bits, alarms);
      if (bits == 0 && value != status.quiet)
        alarms.push_back({value << status.lowest, Word::ones(status.width) << status.lowest});
    }
  }
}

// The results that report an error, and no correction.
std::vector<Block::Alarm> Block::uncorrected_errors() const {
  Alarm uncorrected;
  for (const Output& output : outputs_) {
    if (output.role != Role::corrected && output.role != Role::check_error) continue;
    uncorrected.value |= output.quiet << output.lowest;
    uncorrected.judged |= Word::ones(output.width) << output.lowest;
  }
  std::vector<Alarm> alarms;
  for (const Output& output : outputs_) {
    if ((output.role == Role::error || output.role == Role::syndrome) && uncorrected.judged.any())
      add_raised(output, Word::ones(output.width), alarms);
  }
  for (Alarm& alarm : alarms)
    alarm = {alarm.value | uncorrected.value, alarm.judged | uncorrected.judged};
  return alarms;
}

std::vector<Block::Alarm> Block::find_alarms() const {
  const auto watches_a_lane = [&](const Output& output, bool correcting) {
    for (std::size_t i = 0; i < lanes_.size(); ++i) {
      if ((!output.is_flag() || output.rules[i].watches) &&
          (lanes_[i].promise.corrects > 0) == correcting)
        return true;
    }
    return false;
  };
  std::vector<Alarm> alarms;
  std::vector<Alarm> of_detectors;  // from the flags of lanes that correct nothing
  for (const Output& output : outputs_) {
    if (!output.is_flag() && output.role != Role::syndrome) continue;
    if (!watches_a_lane(output, true)) {
      add_raised(output, Word::ones(output.width), of_detectors);
    } else if (output.role == Role::uncorrectable ||
               (output.role != Role::corrected && watches_a_lane(output, false))) {
      add_raised(output, Word::ones(output.width), alarms);
    } else if (output.role == Role::status) {
      add_alarms_of_status(output, alarms);
    }
  }
  if (alarms.empty() && weakest_.detects > weakest_.corrects) alarms = uncorrected_errors();
  alarms.insert(alarms.end(), of_detectors.begin(), of_detectors.end());
  return alarms;
}

// Without any alarm, the receiver of a SECDED code looks the syndrome up among those of one flip.
std::vector<Demand<Words>> Block::correctable_syndromes() const {
  if (weakest_.corrects != 1 || weakest_.detects == 1 || lanes_.size() > 1 || symbol_bits_ > 1)
    return {};
  std::vector<Word> errors = lanes_[0].runs;
  errors.emplace_back();
  for (const int position : lanes_[0].positions.positions()) errors.push_back(Word::unit(position));
  std::vector<Demand<Words>> syndromes;
  for (const Word& flips : errors) {
    Demand<Words> known;
    for (const Output& output : outputs_) {
      if (output.role != Role::syndrome || output.early) continue;
      known.value |= output.value_for({.flips = flips}) << output.lowest;
      known.judged |= Word::ones(output.width) << output.lowest;
    }
    if (known.judged.any()) syndromes.push_back(known);
  }
  return syndromes;
}

template <class Logic>
typename Logic::Bit Block::accepts(const Logic& logic, const typename Logic::Bits& result) const {
  auto accepted = logic.bit(correctable_.empty());
  for (const auto& [value, judged] : correctable_)
    accepted = logic.either(accepted, logic.no(logic.differs(result, value, judged)));
  for (const auto& [value, judged] : alarms_)
    accepted = logic.both(accepted, logic.differs(result, value, judged));
  return accepted;
}

template Lit Block::accepts(const Gates&, const Lits&) const;

// A decoder without a data output leaves the correction to the receiver, which goes by the
// syndrome. So the word is corrected if the syndrome is that of its errors.
Word Block::corrected_by_receiver(const Word& rx, const Word& result) const {
  if (weakest_.corrects == 0) return rx;
  const Word strays = rx ^ code_.encode(code_.data_of(rx));
  Frame frame{.input = rx};
  for (const Lane& lane : lanes_) {
    const Word own = code_.offset() ^ (strays & lane.positions);
    frame.flips |= code_.locate(own, lane.promise.corrects, symbol_bits_).value_or(Word());
  }
  const Output* syndrome = output_with(Role::syndrome);
  const bool misled =
      syndrome != nullptr && !syndrome->early && syndrome->of(result) != syndrome->value_for(frame);
  return misled ? rx : rx ^ frame.flips;
}

Received Block::read(const Word& rx, const Word& result) const {
  const bool accepted = accepts(Words(), result);
  const Output* view = nullptr;
  for (const Output& output : outputs_) {
    if (output.gives_data() && !output.early && (view == nullptr || output.role == Role::data))
      view = &output;
  }
  if (view != nullptr) return {accepted, view->data_in(result, rx, code_)};
  return {accepted, code_.data_of(accepted ? corrected_by_receiver(rx, result) : rx)};
}

// By how much the receiver's data is off, in each way in which it may get the data.
Word Block::misread(const Word& payload, const Word& flips, const Word& result) const {
  const Frame frame{.input = code_.encode(payload) ^ flips, .sent = payload, .flips = flips};
  const auto error_in = [&](const Output& output) {
    return (output.of(result) ^ output.value_for(frame)).without(output.padding);
  };
  const auto data_in = [&](const Output& output) {
    return output.data_in(result, frame.input, code_);
  };
  Word errors;
  bool has_view = false;
  for (const Output& output : outputs_) {
    if (output.role != Role::data && output.role != Role::codeword) continue;
    has_view = true;
    errors = errors << std::max(output.width, code_.data_bits()) | (data_in(output) ^ payload);
  }
  if (has_view) return errors;
  // The receiver corrects the raw word itself: as the decoder hands it on, or else as it came.
  if (const Output* raw = output_with(Role::raw_data)) {
    errors = error_in(*raw);
  } else if (const Output* word = output_with(Role::raw_codeword)) {
    errors = data_in(*word) ^ code_.data_of(frame.input);
  }
  if (const Output* mask = output_with(Role::mask)) return errors ^ data_in(*mask) ^ payload;
  const Output* syndrome = output_with(Role::syndrome);
  if (syndrome != nullptr && weakest_.corrects > 0)
    return errors << syndrome->width | error_in(*syndrome);
  return errors ^ code_.data_of(frame.input) ^ payload;
}

// misread() is affine, so its values on single bits give all of it.
dut::AffineMap Block::misreading() const {
  const int k = code_.data_bits();
  const int n = code_.length();
  dut::AffineMap map{.offset = misread({}, {}, {})};
  for (int i = 0; i < k + n + result_width_; ++i) {
    const Word unit = Word::unit(i);
    map.rows.push_back(misread(unit.slice(0, k), unit.slice(k, n), unit >> (k + n)) ^ map.offset);
  }
  return map;
}

std::string Block::reception_obstacle(const std::string& decoder) const {
  if (alarms_.empty() && correctable_.empty() && weakest_.detects > weakest_.corrects)
    return fmt::format("no output of {} says that a word is rejected", decoder);
  for (const Output& output : outputs_) {
    const auto decides = [&](const Alarm& alarm) { return output.of(alarm.judged).any(); };
    if (output.early && (output.gives_data() || std::ranges::any_of(alarms_, decides)))
      return fmt::format(
          "{} of {} comes before the rest of the result, so no one cycle has all of it",
          output.label, decoder);
  }
  return {};
}

}  // namespace eccsim::contract
