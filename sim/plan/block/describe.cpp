// What the user is shown of a learned block code.
#include "check/probe.hpp"
#include "learn/block/samples.hpp"
#include "plan/block/family.hpp"
#include "result/json_value.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

std::string line_of(const std::string& job, const learn::PortMap& side) {
  return fmt::format("{} {} ({}): {}", job, side.module->name, side.protocol_text(),
                     side.roles_text());
}

// What the decoder does with one error more than it promises to flag. Null if that is not known.
Json try_beyond(const Design& design, bool briefly) {
  constexpr std::uint64_t kMostBits = 5'000'000;
  constexpr std::uint64_t kSample = 2000;
  const int weight = design.promise.detects + 1;
  const auto weakest = std::ranges::min_element(design.promises, {}, &Promise::detects);
  const Patterns& patterns = design.lanes[weakest - design.promises.begin()].patterns;
  const bool sampled =
      patterns.count(weight) >
      std::max(kSample, (briefly || design.link.decoder.module->has_unknowns ? 0 : kMostBits) /
                            design.code.length() /
                            (design.link.decoder.protocol().max_latency + 1));
  std::vector<Frame> frames(sampled ? kSample : patterns.count(weight));
  Rng rng(5, 0);
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const Word flips = sampled ? patterns.random(weight, rng) : patterns.nth(weight, i);
    design.send(frames[i], rng.word(design.code.data_bits()), flips);
  }
  try {
    ask_decoder(design.link.decoder, frames);
  } catch (const Died&) {
    return {};  // nothing was promised for such words
  }
  std::map<std::string_view, std::uint64_t> counts;
  for (const Frame& frame : frames) {
    const auto [accepted, data] = design.contract->read(frame.input, frame.got);
    const bool noticed = data != design.code.data_of(frame.input) ||
                         std::ranges::any_of(design.fields, [&](const Field& field) {
                           return field.is_flag() && field.is_raised(frame);
                         });
    const char* if_wrong = noticed ? "miscorrected" : "silent";
    ++counts[!accepted ? "flagged" : (data == frame.sent ? "harmless" : if_wrong)];
  }
  Json beyond = {{"patterns", frames.size()}, {"sampled", sampled}};
  for (const char* kind : {"flagged", "miscorrected", "silent", "harmless"})
    beyond[kind] = counts[kind];
  return frames.empty() ? Json() : beyond;
}

Card card_with(const Design& design, const Json& beyond) {
  const linear::Code& code = design.code;
  const analysis::Distance& distance =
      std::ranges::min_element(design.lanes, {}, [](const Lane& lane) {
        return lane.distance.value;
      })->distance;
  const Link& link = design.link;
  std::vector<std::string> ports;
  if (link.encoder) ports.push_back(line_of("encoder", link.encoder->map));
  if (link.has_decoder()) ports.push_back(line_of("decoder", link.decoder));
  std::vector<std::string> columns;
  for (const Word& column : code.columns()) columns.push_back(hex(column, 0));
  return card_from(
      json_text({{"encoder", link.encoder ? link.encoder->map.module->name : ""},
                 {"decoder", link.has_decoder() ? link.decoder.module->name : ""},
                 {"n", design.live.weight()},
                 {"k", code.data_bits()},
                 {"dmin", distance.value},
                 {"dmin_exact", distance.exact},
                 {"corrects", design.promise.corrects},
                 {"detects", design.promise.detects},
                 {"adjacent", design.runs.longest},
                 {"symbol", design.symbol_bits},
                 {"lanes", design.lanes.size()},
                 {"promise_source", design.promise.source},
                 {"ports", ports},
                 {"offset", hex(code.offset(), code.length())},
                 {"padding", hex(design.padding(), code.length())},
                 {"zeros_is_codeword", !code.syndrome(code.offset().without(design.live)).any()},
                 {"ones_is_codeword", !code.syndrome(code.offset() | design.live).any()},
                 {"beyond", beyond},
                 {"columns", columns}}));
}

}  // namespace

learn::Binding binding_of(const Design& design) {
  const Link& link = design.link;
  const learn::Table none{std::string(learn::kNoModule)};
  learn::Binding binding{.tables = {{"encoder", link.encoder ? link.encoder->map.table() : none},
                                    {"decoder", link.has_decoder() ? link.decoder.table() : none}},
                         .settings = {{"symbol", std::to_string(design.symbol_bits)}}};
  const auto& [corrects, detects, source] = design.promise;
  if (std::ranges::all_of(design.promises, [&](const Promise& each) {
        return each.corrects == design.promise.corrects && each.detects == design.promise.detects;
      }))
    binding.settings["expect"] = fmt::format("{},{}", corrects, detects);
  if (design.lanes.size() > 1) binding.settings["lanes"] = std::to_string(design.lanes.size());
  if (design.runs.longest > 1) binding.settings["adjacent"] = std::to_string(design.runs.longest);
  return binding;
}

std::string generator_of(const Design& design) {
  const linear::Code& code = design.code;
  return learn::generator_text(code.rows(), code.offset(), code.length());
}

std::string shape_of(const Design& design) { return card_with(design, Json()).shape; }

Card card_of(const Design& design, bool briefly) {
  return card_with(design, design.link.has_decoder() ? try_beyond(design, briefly) : Json());
}

}  // namespace eccsim::block
