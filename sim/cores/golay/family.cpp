#include "check/common_suites.hpp"
#include "contract/bounded.hpp"
#include "cores/cores.hpp"
#include "cores/start_done.hpp"
#include "reference/golay.hpp"
#include "support/text.hpp"

namespace eccsim::golay {
namespace {

constexpr const char* kFamily = "golay";
constexpr Protocol kAtOnce = Protocol::strict_start_done(0);
constexpr Protocol kCompact = Protocol::strict_start_done(94, false);
constexpr Protocol kAnyDesign = Protocol::start_done(0, 120, true);

using CodecPtr = std::shared_ptr<const Codec>;

dut::Interface encoder_interface(int length) {
  return start_done("golay_encoder", {{"data_in", kDataBits}}, {{"codeword", length}});
}

dut::Interface decoder_interface(int length) {
  return start_done("golay_decoder", {{"rx", length}}, {{"data_out", kDataBits}, {"valid"}});
}

std::uint32_t narrow(const Word& word) { return static_cast<std::uint32_t>(word.narrow()); }

void send(Frame& frame, const Codec& codec, const Word& data, std::uint64_t flips) {
  frame.sent = data;
  frame.set_flips(flips);
  frame.input = codec.encode(narrow(data)) ^ flips;
}

// The cores of one length.
struct Cores {
  CodecPtr codec;
  CorePtr encoder;
  CorePtr pipelined;
  CorePtr compact;
};

Cores make_cores(int length, const PlanOptions& options) {
  const auto codec = std::make_shared<const Codec>(length);
  const std::string prefix = length == 24 ? "golay_" : "golay23_";
  const auto decoder = [&](const std::string& name, const Protocol& protocol) {
    return std::make_shared<Core>(Core{
        .name = name,
        .interface = decoder_interface(length),
        .protocol = options.strict ? protocol : kAnyDesign,
        .module = options.modules(name),
        .role = Role::decoder,
        .reference = each_frame([codec, strict = options.strict](Frame& frame) {
          const auto data = codec->decode(narrow(frame.input));
          contract::BoundedDistance{kDataBits, strict}.expect(frame, data.has_value(),
                                                              data.value_or(0));
        }),
        .sample =
            [codec](Frame& frame, Rng& rng) {
              const Word data = sample_word(rng, kDataBits);
              send(frame, *codec, data, rng.pattern(codec->length(), rng.between(0, kRadius + 2)));
            },
        .diagnose =
            [](const Frame& frame, bool told) {
              return contract::BoundedDistance{kDataBits}.diagnose(frame, told);
            }});
  };
  const auto encoder = std::make_shared<Core>(
      Core{.name = prefix + "encoder",
           .interface = encoder_interface(length),
           .protocol = options.strict ? kAtOnce : kAnyDesign,
           .module = options.modules(prefix + "encoder"),
           .reference = each_frame(
               [codec](Frame& frame) { frame.expected = codec->encode(narrow(frame.input)); }),
           .sample = [](Frame& frame, Rng& rng) { frame.input = sample_word(rng, kDataBits); }});
  return {codec, encoder, decoder(prefix + "decoder", Protocol::strict_start_done(2)),
          decoder(prefix + "decoder_compact", kCompact)};
}

CorePtr make_weight_unit(const PlanOptions& options) {
  const std::string name = "golay_weight_unit";
  return std::make_shared<Core>(
      Core{.name = name,
           .interface = start_done(name, {{"word", 12}}, {{"weight", 4}}),
           .protocol = kAtOnce,
           .module = options.modules(name),
           .reference = each_frame([](Frame& frame) { frame.expected = frame.input.weight(); }),
           .sample = [](Frame& frame, Rng& rng) { frame.input = sample_word(rng, 12); }});
}

void add_smoke(Suite& suite, const Cores& cores) {
  std::vector<Frame> payloads;
  std::vector<Frame> words;
  for (const std::uint64_t data : {0x555, 0x001, 0xD78}) {
    payloads.push_back({.input = data});
    for (const std::uint64_t flips : {0x0, 0x2, 0x400001, 0x410020, 0x00F000})
      send(words.emplace_back(), *cores.codec, data, flips);
  }
  suite.parts.push_back(
      listed_part(cores.encoder->name + ", known answers", cores.encoder, payloads));
  for (const CorePtr& decoder : {cores.pipelined, cores.compact}) {
    suite.parts.push_back(listed_part(decoder->name + ", 0 to 4 flips", decoder, words));
  }
}

Part all_words_part(const Cores& cores) {
  Part part = all_inputs_part(cores.pipelined);
  part.fill = [inputs = part.fill, codec = cores.codec](std::uint64_t key, std::uint64_t first,
                                                        std::span<Frame> frames) {
    inputs(key, first, frames);
    for (Frame& frame : frames) {
      frame.set_flips(codec->nearest_flips(narrow(frame.input)));
      frame.sent = codec->data_of(narrow(frame.input ^ frame.flips));
    }
  };
  return part;
}

std::string explain_decoding(const Codec& codec, std::uint32_t rx) {
  const std::uint32_t flips = codec.nearest_flips(rx);
  std::string errors = flips == 0 ? "none" : bit_list(flips);
  if (!codec.decode(rx)) errors = "more than 3: six codewords are 4 away";
  return fmt::format("  rx        {:06X}\n  syndrome  {:03X}\n  errors    {}\n", rx,
                     codec.syndrome(rx), errors);
}

std::vector<prove::Property> properties_of(std::span<const Cores> lengths,
                                           std::optional<int> most_flips) {
  std::vector<prove::Property> properties;
  for (const auto& [codec, encoder, pipelined, compact] : lengths) {
    // One flip more always gives another payload.
    const int detects = codec->length() == 24 ? kRadius + 1 : kRadius;
    for (const CorePtr& decoder : {pipelined, compact}) {
      const std::string title = fmt::format("{} -> {}  ({},{},{})", encoder->name, decoder->name,
                                            codec->length(), kDataBits, kRadius + detects + 1);
      const prove::Property decoding = prove::decoder_property(
          decoder, *encoder, title, kRadius, std::min(detects, most_flips.value_or(detects)));
      if (decoder == pipelined)
        properties.push_back(prove::encoder_property(encoder, decoding, kRadius));
      properties.push_back(decoding);
    }
  }
  return properties;
}

Plan plan(const PlanOptions& options) {
  const std::array lengths = {make_cores(24, options), make_cores(23, options)};
  const CorePtr weight_unit = make_weight_unit(options);
  std::vector<CorePtr> all = {weight_unit};
  Suite smoke{kFamily, suite_name::kSmoke, "the known answers, with 0 to 4 flips"};
  Suite random{kFamily,
               suite_name::kRandom,
               "random payloads, 0 to 5 flips, random gaps",
               {},
               Layout::endless};
  Suite payloads{kFamily,
                 suite_name::kPayloads,
                 "all 4,096 inputs of each encoder and of the weight unit",
                 {all_inputs_part(weight_unit)}};
  Suite exhaustive{kFamily,
                   suite_name::kExhaustive,
                   "every pattern of 0 to 4 flips, on both forms of the decoder",
                   {},
                   Layout::finite,
                   4};
  Suite words{kFamily, "words", "all 2^24 and 2^23 received words, on the pipelined decoders"};
  for (const Cores& cores : lengths) {
    add_smoke(smoke, cores);
    payloads.parts.push_back(all_inputs_part(cores.encoder));
    words.parts.push_back(all_words_part(cores));
    for (const CorePtr& core : {cores.encoder, cores.pipelined, cores.compact}) {
      all.push_back(core);
      random.parts.push_back(random_part(core, 2000));
      for (int weight = 0; core != cores.encoder && weight <= kRadius + 1; ++weight) {
        exhaustive.parts.push_back(all_flips_part(
            core, kDataBits, kRadius, weight,
            [codec = cores.codec](std::uint32_t data) { return codec->encode(data); }));
      }
    }
  }
  Plan plan;
  plan.suites = {
      smoke, protocol_suite(kFamily, all), stream_suite(kFamily, all), random, payloads, exhaustive,
      words};
  plan.properties = [lengths, most = options.max_flips] { return properties_of(lengths, most); };
  if (options.max_flips.value_or(kRadius + 1) <= kRadius)
    plan.unproved.push_back(fmt::format("all patterns of {} flips", *options.max_flips + 1));
  plan.title = "Golay(24,12)";
  plan.pair = {lengths[0].encoder, lengths[0].pipelined, kDataBits, 24, kRadius};
  plan.pair->explain_encoding = [codec = lengths[0].codec](const Word& data) {
    const std::uint32_t word = codec->encode(narrow(data));
    return fmt::format("  data      {:03X}\n  check     {:03X}\n  parity    {}\n", narrow(data),
                       word >> 1 & 0x7FF, word & 1);
  };
  plan.pair->explain_decoding = [codec = lengths[0].codec](const Word& rx) {
    return explain_decoding(*codec, narrow(rx));
  };
  return plan;
}

}  // namespace

Family family() {
  return {.name = kFamily,
          .summary = "Golay (23,12) and (24,12) encoders and decoders, and the weight unit",
          .own_plan = plan,
          .has_claims = true,
          .unasked = false,
          .user_modules = {encoder_interface(24), decoder_interface(24)}};
}

}  // namespace eccsim::golay
