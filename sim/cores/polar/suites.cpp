#include "check/common_suites.hpp"
#include "cores/polar/family.hpp"

namespace eccsim::polar {
namespace {

constexpr const char* kFamily = "polar";

Suite smoke_suite(const CodecPtr& codec, const CorePtr& encoder, const CorePtr& decoder) {
  constexpr std::uint64_t kPayload = 0xABCDEF;
  static constexpr std::array<std::uint64_t, 6> kFlips = {
      0, bit(5), bit(0) | bit(63), 0b11 | bit(63), 0b1111, 0b11111};
  return {kFamily,
          suite_name::kSmoke,
          "cases A, B, C and fail-safe on ABCDEF",
          {{.name = encoder->name + ", ABCDEF",
            .chain = {encoder},
            .fill = each_index([](Frame& frame, std::uint64_t, Rng&) { frame.input = kPayload; }),
            .essential = {0},
            .case_names = {"encode"}},
           {.name = decoder->name + ", cases A, B, C and fail-safe",
            .chain = {decoder},
            .frames = kFlips.size(),
            .fill = each_index([codec](Frame& frame, std::uint64_t index, Rng&) {
              send(frame, *codec, kPayload, kFlips.at(index));
            }),
            .essential = first_indices(kFlips.size()),
            .case_names = {"A", "B1", "B2", "B3", "C", "fail-safe"}}}};
}

Suite random_suite(const CodecPtr& codec, const CorePtr& encoder, const CorePtr& decoder) {
  constexpr std::uint64_t kFrames = 20'000;
  const auto noisy = [codec, protocol = decoder->protocol](Frame& frame, std::uint64_t index,
                                                           Rng& rng) {
    // The edge of the radius comes first, for a design so slow that it sees only a few frames.
    constexpr std::array kCounts = {3, 4, 0, 2, 5, 1, 6, 7, 8};
    const std::uint64_t turn = index % (kCounts.size() + 1);
    const std::uint64_t data = sample_word(rng, kDataBits).narrow();
    send(frame, *codec, data,
         rng.pattern(kLength, turn < kCounts.size() ? kCounts.at(turn) : rng.between(9, 32)));
    pace_randomly(frame, protocol, rng);
  };
  const auto linked = [noisy](Frame& frame, std::uint64_t index, Rng& rng) {
    noisy(frame, index, rng);
    frame.input = frame.sent;
  };
  return {kFamily,
          suite_name::kRandom,
          "random and corner payloads, 0 to 32 flips, random gaps",
          {random_part(encoder, kFrames),
           {.name = decoder->name + ", random frames",
            .chain = {decoder},
            .frames = kFrames,
            .fill = each_index(noisy),
            .essential = first_indices(kEssentialRandom)},
           {.name = "encoder, channel and decoder",
            .chain = {encoder, decoder},
            .frames = kFrames,
            .fill = each_index(linked),
            .batch = 256,
            .essential = first_indices(kEssentialRandom)}},
          Layout::endless};
}

// Words that random flips all but never give. Each kind is an error on a random payload's codeword.
Suite safety_suite(const CodecPtr& codec, const CorePtr& decoder) {
  Suite suite{kFamily, suite_name::kSafety, "words built to test the CRC gate and each frozen bit"};
  suite.time_weight = 5;
  const auto add = [&](const std::string& name, std::uint64_t frames,
                       const std::vector<std::uint64_t>& essential, auto error) {
    const auto fill = [=, protocol = decoder->protocol](Frame& frame, std::uint64_t index,
                                                        Rng& rng) {
      const auto data = static_cast<std::uint32_t>(rng.bits(kDataBits));
      send(frame, *codec, data, error(index, rng, codec->encode(data)));
      pace_fast(frame, protocol);
    };
    suite.parts.push_back({.name = decoder->name + ", " + name,
                           .chain = {decoder},
                           .frames = frames,
                           .fill = each_index(fill),
                           .essential = essential,
                           .order_free = true});
  };
  const Code code = codec->code();
  // Each position in turn, with no flip on top in the first round, then 1, 2 and 3.
  const auto each_row = [code](auto positions) {
    return [=](std::uint64_t index, Rng& rng, std::uint64_t /*codeword*/) {
      const std::size_t count = positions.size();
      const int position = positions.at(count - 1 - index * 7 % count);
      return transform(code.direction, bit(position)) ^
             rng.pattern(kLength, static_cast<int>(index / count % 4));
    };
  };
  // The first round, and the start of those with flips on top: each may take another path to
  // `valid`.
  const auto first_rounds = [](std::uint64_t count) {
    std::vector<std::uint64_t> indices = first_indices(count);
    for (std::uint64_t flips = 1; flips <= kRadius; ++flips) indices.push_back(flips * count);
    return indices;
  };
  constexpr std::uint64_t kRounds = 128;
  constexpr std::uint64_t kPairs = binomial(kLength, 2);
  add("one wrong CRC or data bit", kInfoBits * kRounds, first_rounds(kInfoBits),
      each_row(code.info_pos));
  add("one frozen bit set, with a good CRC", kFrozenBits * kRounds, first_rounds(kFrozenBits),
      each_row(frozen_positions(code)));
  add("two wrong bits in u", 2 * kPairs, {0, kPairs - 1, kPairs},
      [code](std::uint64_t index, Rng& rng, std::uint64_t) {
        return transform(code.direction, nth_pattern(2, index % kPairs)) ^
               rng.pattern(kLength, index < kPairs ? 0 : rng.between(1, kRadius));
      });
  add("words near another payload's codeword", 2048, first_indices(3),
      [codec](std::uint64_t index, Rng& rng, std::uint64_t) {
        const auto other = static_cast<std::uint32_t>(rng.pattern(kDataBits, rng.between(1, 2)));
        return codec->encode(other) ^ rng.pattern(kLength, static_cast<int>((index + 3) % 5));
      });
  add("all zeros and all ones", 512, first_indices(4),
      [](std::uint64_t index, Rng& rng, std::uint64_t codeword) {
        const std::uint64_t word = index % 2 == 0 ? 0 : ~0ULL;
        return word ^ codeword ^ rng.pattern(kLength, static_cast<int>(index / 2 % 5));
      });
  add("bursts", std::uint64_t{kLength} * kLength, first_indices(3),
      [](std::uint64_t index, Rng&, std::uint64_t) {
        const auto length = static_cast<int>((index + 3) % kLength) + 1;
        return std::rotl(low_bits(length), static_cast<int>(index / kLength));
      });
  return suite;
}

Suite exhaustive_suite(const CodecPtr& codec, const CorePtr& decoder, int max_flips) {
  Suite suite{kFamily, suite_name::kExhaustive,
              fmt::format("every pattern of 0 to {} flips, on changing payloads", max_flips)};
  suite.time_weight = 12;
  for (int weight = 0; weight <= max_flips; ++weight) {
    suite.parts.push_back(
        all_flips_part(decoder, kDataBits, kRadius, weight,
                       [codec](std::uint32_t data) { return codec->encode(data); }));
  }
  return suite;
}

}  // namespace

Suite code_suite(const std::optional<Code>& code, const std::optional<Learned>& learned,
                 const std::vector<CorePtr>& cores) {
  Suite suite{kFamily, suite_name::kCode,
              "the tables partition 0..63, dmin is 8, and the encoder's pins show that code"};
  if (learned) {
    const Finding finding =
        *learned ? compare_codes(**learned, code.value()) : learned->refusal().finding();
    suite.parts.push_back({.name = "the encoder's code", .finding = finding});
  }
  if (code) {
    suite.parts.push_back({.name = "the position tables", .finding = check_partition(*code)});
    suite.parts.push_back({.name = "the minimum distance", .finding = check_distance(*code)});
  } else if (learned && learned->refusal().cause != Cause::hung) {
    // No other suite can run, yet the timing can still be judged, and a waveform shown.
    for (const CorePtr& core : cores) {
      Part part = random_part(core, 32);
      part.name = core->name + ", timing alone";
      part.check_data = false;
      suite.parts.push_back(std::move(part));
    }
  }
  return suite;
}

std::vector<Suite> data_suites(const CodecPtr& codec, const CorePtr& encoder,
                               const CorePtr& decoder, int max_flips) {
  return {smoke_suite(codec, encoder, decoder),
          safety_suite(codec, decoder),
          protocol_suite(kFamily, {encoder, decoder}),
          stream_suite(kFamily, {encoder, decoder}),
          random_suite(codec, encoder, decoder),
          exhaustive_suite(codec, decoder, max_flips),
          {kFamily,
           suite_name::kPayloads,
           "all 2^24 payloads through the encoder",
           {all_inputs_part(encoder)}}};
}

}  // namespace eccsim::polar
