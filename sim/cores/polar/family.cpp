#include "cores/polar/family.hpp"

#include <fmt/ranges.h>

#include "check/common_suites.hpp"
#include "contract/bounded.hpp"
#include "cores/start_done.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::polar {
namespace {

constexpr const char* kCodeKey = "polar_code";

constexpr int kSlowestDecoder = 12;

dut::Interface encoder_interface() {
  return start_done(kEncoderModule, {{"data_in", kDataBits}}, {{"codeword", kLength}});
}

dut::Interface decoder_interface() {
  return start_done(kDecoderModule, {{"rx", kLength}}, {{"data_out", kDataBits}, {"valid"}});
}

Finding diagnose_codeword(const Codec& codec, const Frame& frame, bool with_message) {
  const Fields got = codec.fields(frame.got.narrow());
  const bool crc_only = got.syndrome == 0 && got.data == frame.input;
  if (!with_message) return {crc_only ? Cause::crc : Cause::codeword, {}};
  if (crc_only) {
    return {Cause::crc, fmt::format("wrong CRC: the codeword carries {:04X}, not {:04X}", got.crc,
                                    crc16(got.data))};
  }
  std::string why = fmt::format("it carries the data {:06X}", got.data);
  if (got.syndrome != 0) why = "its frozen bits are not 0";
  if (got.data == reflect(frame.input.narrow(), kDataBits))
    why = "the data bits are in reversed order";
  if (frame.got == reflect(frame.expected.narrow(), kLength))
    why = "its bits are in reversed order";
  return {Cause::codeword, "wrong codeword: " + why};
}

Finding diagnose_decoding(const Codec& codec, const Frame& frame, bool with_message) {
  Finding diagnosis = contract::BoundedDistance{kDataBits}.diagnose(frame, with_message);
  if (!with_message || frame.expected.test(kDataBits) || !frame.got.test(kDataBits))
    return diagnosis;
  if (const auto flips = codec.locate(codec.fields(frame.input.narrow()).syndrome)) {
    const Fields nearest = codec.fields(frame.input.narrow() ^ *flips);
    diagnosis.message = fmt::format(
        "a word with a wrong CRC was accepted: it carries {:04X}, but the CRC of {:06X} is {:04X}",
        nearest.crc, nearest.data, crc16(nearest.data));
  } else if (frame.flips.weight() <= kRadius && dmin(codec.code()) <= 2 * kRadius) {
    diagnosis.message += ", though this weak code has several codewords that near";
  }
  return diagnosis;
}

CorePtr make_encoder(const CodecPtr& codec, const PlanOptions& options) {
  return std::make_shared<Core>(
      Core{.name = kEncoderModule,
           .interface = encoder_interface(),
           .protocol =
               options.strict ? Protocol::strict_start_done(2) : Protocol::start_done(2, 2, true),
           .module = options.modules(kEncoderModule),
           .reference = each_frame([codec](Frame& frame) {
             frame.expected = codec->encode(static_cast<std::uint32_t>(frame.input.narrow()));
           }),
           .sample = [](Frame& frame, Rng& rng) { frame.input = sample_word(rng, kDataBits); },
           .diagnose = [codec](const Frame& frame,
                               bool told) { return diagnose_codeword(*codec, frame, told); }});
}

CorePtr make_decoder(const CodecPtr& codec, const PlanOptions& options) {
  return std::make_shared<Core>(Core{
      .name = kDecoderModule,
      .interface = decoder_interface(),
      .protocol = options.strict ? Protocol::strict_start_done(2)
                                 : Protocol::start_done(1, kSlowestDecoder, true),
      .module = options.modules(kDecoderModule),
      .role = Role::decoder,
      .reference = each_frame([codec, strict = options.strict](Frame& frame) {
        const Decoded decoded = codec->decode(frame.input.narrow());
        contract::BoundedDistance{kDataBits, strict}.expect(frame, decoded.valid, decoded.data);
      }),
      .sample =
          [codec](Frame& frame, Rng& rng) {
            const std::uint64_t data = sample_word(rng, kDataBits).narrow();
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

std::optional<Code> given_code(const PlanOptions& options) {
  const std::string file = options.flag("--code");
  if (file.empty()) return std::nullopt;
  return file == "default" ? default_code() : read_code_file(file);
}

void conclude(RunResult& run) {
  if (run.settings["frame"] == "default" && run.error.empty() && run.shard.count == 1)
    run.scores = score(run.suites);
}

Plan plan(const PlanOptions& options) {
  Plan plan;
  std::optional<Code> code = given_code(options);
  const char* origin = "given";
  if (!code && !options.user_rtl) {
    code = default_code();
    origin = "built-in";
  }
  std::optional<Learned> learned;
  if (const dut::ModulePtr encoder = options.modules(kEncoderModule))
    learned = learn_from_pins(*encoder, encoder_interface());
  if (!code) {
    if (!learned) {
      throw Error(
          "without {}, the code cannot be learned; give it with --code FILE or --code default",
          kEncoderModule);
    }
    if (*learned) code = **learned;
    origin = "learned";
    if (!code) plan.no_reference = learned->refusal().reason;
  }

  const auto codec = std::make_shared<const Codec>(code.value_or(default_code()));
  plan.title = "Polar(64,40) + CRC-16";
  Pair& pair = plan.pair.emplace(Pair{make_encoder(codec, options), make_decoder(codec, options),
                                      kDataBits, kLength, kRadius});
  if (code) {
    plan.card = [code, origin] { return card_of(*code, origin); };
    plan.binding.emplace();
    plan.code = fmt::format("direction={} info_pos={}", name_of(code->direction),
                            fmt::join(code->info_pos, ","));
  }
  if (code && dmin(*code) <= 2 * kRadius) {
    pair.radius.reset();
    pair.no_radius =
        "With a polar dmin under 7, a word can be within 3 of several codewords. Patterns and "
        "probabilities are not computed: mend the code first.";
  }
  pair.rtl_has_code = options.user_rtl || code == default_code();
  // Four flips are the first that a decoder must reject.
  plan.takes_max_flips = true;
  if (code && options.max_flips && *options.max_flips <= kRadius)
    plan.unchecked.push_back(fmt::format("all patterns of {} flips", *options.max_flips + 1));
  pair.explain_encoding = [codec](const Word& data) {
    return explain_encoding(*codec, static_cast<std::uint32_t>(data.narrow()));
  };
  pair.explain_decoding = [codec](const Word& rx) { return explain_decoding(*codec, rx.narrow()); };

  plan.properties = [encoder = pair.encoder, decoder = pair.decoder,
                     flips = options.max_flips.value_or(kRadius + 1)] {
    const std::string title =
        fmt::format("{} -> {}  ({},{})", kEncoderModule, kDecoderModule, kLength, kDataBits);
    const prove::Property decoding =
        prove::decoder_property(decoder, *encoder, title, kRadius, flips);
    return std::vector{prove::encoder_property(encoder, decoding, kRadius), decoding};
  };
  plan.suites = data_suites(codec, pair.encoder, pair.decoder,
                            options.max_flips.value_or(options.user_rtl ? 4 : 5));
  for (Suite& suite : plan.suites) {
    if (!code) suite.skip_reason = "the code could not be learned; --code pins one";
  }
  plan.suites.insert(plan.suites.begin(), code_suite(code, learned, {pair.encoder, pair.decoder}));
  return plan;
}

}  // namespace

Family family() {
  return {
      .name = "polar",
      .summary = "Polar(64,40) + CRC-16 encoder and decoder",
      .own_plan = plan,
      .has_claims = true,
      .flags = {{.name = "--code",
                 .kind = "FILE|default",
                 .help = "The polar code to expect; without it, the encoder's is learned",
                 .needs_rtl = false,
                 .is_file = true}},
      .builds = {{"HARDENED=0", ""}, {"HARDENED=1", "_hardened"}},
      .check_flags = [](const PlanOptions& options) { given_code(options); },
      .user_modules = {encoder_interface(), decoder_interface()},
      .schema = {.settings = {{kCodeKey, "stored words decode only while this stays the same"}}},
      .code_key = kCodeKey,
      .cards = {{kCardKey, card_from}},
      .conclude = conclude};
}

}  // namespace eccsim::polar
