// What each flag and status must be, for each number of errors in each lane that it watches.
#include <fmt/ranges.h>

#include <set>

#include "learn/block/steps.hpp"
#include "learn/block/views.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

// A one-hot status has a bit for clean words too. Empty for any other.
std::optional<Word> clean_bit_of(const Field& status, const Samples& samples) {
  const Word clean = commonest(status, samples.clean());
  const int ones = status.pin.hints().active_low() ? status.width - 1 : 1;
  const auto is_one_hot = [&](const Frame& frame) { return status.of(frame.got).weight() == ones; };
  const auto is_other = [&](const Frame& frame) {
    return is_one_hot(frame) && status.of(frame.got) != clean;
  };
  const bool one_hot = status.width > 1 && clean.weight() == ones &&
                       mostly(samples.singles(), is_other) &&
                       mostly(samples.with(2, 0), is_one_hot);
  return one_hot ? std::optional(clean) : std::nullopt;
}

// It has one value for clean words and single flips, and the other for some heavier errors.
bool acts_as_alarm(const Field& flag, const Samples& samples) {
  const Word clean = commonest(flag, samples.clean());
  const auto differs = [&](const Frame& frame) { return flag.of(frame.got) != clean; };
  return flag.width == 1 && samples.reacts(flag) &&
         std::ranges::none_of(samples.clean(), differs) &&
         std::ranges::none_of(samples.singles(), differs);
}

// A name that speaks of correction may mean that there is none: `correctable` may be high until a
// word is lost, and `correction_impossible` has a word that we do not know. Beside a flag that is
// named for lost words, it is more likely that the two were swapped.
bool may_be_alarm(const Field& flag, const Fields& fields, const Samples& samples) {
  const Name name = flag.pin.hints();
  const auto is_named_alarm = [](const Field& other) {
    return other.pin.hints().has(Hint::uncorrectable) || other.pin.hints().errors() > 1;
  };
  if (flag.pin.given() || flag.pin.meaning() != Hint::corrected ||
      std::ranges::any_of(fields, is_named_alarm) || !acts_as_alarm(flag, samples))
    return false;
  return commonest(flag, samples.clean()).any() ? name.has(Hint::possible) && !name.has(Hint::error)
                                                : name.has_unknown_word();
}

// It rises for runs of adjacent flips and for nothing else, and no role has that rule.
bool tells_only_of_runs(const Field& flag, const Samples& samples) {
  const auto raised = [&](const Frame& frame) { return flag.is_raised(frame); };
  return !flag.pin.given() && !flag.pin.hints().has(Hint::uncorrectable) &&
         mostly(samples.runs(), raised) && std::ranges::none_of(samples.singles(), raised) &&
         !mostly(samples.with(2, 0), raised);
}

// Only a name or the binding makes a flag active low.
Word quiet_value(const Field& flag, const Samples& samples) {
  if (const auto given = flag.pin.numbers("clean"); !given.empty()) {
    if (given.size() > 1 || Word(given[0]).bit_width() > flag.width)
      throw Error("{}: clean must be one value of {}", flag.pin.remark, flag.label);
    return given[0];
  }
  if (const auto clean = clean_bit_of(flag, samples); clean && !flag.pin.active_low) return *clean;
  const Name name = flag.pin.hints();
  const Hint meaning = flag.pin.meaning();
  bool high = (meaning == Hint::good || meaning == Hint::valid) != name.has(Hint::low);
  // `correct` and `err_b` may each mean either, and `n_errors` may be their number.
  const bool may_count = flag.width > 1 && name.has(Hint::low) && name.words().back() != "n";
  if (name.has(Hint::maybe_low) || may_count || flag.pin.basis == Basis::contrary ||
      (meaning == Hint::corrected && name.has(Hint::good)))
    high = commonest(flag, samples.clean()).any();
  if (flag.pin.given()) high = flag.pin.active_low || (high && flag.role == Role::status);
  return high ? Word::ones(flag.width) : Word();
}

Word lanes_raising(const LanedCode& laned, const Samples& samples, const Field& flag) {
  Word lanes;
  for (const Frame& frame : samples.all()) {
    for (int i = 0; flag.is_raised(frame) && i < std::ssize(laned.lanes); ++i) {
      if ((frame.flips & laned.lanes[i].positions).any()) lanes |= Word::unit(i);
    }
  }
  return lanes;
}

// The lanes in `theirs` that are of another size than each in `ours`.
Word lanes_unlike(const LanedCode& laned, const Word& theirs, const Word& ours) {
  Word unlike;
  for (const int i : theirs.positions()) {
    const auto is_alike = [&](int j) { return laned.lanes[i].has_size_of(laned.lanes[j]); };
    if (std::ranges::none_of(ours.positions(), is_alike)) unlike.flip(i);
  }
  return unlike;
}

// A flag that counts errors, or tells of corrections, has nothing to say of a mere parity bit.
Word parity_lanes_beside(const LanedCode& laned, const Field& flag) {
  const Name name = flag.pin.hints();
  Word lanes;
  for (int i = 0; i < std::ssize(laned.lanes); ++i) {
    if ((name.errors() > 0 || name.has(Hint::corrected)) &&
        laned.is_parity_beside_code(laned.lanes[i]))
      lanes.flip(i);
  }
  return lanes;
}

// The lanes that a flag may leave alone. `flags` has each flag with the lanes that raise it.
Word lanes_of_others(const LanedCode& laned, const Field& flag, const Word& raising,
                     const std::vector<std::pair<Field*, Word>>& flags) {
  Word others = parity_lanes_beside(laned, flag).without(raising);
  for (const auto& [other, theirs] : flags) {
    if ((theirs & raising).any()) continue;
    const bool of_its_kind = other->pin.meaning() == flag.pin.meaning();
    others |= of_its_kind ? theirs : lanes_unlike(laned, theirs, raising);
  }
  return others;
}

// Adds the rules for one lane to `ruled`.
class FlagRules {
public:
  FlagRules(const LanedCode& laned, const Samples& samples, std::size_t lane,
            const Promise& promise, RuledFlags& ruled)
      : laned_(laned),
        ruled_(ruled),
        samples_(samples),
        index_(lane),
        lane_(laned.lanes[lane]),
        corrects_(promise.corrects),
        detects_(promise.detects) {
    for (Field& field : ruled.fields) {
      if (field.is_flag() && field.rules[lane].watches) flags_.push_back(&field);
    }
    for (const Frame& frame : samples.singles()) {
      if ((frame.flips & lane_.positions).any()) singles_.push_back(frame);
    }
    for (const int position : laned.code.data_positions()) data_.flip(position);
    data_ &= lane_.positions;
  }

  Finding run(const std::string& decoder) {
    for (Field* flag : flags_) {
      if (may_rename(*flag)) flag->set_role(role_of(*flag));
    }
    for (Field* flag : flags_) {
      if (may_rename(*flag) && must_report_all(*flag)) flag->set_role(Role::error);
      if (flag->role == Role::check_error) covered_ |= raised_by(*flag);
    }
    for (Field* flag : flags_) {
      rule_of(*flag).by_weight.resize(detects_ + 1);
      if (flag->role == Role::status) {
        set_status_values(*flag);
      } else {
        set_flag_values(*flag);
      }
      set_values_of_runs(*flag);
    }
    const Finding unreported = check_coverage(decoder);
    return unreported.cause ? unreported : check_each_rises();
  }

private:
  FlagRule& rule_of(Field& flag) const { return flag.rules[index_]; }
  [[nodiscard]] Frames with(int weight) const { return samples_.with(weight, index_); }

  [[nodiscard]] bool has(Role role) const {
    return std::ranges::count(flags_, role, &Field::role) != 0;
  }

  // It gets its role from the first lane that it watches.
  [[nodiscard]] bool may_rename(const Field& flag) const {
    return !flag.pin.given() && flag.width == 1 &&
           std::ranges::find_if(flag.rules, &FlagRule::watches) == flag.rules.begin() + index_;
  }

  // The positions whose flip raises it.
  [[nodiscard]] Word raised_by(const Field& flag) const {
    Word positions;
    for (const Frame& frame : singles_) {
      if (flag.is_raised(frame)) positions |= frame.flips;
    }
    return positions;
  }

  // Whether the payload lies in just these positions, a bit in each.
  [[nodiscard]] bool is_the_data(const Word& positions) const {
    std::set<Word> seen;
    for (const Word& row : laned_.code.rows()) {
      if ((row & positions).weight() == 1) seen.insert(row & positions);
    }
    return positions.weight() == lane_.data_bits && std::ssize(seen) == lane_.data_bits;
  }

  // It rises for a flip of a check bit, and another flag for one of a data bit.
  [[nodiscard]] bool shares_singles_with_data_flag(const Field& flag) const {
    const Word rest = lane_.positions.without(raised_by(flag));
    return corrects_ > 0 && is_the_data(rest) &&
           std::ranges::any_of(flags_,
                               [&](const Field* other) { return raised_by(*other) == rest; });
  }

  [[nodiscard]] Role role_of(const Field& flag) const {
    const Name name = flag.pin.hints();
    const int errors = name.errors();
    if (flag.pin.basis == Basis::contrary) return Role::uncorrectable;
    if (name.has(Hint::check) && errors < 2 && shares_singles_with_data_flag(flag))
      return Role::check_error;
    if (errors > 0 && (corrects_ > 1 ? errors <= corrects_ : corrects_ == 0)) return Role::status;
    if (name.has(Hint::uncorrectable) || errors > corrects_) return Role::uncorrectable;
    if ((name.has(Hint::corrected) && (!name.has(Hint::good) || !flag.quiet.any())) || errors > 0)
      return Role::corrected;
    return corrects_ == 0 || !samples_.reacts(flag) ? Role::error : role_by_behaviour(flag);
  }

  [[nodiscard]] Role role_by_behaviour(const Field& flag) const {
    const Word raised = raised_by(flag);
    const auto usually = [&](int weight) {
      return mostly(with(weight), [&](const Frame& frame) { return flag.is_raised(frame); });
    };
    const bool past = usually(corrects_ + 1);
    if (is_the_data(raised)) return past && detects_ > corrects_ ? Role::error : Role::corrected;
    if (is_the_data(lane_.positions.without(raised)) ||
        (raised.weight() == 1 && (!past || flag.pin.hints().has(Hint::check)) && flags_.size() > 1))
      return Role::check_error;
    if (corrects_ > 1 && usually(1) != usually(corrects_)) return Role::status;
    if (2 * raised.weight() < lane_.positions.weight()) return Role::uncorrectable;
    if (corrects_ > 1 && past != usually(corrects_ + 2) && detects_ > corrects_ + 1)
      return Role::status;
    return past ? Role::error : Role::corrected;
  }

  // A plain `err` that is the only flag. The overall parity beside a syndrome is none.
  [[nodiscard]] bool must_report_all(const Field& flag) const {
    const Name name = flag.pin.hints();
    const bool is_parity = syndromes_are_complete(laned_, ruled_.fields, samples_) &&
                           (flag.pin.meaning() != Hint::error || name.has(Hint::check));
    return flag.role == Role::corrected && !name.has(Hint::corrected) && name.errors() == 0 &&
           detects_ > corrects_ && !has(Role::uncorrectable) && !has(Role::error) &&
           !has(Role::status) && !is_parity;
  }

  void set_flag_values(Field& flag) {
    FlagRule& rule = rule_of(flag);
    const Role role = flag.role;
    const std::uint64_t quiet = flag.quiet.narrow();
    const Word raising = raised_by(flag);
    for (int weight = 1; weight <= detects_; ++weight) {
      const bool on = role == Role::error || (weight <= corrects_) == (role == Role::corrected);
      if (role != Role::check_error) rule.by_weight[weight] = on ? quiet ^ 1 : quiet;
    }
    if (role == Role::check_error) {
      if (corrects_ > 0) rule.by_weight[1] = quiet;
      rule.excused = raising;
      for (const int position : raising.positions()) rule.lone[position] = quiet ^ 1;
    } else if (role != Role::uncorrectable && corrects_ > 0 && is_the_data(raising)) {
      rule.excused = lane_.positions.without(raising);
      for (const int position : rule.excused.positions()) rule.lone[position] = quiet;
      note_silence(flag);
    } else if (role != Role::uncorrectable) {
      rule.excused = covered_;
    }
  }

  // A flag of double errors may or may not rise for two that are corrected, but does so for all.
  void set_values_of_runs(Field& flag) {
    const bool named = flag.pin.hints().has(Hint::of_correction);
    const std::uint64_t quiet = flag.quiet.narrow();
    for (int length = corrects_ + 1; length <= laned_.runs.longest; ++length) {
      std::vector<Frame> frames(samples_.runs().begin(), samples_.runs().end());
      std::erase_if(frames, [&](const Frame& frame) { return frame.flips.weight() != length; });
      std::uint64_t value = commonest(flag, frames).narrow();
      if (flag.role == Role::error || (named && flag.role == Role::corrected)) value = quiet ^ 1;
      if (named && flag.role == Role::uncorrectable) value = quiet;
      if (flag.role != Role::check_error) rule_of(flag).by_run[length] = value;
    }
  }

  void note_silence(const Field& flag) {
    ruled_.review.notes.push_back(fmt::format(
        "{} is silent for an error in the check bits, and tells only of the data", flag.label));
  }

  // Each kind of error has the value that it mostly shows, unless the binding has one. What is
  // learned from one lane holds for the next.
  void set_status_values(Field& status) {
    FlagRule& rule = rule_of(status);
    std::vector<std::uint64_t> values = status.pin.numbers("values");
    for (int weight = static_cast<int>(values.size()) + 1; weight <= detects_; ++weight) {
      if (weight > corrects_ && has(Role::uncorrectable)) break;
      std::vector<Frame> frames(with(weight).begin(), with(weight).end());
      if (data_.any() && weight <= corrects_)
        std::erase_if(frames, [&](const Frame& frame) { return !(frame.flips & data_).any(); });
      const bool named = status.width == 1 && status.pin.hints().errors() == weight;
      values.push_back((named ? status.quiet ^ 1 : commonest(status, frames)).narrow());
    }
    std::copy_n(values.begin(), std::min<int>(detects_, std::ssize(values)),
                rule.by_weight.begin() + 1);
    if (!values.empty()) status.pin.details["values"] = fmt::format("{}", fmt::join(values, ","));
    if (corrects_ > 0 && data_.any()) set_values_of_checks(status);
  }

  void set_values_of_checks(Field& status) {
    FlagRule& rule = rule_of(status);
    const std::uint64_t quiet = status.quiet.narrow();
    const std::uint64_t for_data = rule.by_weight[1].value();
    std::vector<Frame> checks = singles_;
    std::erase_if(checks, [&](const Frame& frame) { return (frame.flips & data_).any(); });
    const auto value_of = [&](const Frame& frame) { return status.of(frame.got).narrow(); };
    const auto means_failure = [&](std::uint64_t value) {
      return detects_ > corrects_ && value != quiet && rule.by_weight[corrects_ + 1] == value;
    };
    std::uint64_t usual = commonest(status, checks).narrow();
    const auto odd =
        std::ranges::count_if(checks, [&](const Frame& frame) { return value_of(frame) != usual; });
    if (means_failure(usual) || (usual == quiet && odd > 0)) usual = for_data;
    for (const std::uint64_t given : status.pin.numbers("check_bits")) usual = given;
    if (usual != for_data) status.pin.details["check_bits"] = std::to_string(usual);
    if (usual == quiet && for_data != usual) note_silence(status);
    for (const Frame& frame : checks) {
      // The overall parity bit may have a value of its own.
      const std::uint64_t value = value_of(frame);
      const bool own = odd == 1 && value != usual && !means_failure(value) &&
                       (value != quiet || (frame.flips & covered_).any()) &&
                       status.pin.allows("parity_bit", std::to_string(value));
      if (own) status.pin.details["parity_bit"] = std::to_string(value);
      rule.lone[flipped(frame)] = own ? value : usual;
      rule.excused |= frame.flips;
    }
  }

  [[nodiscard]] bool reports(Field& flag, int weight) const {
    const auto& values = rule_of(flag).by_weight;
    if (!values[weight] || *values[weight] == flag.quiet.narrow()) return false;
    return weight <= corrects_ || flag.role != Role::status ||
           std::count(values.begin(), values.begin() + corrects_ + 1, values[weight]) == 0;
  }

  [[nodiscard]] Finding check_coverage(const std::string& decoder) const {
    const bool reports_corrections = has(Role::status) || has(Role::check_error);
    const bool by_syndrome =
        std::ranges::none_of(flags_, [](const Field* flag) { return flag->width > 1; }) &&
        (flags_.empty() ? has_role(ruled_.fields, Role::syndrome)
                        : syndromes_are_complete(laned_, ruled_.fields, samples_));
    for (int weight = reports_corrections ? 1 : corrects_ + 1; weight <= detects_ && !by_syndrome;
         ++weight) {
      if (std::ranges::any_of(flags_, [&](Field* flag) { return reports(*flag, weight); }))
        continue;
      return {Cause::flag,
              fmt::format("no output of {} tells a word with {} from {}{}", decoder,
                          counted(weight, laned_.error_noun()),
                          weight > corrects_ && corrects_ > 0 ? "a clean or a corrected one"
                                                              : "a clean one",
                          laned_.lanes.size() > 1 ? fmt::format(", in lane {}", index_) : "")};
    }
    return {};
  }

  // In a perfect code, every word is near enough to some codeword.
  [[nodiscard]] bool has_undecodable_words() const {
    constexpr std::uint64_t kMostSearched = 100'000;
    constexpr int kEnough = 4;
    if (detects_ > corrects_ || binomial(laned_.patterns.symbols(), corrects_) > kMostSearched)
      return true;
    return std::ranges::count_if(with(corrects_ + 1), [&](const Frame& frame) {
             return !laned_.code.locate(frame.input, corrects_, laned_.symbol_bits);
           }) >= kEnough;
  }

  Finding check_each_rises() {
    for (const Field* flag : flags_) {
      if (std::ranges::any_of(samples_.all(), [&](const Frame& f) { return flag->is_raised(f); }))
        continue;
      if (flag->role != Role::uncorrectable || has_undecodable_words())
        return {Cause::flag,
                flag->label + " never rises, though the code has errors for it to tell"};
      ruled_.review.notes.push_back(flag->label +
                                    " never rises, as this code takes every word for some payload");
    }
    return {};
  }

  const LanedCode& laned_;
  RuledFlags& ruled_;
  const Samples& samples_;
  std::size_t index_;
  const Lane& lane_;
  int corrects_;
  int detects_;
  std::vector<Frame> singles_;
  Word data_;     // the positions of the payload
  Word covered_;  // by a flag for the check bits
  std::vector<Field*> flags_;
};

}  // namespace

// A flag watches all lanes, unless others watch just the lanes that it does not. Those others are
// of its own kind, or else their lanes have another code.
Fields scope_flags(Fields fields, const LanedCode& laned, const Samples& samples) {
  const Word all = Word::ones(static_cast<int>(laned.lanes.size()));
  std::vector<std::pair<Field*, Word>> flags;
  for (Field& field : fields) {
    if (!field.is_flag()) continue;
    if (may_be_alarm(field, fields, samples)) field.pin.basis = Basis::contrary;
    field.quiet = quiet_value(field, samples);
    if (tells_only_of_runs(field, samples)) {
      field.set_role(Role::unchecked);
      continue;
    }
    field.pin.active_low = field.quiet == Word::ones(field.width);
    if (field.quiet.any() && !field.pin.active_low)
      field.pin.details["clean"] = std::to_string(field.quiet.narrow());
    flags.emplace_back(&field, lanes_raising(laned, samples, field));
  }
  for (const auto& [flag, raising] : flags) {
    const Word others = lanes_of_others(laned, *flag, raising, flags);
    Word watched = others == all ? all : all.without(others);
    if (flag->pin.details.contains("lanes")) watched = 0;
    for (const std::uint64_t lane : flag->pin.numbers("lanes")) {
      if (lane >= laned.lanes.size())
        throw Error("{}: the code has no lane {}", flag->pin.remark, lane);
      watched |= Word::unit(static_cast<int>(lane));
    }
    if (watched != all)
      flag->pin.details["lanes"] = fmt::format("{}", fmt::join(watched.positions(), ","));
    for (int i = 0; i < std::ssize(laned.lanes); ++i) flag->rules.push_back({watched.test(i)});
  }
  return fields;
}

RuledFlags rule_flags(const std::string& decoder, const LanedCode& laned, const Fields& scoped,
                      const Promises& promises, const Samples& samples) {
  RuledFlags ruled{scoped};
  for (std::size_t lane = 0; lane < promises.size(); ++lane) {
    const Finding finding = FlagRules(laned, samples, lane, promises[lane], ruled).run(decoder);
    if (!ruled.review.finding.cause) ruled.review.finding = finding;
  }
  return ruled;
}

}  // namespace eccsim::block
