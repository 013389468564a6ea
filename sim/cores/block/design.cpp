#include "cores/block/design.hpp"

#include <algorithm>

#include "check/explain.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

std::string subject_of(const Design& design, const Frame& frame) {
  if (frame.flip_count == 0) return "a clean codeword";
  if (design.symbol_bits == 1) return flips_text(frame.flips);
  std::string symbols;
  for (int at = 0; at < frame.flips.bit_width(); at += design.symbol_bits) {
    const Word error = frame.flips.slice(at, design.symbol_bits);
    if (!error.any()) continue;
    symbols += fmt::format("{}symbol {} ^ {}", symbols.empty() ? "" : ", ", at / design.symbol_bits,
                           hex(error, design.symbol_bits));
  }
  return fmt::format("{} ({})", counted(frame.flip_count, "wrong symbol"), symbols);
}

int errors_in(const Design& design, const Lane& lane, const Frame& frame) {
  if (design.lanes.size() == 1) return frame.flip_count;
  // Nothing is promised for a word with other padding.
  return frame.flips.without(design.live).any() ? dut::kWidestWord
                                                : (frame.flips & lane.positions).weight();
}

std::optional<std::uint64_t> value_by(const FlagRule& rule, const Lane& lane, const Frame& frame,
                                      int weight) {
  if (weight > lane.promise.detects) return std::nullopt;
  const bool small = weight <= lane.promise.corrects || lane.promise.corrects == 0;
  if (!small || !rule.excused.any()) return rule.by_weight[weight];
  const Word flips = frame.flips & lane.positions;
  if (flips.without(rule.excused).any()) return rule.by_weight[weight];
  const auto lone = rule.lone.find(flips.bit_width() - 1);
  return weight == 1 && lone != rule.lone.end() ? std::optional(lone->second) : std::nullopt;
}

// With errors in several lanes, an alarm in any of them must show. "Corrected" may then go either
// way, and so may the rest of a status.
Demand flag_demand(const Design& design, const Field& flag, const Frame& frame) {
  const std::uint64_t quiet = flag.quiet.narrow();
  const std::uint64_t all = low_bits(flag.width());
  std::optional<std::uint64_t> value = quiet;
  int lanes_hit = 0;
  int raised = 0;
  int silent = 0;
  std::uint64_t alarm = 0;
  for (std::size_t i = 0; i < design.lanes.size(); ++i) {
    const Lane& lane = design.lanes[i];
    const int weight = flag.rules[i].watches ? errors_in(design, lane, frame) : 0;
    if (weight == 0) continue;
    value = value_by(flag.rules[i], lane, frame, weight);
    ++lanes_hit;
    if (!value) continue;
    ++(*value == quiet ? silent : raised);
    if (flag.width() > 1) alarm |= flag.rules[i].alarm(weight, lane.promise.corrects, quiet);
  }
  if (lanes_hit <= 1) return value ? Demand{*value, all} : Demand();
  if (flag.role() == Role::status) return {~quiet & alarm, alarm};
  const bool any_will_do = flag.role() == Role::error || flag.role() == Role::uncorrectable;
  if (raised == lanes_hit || (raised > 0 && any_will_do)) return {quiet ^ 1, all};
  return silent == lanes_hit ? Demand{quiet, all} : Demand();
}

}  // namespace

Promise parse_promise(std::string_view text) {
  constexpr int kMostErrors = 32;
  const std::map<std::string, std::string> named = {{"sed", "0,1"}, {"ded", "0,2"},
                                                    {"sec", "1,1"}, {"secded", "1,2"},
                                                    {"dec", "2,2"}, {"dected", "2,3"}};
  const auto known = named.find(replace_all(lowercase(trim(text)), "-", ""));
  const auto halves = split(known == named.end() ? text : known->second, ',');
  if (halves.size() != 2)
    throw Error("--expect must be sed, ded, sec, secded, dec, dected or C,D, not '{:.40}'", text);
  const auto corrects = parse_count(halves[0], "C in --expect C,D", 0, kMostErrors);
  const auto detects = parse_count(halves[1], "D in --expect C,D",
                                   std::max<std::uint64_t>(corrects, 1), kMostErrors);
  return {static_cast<int>(corrects), static_cast<int>(detects), "--expect"};
}

std::uint64_t FlagRule::alarm(int weight, int corrects, std::uint64_t quiet) const {
  if (weight <= corrects) return 0;
  std::uint64_t bits = by_weight[weight].value_or(quiet) ^ quiet;
  for (int lighter = 1; lighter <= corrects; ++lighter)
    bits &= ~(by_weight[lighter].value_or(quiet) ^ quiet);
  return bits;
}

bool Field::is_flag() const {
  return role() == Role::error || role() == Role::corrected || role() == Role::uncorrectable ||
         role() == Role::check_error || role() == Role::status;
}

bool Field::is_corrected() const {
  return role() == Role::data || role() == Role::codeword || role() == Role::check ||
         role() == Role::mask;
}

bool Field::is_raw() const {
  return role() == Role::raw_data || role() == Role::raw_codeword || role() == Role::raw_check ||
         role() == Role::recomputed_check;
}

Word Field::value_for(const Frame& frame) const {
  Word value = shows_payload() ? frame.sent : quiet;
  if (!positions.empty() && role() != Role::mask) {
    const Word clean = frame.input ^ frame.flips;
    for (int i = width() - 1; i >= 0; --i) {
      if (positions[i] >= 0 && clean.test(positions[i])) value.flip(i);
    }
  }
  if (columns.empty()) return value;
  for (const int position : frame.flips.positions()) value ^= columns[position];
  return value;
}

bool Design::has(Role role) const { return std::ranges::count(fields, role, &Field::role) != 0; }

learn::Sizes Design::sizes() const {
  return {{{Role::data, code.data_bits()},
           {Role::check, live.weight() - code.data_bits()},
           {Role::codeword, code.length()}}};
}

bool Design::within(int Promise::*bound, const Frame& frame) const {
  return std::ranges::all_of(lanes, [&](const Lane& lane) {
    return errors_in(*this, lane, frame) <= lane.promise.*bound;
  });
}

Demand Design::demand(const Field& field, const Frame& frame) const {
  if (field.is_flag()) return flag_demand(*this, field, frame);
  const bool judged =
      field.role() == Role::syndrome ||
      (field.role() != Role::unchecked &&
       within(field.is_corrected() ? &Promise::corrects : &Promise::detects, frame));
  if (!judged) return {};
  return {field.value_for(frame), Word::ones(field.width()).without(field.padding)};
}

void Design::expect(Frame& frame) const {
  Word judged;
  frame.expected = 0;
  for (const Field& field : fields) {
    if (field.early) continue;
    const auto [value, mask] = demand(field, frame);
    frame.expected |= value << field.lowest;
    judged |= mask << field.lowest;
  }
  frame.ignored = Word::ones(width_of(link.decoder.results)) ^ judged;
}

Word Design::data_by(const Field& view, const Word& rx, const Word& result) const {
  Word value = view.of(result);
  if (view.role() == Role::data) return value;
  Word word = rx;
  for (int i = 0; i < view.width(); ++i) {
    const int position = view.positions[i];
    if (position >= 0 && value.test(i) != (view.role() != Role::mask && word.test(position)))
      word.flip(position);
  }
  return code.data_of(word);
}

Received Design::read(const Word& rx, const Word& result) const {
  const int corrects = promise.corrects;
  const Field* view = nullptr;
  bool rejected = false;
  for (const Field& field : fields) {
    if (field.early) continue;
    if (field.gives_data() && (view == nullptr || field.role() == Role::data)) view = &field;
    const bool tells = field.is_flag() || (field.role() == Role::syndrome && corrects == 0);
    if (!tells || field.of(result) == field.quiet) continue;
    const auto is_alarm = [&](const FlagRule& rule) {
      return std::ssize(rule.by_weight) > corrects + 1 &&
             rule.by_weight[corrects + 1] == field.of(result).narrow();
    };
    rejected = rejected || corrects == 0 || field.role() == Role::uncorrectable ||
               (field.role() == Role::status && std::ranges::any_of(field.rules, is_alarm));
  }
  return {!rejected, view != nullptr ? data_by(*view, rx, result) : code.data_of(rx)};
}

Finding Design::diagnose(const Frame& frame, bool with_message) const {
  const Word wrong = frame.wrong_bits();
  // Wrong data is the graver fault, so it is told first.
  const Field* culprit = nullptr;
  for (const Field& field : fields) {
    if (field.of(wrong).any() &&
        (culprit == nullptr || (field.is_corrected() && !culprit->is_corrected())))
      culprit = &field;
  }
  if (culprit == nullptr) return {Cause::data, "wrong result"};
  Cause cause = Cause::data;
  if (culprit->is_corrected()) cause = frame.flip_count == 0 ? Cause::clean : Cause::correction;
  if (culprit->is_flag()) cause = Cause::flag;
  if (culprit->role() == Role::syndrome) cause = Cause::syndrome;
  return {cause, with_message ? complaint(*culprit, frame) : ""};
}

std::string Design::complaint(const Field& field, const Frame& frame) const {
  const std::string subject = subject_of(*this, frame);
  const Word got = field.of(frame.got);
  if (field.role() == Role::syndrome) {
    return fmt::format("{} gave a {} that is not {}", subject, field.label(),
                       frame.flip_count == 0 ? hex(field.quiet, 1)
                                             : "the sum of those of its flips on another payload");
  }
  if (field.is_flag() && field.width() > 1) {
    const auto [value, mask] = demand(field, frame);
    return fmt::format("{} gave {}={}, not {}", subject, field.label(), got.narrow(),
                       (value | got.without(mask)).narrow());
  }
  if (field.is_flag())
    return fmt::format("{} {} {}", subject, got == field.quiet ? "did not raise" : "raised",
                       field.label());
  if (frame.flip_count == 0) return fmt::format("{} gave a wrong {}", subject, field.label());
  if (!field.is_corrected())
    return fmt::format(
        "{} gave a wrong {}, which is neither corrected throughout nor raw throughout", subject,
        field.label());
  const bool untouched =
      got == field.value_for({.input = frame.input, .sent = code.data_of(frame.input)});
  return fmt::format("{} {} {} in {}", subject, frame.flip_count > 1 ? "were" : "was",
                     untouched ? "not corrected" : "corrected wrongly", field.label());
}

Word Design::random_flips(Rng& rng) const {
  // Most words with errors in many lanes would otherwise be past correction.
  const bool correctable = lanes.size() > 1 && rng.below(2) == 0;
  Word flips;
  for (const Lane& lane : lanes) {
    const int most = correctable ? lane.promise.corrects : lane.promise.detects;
    flips |= lane.patterns.random(rng.between(0, most), rng);
  }
  return flips;
}

void Design::send(Frame& frame, const Word& data, const Word& flips) const {
  frame.sent = data;
  frame.flips = flips;
  frame.flip_count = static_cast<std::uint16_t>(linear::symbol_weight(flips, symbol_bits));
  frame.input = code.encode(data) ^ flips;
}

}  // namespace eccsim::block
