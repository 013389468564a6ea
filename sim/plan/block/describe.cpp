#include "check/probe.hpp"
#include "learn/block/learn.hpp"
#include "learn/block/samples.hpp"
#include "plan/block/card.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

std::string line_of(const std::string& job, const learn::PortMap& side) {
  return fmt::format("{} {} ({}): {}", job, side.module->name, side.protocol_text(),
                     side.roles_text());
}

std::optional<Beyond> try_beyond(const Design& design, bool briefly) {
  constexpr std::uint64_t kMostBits = 5'000'000;
  constexpr std::uint64_t kSample = 2000;
  const int weight = design.promise.detects + 1;
  const Patterns& patterns = std::ranges::min_element(design.lanes, {}, [](const Lane& lane) {
                               return lane.promise.detects;
                             })->patterns;
  Beyond beyond{.patterns = patterns.count(weight)};
  beyond.sampled =
      beyond.patterns >
      std::max(kSample, (briefly || design.link.decoder.module->has_unknowns ? 0 : kMostBits) /
                            design.code.length() /
                            (design.link.decoder.protocol().max_latency + 1));
  if (beyond.sampled) beyond.patterns = kSample;
  std::vector<Frame> frames(beyond.patterns);
  Rng rng(5, 0);
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const Word flips = beyond.sampled ? patterns.random(weight, rng) : patterns.nth(weight, i);
    design.send(frames[i], rng.word(design.code.data_bits()), flips);
  }
  try {
    ask_decoder(design, frames);
  } catch (const Died&) {
    return std::nullopt;  // nothing was promised for such words
  }
  const contract::Block rules = design.contract();
  for (const Frame& frame : frames) {
    const auto [accepted, data] = rules.read(frame.input, frame.got);
    const bool noticed = data != design.code.data_of(frame.input) ||
                         std::ranges::any_of(design.fields, [&](const Field& field) {
                           return field.is_flag() && field.is_raised(frame);
                         });
    if (!accepted) {
      ++beyond.flagged;
    } else {
      ++(data == frame.sent ? beyond.harmless : (noticed ? beyond.miscorrected : beyond.silent));
    }
  }
  return frames.empty() ? std::nullopt : std::optional(beyond);
}

Summary summary_of(const Design& design) {
  const linear::Code& code = design.code;
  const analysis::Distance& distance =
      std::ranges::min_element(design.lanes, {}, [](const Lane& lane) {
        return lane.distance.value;
      })->distance;
  const Link& link = design.link;
  std::vector<std::string> ports;
  if (link.has_encoder()) ports.push_back(line_of("encoder", link.encoder));
  if (link.has_decoder()) ports.push_back(line_of("decoder", link.decoder));
  return {.encoder = link.encoder.module->name,
          .decoder = link.has_decoder() ? link.decoder.module->name : "",
          .ports = ports,
          .n = design.live.weight(),
          .k = code.data_bits(),
          .symbol_bits = design.symbol_bits,
          .lanes = static_cast<int>(design.lanes.size()),
          .dmin = distance.value,
          .dmin_exact = distance.exact,
          .corrects = design.promise.corrects,
          .detects = design.promise.detects,
          .promise_source = design.promise.source,
          .offset = code.offset(),
          .padding = Word::ones(code.length()).without(design.live),
          .columns = code.columns(),
          .zeros_is_codeword = !code.syndrome(code.offset().without(design.live)).any(),
          .ones_is_codeword = !code.syndrome(code.offset() | design.live).any()};
}

}  // namespace

learn::Binding binding_of(const Design& design) {
  const Link& link = design.link;
  const learn::Table none{std::string(learn::kNoModule)};
  learn::Binding binding{.tables = {{"encoder", link.has_encoder() ? link.encoder.table() : none},
                                    {"decoder", link.has_decoder() ? link.decoder.table() : none}},
                         .settings = {{"symbol", std::to_string(design.symbol_bits)}}};
  const auto& [corrects, detects, source] = design.promise;
  if (std::ranges::all_of(design.lanes, [&](const Lane& lane) {
        return lane.promise.corrects == design.promise.corrects &&
               lane.promise.detects == design.promise.detects;
      }))
    binding.settings["expect"] = fmt::format("{},{}", corrects, detects);
  if (design.lanes.size() > 1) binding.settings["lanes"] = std::to_string(design.lanes.size());
  return binding;
}

std::string generator_of(const Design& design) {
  const linear::Code& code = design.code;
  std::string text = fmt::format("n={} k={} offset={}", code.length(), code.data_bits(),
                                 hex(code.offset(), code.length()));
  for (int i = 0; i < code.data_bits(); ++i)
    text += fmt::format(" row{}={}", i, hex(code.rows()[i], code.length()));
  return text;
}

std::string shape_of(const Design& design) { return summary_of(design).shape(); }

Card card_of(const Design& design, bool briefly) {
  Summary summary = summary_of(design);
  if (design.link.has_decoder()) summary.beyond = try_beyond(design, briefly);
  return card_of(summary);
}

}  // namespace eccsim::block
