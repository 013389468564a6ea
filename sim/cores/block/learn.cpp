#include "cores/block/learn.hpp"

#include "cores/block/outputs.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

Finding check_distance(const Design& design) {
  const auto [corrects, detects, source] = design.promise;
  const analysis::Distance& distance = design.distance;
  if (const auto& twin = design.code.collision())
    return {Cause::code, fmt::format("dmin is 0: the payloads 0 and {} have the same codeword",
                                     hex(*twin, design.code.data_bits()))};
  if (distance.value > corrects + detects || !distance.exact) return {};
  return {Cause::code,
          fmt::format("dmin is {}, but to correct {} and flag {} needs {}: a lightest codeword is "
                      "{} ({}), for the payload {}",
                      distance.value, corrects, detects, corrects + detects + 1,
                      hex(distance.lightest, design.code.length()), bit_list(distance.lightest),
                      hex(design.code.data_of(distance.lightest ^ design.code.offset()),
                          design.code.data_bits()))};
}

}  // namespace

Design learn_design(const dut::ModulePtr& encoder, const dut::ModulePtr& decoder,
                    const binding::Binding& given) {
  constexpr int kHeaviestTried = 33;
  const int symbol_bits = given.symbol.value_or(1);
  const std::optional<Promise> expected =
      given.expect.empty() ? std::nullopt : std::optional(parse_promise(given.expect));
  Link link = find_link(first_guess(encoder, given.modules.at("encoder")),
                        first_guess(decoder, given.modules.at("decoder")));
  const linear::Code code = link.code();
  Design design{.link = std::move(link),
                .code = code,
                .symbol_bits = symbol_bits,
                .distance = analysis::distance_of(code, symbol_bits),
                .patterns = {code.varying(), symbol_bits}};
  design.findings.emplace_back("the encoder's outputs", name_encoder_outputs(design));

  // No code has a distance above its check symbols plus one.
  const int bound =
      design.distance.exact ? design.distance.value : code.check_bits() / symbol_bits + 1;
  const Samples samples(
      design, std::clamp(std::max(bound - 1, expected ? expected->detects : 0), 2, kHeaviestTried));
  name_decoder_outputs(design, samples);
  const auto judged = [](const Field& field) { return field.role() != Role::unchecked; };
  if (code.varying().any() && std::ranges::none_of(design.fields, judged))
    throw Unclear("no output of {} looks like data, a syndrome or a flag", decoder->name);
  design.promise = expected ? *expected : infer_promise(design, samples);
  design.findings.emplace_back("the minimum distance", check_distance(design));
  design.findings.emplace_back("the flags", set_flag_rules(design, samples));
  if (design.has(Role::syndrome))
    design.findings.emplace_back("the syndrome", check_syndromes(design));
  if (design.promise.corrects == 0 && !expected && design.distance.value > 2 &&
      design.has(Role::data))
    design.notes.emplace_back(
        "the decoder corrects nothing, though the code could; if it should, say so with --expect");
  if (design.promise.corrects > 0 && std::ranges::none_of(design.fields, &Field::is_view))
    design.notes.emplace_back(
        "the decoder gives no data, so only its flags and syndrome are judged");
  return design;
}

}  // namespace eccsim::block
