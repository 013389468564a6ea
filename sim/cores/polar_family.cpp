#include "cores/polar_family.hpp"

#include <fmt/ranges.h>

#include "check/common_suites.hpp"
#include "check/explain.hpp"
#include "cores/polar_learn.hpp"
#include "cores/polar_probe.hpp"
#include "cores/polar_suites.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::polar {
namespace {

constexpr int kSlowestDecoder = 12;

dut::Interface encoder_interface() {
  return {kEncoderModule, {"data_in", kDataBits}, {"codeword", kLength}};
}

dut::Interface decoder_interface() {
  return {kDecoderModule, {"rx", kLength}, {"data_out", kDataBits}, dut::Port{"valid"}};
}

Diagnosis diagnose_codeword(const Codec& codec, const Frame& frame, bool with_message) {
  const Fields got = codec.fields(frame.got);
  const bool crc_only = got.syndrome == 0 && got.data == frame.input;
  if (!with_message) return {crc_only ? Cause::crc : Cause::codeword, {}};
  if (crc_only) {
    return {Cause::crc, fmt::format("wrong CRC: the codeword carries {:04X}, not {:04X}", got.crc,
                                    crc16(got.data))};
  }
  std::string why = fmt::format("it carries the data {:06X}", got.data);
  if (got.syndrome != 0) why = "its frozen bits are not 0";
  if (got.data == reflect(frame.input, kDataBits)) why = "the data bits are in reversed order";
  if (frame.got == reflect(frame.expected, kLength)) why = "its bits are in reversed order";
  return {Cause::codeword, "wrong codeword: " + why};
}

Diagnosis diagnose_decoding(const Codec& codec, const Frame& frame, bool with_message) {
  Diagnosis diagnosis = diagnose_decoder(frame, with_message);
  if (!with_message || frame.expected_valid || !frame.got_valid) return diagnosis;
  if (const auto flips = codec.locate(codec.fields(frame.input).syndrome)) {
    const Fields nearest = codec.fields(frame.input ^ *flips);
    diagnosis.message = fmt::format(
        "a word with a wrong CRC was accepted: it carries {:04X}, but the CRC of {:06X} is {:04X}",
        nearest.crc, nearest.data, crc16(nearest.data));
  } else if (std::popcount(frame.flips) <= kRadius && dmin(codec.code()) <= 2 * kRadius) {
    diagnosis.message += ", though this weak code has several codewords that near";
  }
  return diagnosis;
}

CorePtr make_encoder(const CodecPtr& codec, const PlanOptions& options) {
  return std::make_shared<Core>(
      Core{.name = kEncoderModule,
           .interface = encoder_interface(),
           .timing = {2, 2, options.strict, options.strict},
           .factory = options.models(kEncoderModule),
           .reference = each_frame([codec](Frame& frame) {
             frame.expected = codec->encode(static_cast<std::uint32_t>(frame.input));
           }),
           .sample = [](Frame& frame, Rng& rng) { frame.input = sample_word(rng, kDataBits); },
           .diagnose = [codec](const Frame& frame,
                               bool told) { return diagnose_codeword(*codec, frame, told); }});
}

CorePtr make_decoder(const CodecPtr& codec, const PlanOptions& options) {
  return std::make_shared<Core>(
      Core{.name = kDecoderModule,
           .interface = decoder_interface(),
           .timing = options.strict ? Timing{} : Timing{1, kSlowestDecoder, false, false},
           .factory = options.models(kDecoderModule),
           .role = Role::decoder,
           .reference = each_frame([codec](Frame& frame) {
             const Decoded decoded = codec->decode(frame.input);
             frame.expected_valid = decoded.valid;
             frame.expected = decoded.data;
           }),
           .sample =
               [codec](Frame& frame, Rng& rng) {
                 const std::uint64_t data = sample_word(rng, kDataBits);
                 send(frame, *codec, data, rng.pattern(kLength, rng.between(0, kRadius + 1)));
               },
           .diagnose = [codec](const Frame& frame,
                               bool told) { return diagnose_decoding(*codec, frame, told); }});
}

std::string explain_encoding(const Codec& codec, std::uint32_t data) {
  return fmt::format("  data      {:06X}\n  crc       {:04X}\n  u         {:016X}\n", data,
                     crc16(data), build_u(codec.code(), data, crc16(data)));
}

std::string explain_decoding(const Codec& codec, std::uint64_t rx) {
  const Direction direction = codec.code().direction;
  const std::uint32_t syndrome = codec.fields(rx).syndrome;
  const std::string text =
      fmt::format("  rx        {:016X}\n  u_hat     {:016X}\n  syndrome  {:06X}\n", rx,
                  transform(direction, rx), syndrome);
  const auto flips = codec.locate(syndrome);
  if (!flips) return text + "  errors    more than 3: no one codeword is near enough\n";
  const Fields fields = codec.fields(rx ^ *flips);
  return text + fmt::format(
                    "  errors    {}\n  u         {:016X}\n  crc       {:04X} received, {:04X} "
                    "computed from {:06X}\n",
                    *flips == 0 ? "none" : bit_list(*flips), transform(direction, rx ^ *flips),
                    fields.crc, crc16(fields.data), fields.data);
}

Plan plan(const PlanOptions& options) {
  Plan plan;
  plan.code = options.code;
  plan.code_origin = "given";
  if (!plan.code && !options.user_rtl) {
    plan.code = default_code();
    plan.code_origin = "built-in";
  }
  std::optional<Learned> learned;
  if (const dut::Factory encoder = options.models(kEncoderModule))
    learned = learn_from_pins(encoder);
  if (!plan.code) {
    if (!learned) {
      throw Error(
          "the code is learned from the encoder, and {} was not found; "
          "give the code with --code FILE or --code default",
          kEncoderModule);
    }
    plan.code = learned->code;
    plan.code_origin = "learned";
    if (!plan.code) plan.no_reference = learned->problem.message;
  }

  const auto codec = std::make_shared<const Codec>(plan.code.value_or(default_code()));
  plan.title = "Polar(64,40) + CRC-16";
  plan.radius = kRadius;
  plan.encoder = make_encoder(codec, options);
  plan.decoder = make_decoder(codec, options);
  plan.explain_encoding = [codec](std::uint64_t data) {
    return explain_encoding(*codec, static_cast<std::uint32_t>(data));
  };
  plan.explain_decoding = [codec](std::uint64_t rx) { return explain_decoding(*codec, rx); };

  plan.suites = data_suites(codec, plan.encoder, plan.decoder,
                            options.max_flips.value_or(options.user_rtl ? 4 : 5));
  for (Suite& suite : plan.suites) {
    if (!plan.code) suite.skip_reason = "the code could not be learned; --code pins one";
  }
  plan.suites.insert(plan.suites.begin(),
                     code_suite(plan.code, learned, {plan.encoder, plan.decoder}));
  return plan;
}

}  // namespace

Family family() {
  return {"polar",
          "Polar(64,40) + CRC-16 encoder and decoder",
          {encoder_interface(), decoder_interface()},
          plan};
}

}  // namespace eccsim::polar
