#include "prove/replay.hpp"

#include <fmt/ranges.h>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::prove {
namespace {

std::string words_text(const std::vector<Word>& words) {
  std::string text;
  for (const Word& word : words) text += (text.empty() ? "" : ",") + hex(word, 1);
  return text;
}

std::string key_of(const Property& property) {
  return property.core->name +
         (property.label.empty() ? "" : "/" + replace_all(property.label, " ", "-"));
}

std::string text_of(const Property& property, const Replay& replay) {
  std::string text =
      fmt::format("{}:{}:{}", key_of(property), hex(replay.payload, 1), hex(replay.flips, 1));
  if (!replay.before.empty() || !replay.after.empty())
    text += ':' + words_text(replay.before) + ':' + words_text(replay.after);
  return text;
}

}  // namespace

Suite replay_suite(const std::string& family, const Property& property, const Replay& replay) {
  constexpr std::uint64_t kPowerUps = 8;
  std::vector<Frame> frames;
  for (const Word& word : replay.before) frames.push_back({.input = word});
  for (const Frame& frame : property.frames_of(replay.payload, replay.flips))
    frames.push_back(frame);
  for (const Word& word : replay.after) frames.push_back({.input = word});
  for (Frame& frame : frames) pace_fast(frame, property.core->protocol);

  const auto core = std::make_shared<Core>(*property.core);
  core->reference = [plain = property.core, judged = replay.before.size(),
                     whole = property.cycles > 1 || property.induction](std::span<Frame> block) {
    if (whole) return plain->reference(block);
    for (Frame& frame : block) frame.ignored = Word::ones(width_of(plain->outputs()));
    if (judged >= block.size()) return;
    block[judged].ignored = 0;
    plain->reference(block.subspan(judged, 1));
  };
  const std::uint64_t count = kPowerUps * frames.size();
  return {.family = family,
          .name = suite_name::kReplay,
          .summary = "a counterexample",
          .parts = {{.name = core->name + ", the counterexample",
                     .chain = {core},
                     .frames = count,
                     .fill = each_index([frames](Frame& frame, std::uint64_t index, Rng&) {
                       frame = frames[index % frames.size()];
                     }),
                     .batch = frames.size(),
                     .essential = first_indices(count)}},
          .replay_flags = {"--replay", text_of(property, replay)}};
}

Suite replay_suite(const std::string& family, const std::vector<Property>& properties,
                   const std::string& text) {
  const auto fields = split(text, ':');
  if (fields.size() != 3 && fields.size() != 5)
    throw Error("--replay must be CORE:PAYLOAD:FLIPS, as `prove` prints it, not '{:.60}'", text);
  const auto property = std::ranges::find(properties, fields[0], key_of);
  if (property == properties.end())
    throw Error("--replay: the design has no core '{:.60}'", fields[0]);
  const int width = property->core->word_width();
  Replay replay{parse_word(fields[1], static_cast<int>(property->rows.size())),
                parse_word(fields[2], width)};
  for (std::size_t i = 3; i < fields.size(); ++i) {
    for (const std::string& word : split(fields[i], ',')) {
      if (!word.empty()) (i == 3 ? replay.before : replay.after).push_back(parse_word(word, width));
    }
  }
  return replay_suite(family, *property, replay);
}

}  // namespace eccsim::prove
