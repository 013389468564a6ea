#include "cores/block/design.hpp"

#include <algorithm>

#include "check/explain.hpp"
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

std::string complaint_of(const Design& design, const Field& field, const Frame& frame) {
  const std::string subject = subject_of(design, frame);
  const std::string was = frame.flip_count > 1 ? "were" : "was";
  const Word got = field.of(frame.got);
  if (field.role() == Role::syndrome) {
    return fmt::format(
        "{} gave a {} that is not {}", subject, field.label(),
        frame.flip_count == 0 ? "0" : "the sum of those of its flips on another payload");
  }
  if (field.is_flag() && field.width > 1)
    return fmt::format("{} gave {}={}, not {}", subject, field.label(), got.narrow(),
                       field.of(frame.expected).narrow());
  if (field.is_flag())
    return fmt::format("{} {} {}", subject, got == field.quiet ? "did not raise" : "raised",
                       field.label());
  if (frame.flip_count == 0) return fmt::format("{} gave a wrong {}", subject, field.label());
  const bool untouched =
      got == Design::view_value(field, design.code.data_of(frame.input), frame.input, {});
  return fmt::format("{} {} {} in {}", subject, was,
                     untouched ? "not corrected" : "corrected wrongly", field.label());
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

bool Design::has(Role role) const { return std::ranges::count(fields, role, &Field::role) != 0; }

std::optional<std::uint64_t> Design::flag_value(const Field& flag, const Word& flips,
                                                int weight) const {
  if (weight == 0) return flag.quiet;
  if (weight > promise.detects) return std::nullopt;
  const bool small = weight <= promise.corrects || promise.corrects == 0;
  if (!small || !flag.excused.any() || flips.without(flag.excused).any())
    return flag.by_weight[weight];
  const auto lone = flag.lone.find(flips.bit_width() - 1);
  return weight == 1 && lone != flag.lone.end() ? std::optional(lone->second) : std::nullopt;
}

Word Design::view_value(const Field& view, const Word& data, const Word& clean, const Word& flips) {
  if (view.role() == Role::data) return data;
  Word value;
  if (view.role() == Role::syndrome) {
    for (const int position : flips.positions()) value ^= view.columns[position];
    return value;
  }
  const Word& word = view.role() == Role::mask ? flips : clean;
  for (int i = view.width - 1; i >= 0; --i) {
    if (view.positions[i] >= 0 && word.test(view.positions[i])) value.flip(i);
  }
  return value;
}

void Design::expect(Frame& frame) const {
  const Word clean = frame.input ^ frame.flips;
  Word judged;
  frame.expected = 0;
  for (const Field& field : fields) {
    std::optional<Word> value;
    if (field.is_flag()) {
      value = flag_value(field, frame.flips, frame.flip_count);
    } else if (field.role() == Role::syndrome ||
               (field.is_view() && frame.flip_count <= promise.corrects)) {
      value = view_value(field, frame.sent, clean, frame.flips);
    }
    if (!value) continue;
    frame.expected |= *value << field.lowest;
    judged |= Word::ones(field.width) << field.lowest;
    for (std::size_t i = 0; i < field.positions.size(); ++i) {
      if (field.positions[i] < 0) judged.flip(field.lowest + static_cast<int>(i));
    }
  }
  frame.ignored = Word::ones(width_of(link.decoder.interface.outputs)) ^ judged;
}

Word Design::data_by(const Field& view, const Word& rx, const Word& result) const {
  Word value = view.of(result);
  if (view.role() == Role::data) return value;
  Word word = rx;
  for (int i = 0; i < view.width; ++i) {
    const int position = view.positions[i];
    if (position >= 0 && value.test(i) != (view.role() != Role::mask && word.test(position)))
      word.flip(position);
  }
  return code.data_of(word);
}

Reading Design::read(const Word& rx, const Word& result) const {
  const auto [corrects, detects, source] = promise;
  const Field* view = nullptr;
  bool rejected = false;
  for (const Field& field : fields) {
    if (field.is_view() && field.role() != Role::check &&
        (view == nullptr || field.role() == Role::data))
      view = &field;
    if (field.role() == Role::syndrome && corrects == 0)
      rejected = rejected || field.of(result).any();
    if (!field.is_flag() || field.of(result) == field.quiet) continue;
    const bool beyond = field.role() == Role::status && detects > corrects &&
                        field.by_weight[corrects + 1] == field.of(result).narrow();
    rejected = rejected || beyond || corrects == 0 || field.role() == Role::uncorrectable;
  }
  return {!rejected, view != nullptr ? data_by(*view, rx, result) : code.data_of(rx)};
}

Finding Design::diagnose(const Frame& frame, bool with_message) const {
  const Word wrong = frame.wrong_bits();
  // Wrong data is the graver fault, so it is told first.
  const Field* culprit = nullptr;
  for (const Field& field : fields) {
    if (field.of(wrong).any() && (culprit == nullptr || (field.is_view() && !culprit->is_view())))
      culprit = &field;
  }
  if (culprit == nullptr) return {Cause::data, "wrong result"};
  Cause cause = frame.flip_count == 0 ? Cause::clean : Cause::correction;
  if (!culprit->is_view()) cause = culprit->is_flag() ? Cause::flag : Cause::syndrome;
  return {cause, with_message ? complaint_of(*this, *culprit, frame) : ""};
}

void Design::send(Frame& frame, const Word& data, const Word& flips) const {
  frame.sent = data;
  frame.flips = flips;
  frame.flip_count = static_cast<std::uint16_t>(linear::symbol_weight(flips, symbol_bits));
  frame.input = code.encode(data) ^ flips;
}

}  // namespace eccsim::block
