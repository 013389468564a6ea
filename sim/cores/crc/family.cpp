#include <fmt/format.h>

#include "check/common_suites.hpp"
#include "cores/cores.hpp"
#include "cores/start_done.hpp"
#include "dut/pins.hpp"
#include "plan/crc/study.hpp"
#include "plan/crc/suites.hpp"
#include "reference/crc.hpp"

namespace eccsim::crc {
namespace {

constexpr Protocol kAtOnce = Protocol::strict_start_done(0);
constexpr std::uint64_t kDefaultDivisor = 0b011;  // x^3 + x + 1

struct Shape {
  const char* suffix;
  int data_bits;
  int check_bits;

  // The input is a word of `width` bits, and above it the divisor.
  [[nodiscard]] std::uint64_t generator(const Frame& frame, int width) const {
    return bit(check_bits) | frame.input.narrow() >> width;
  }
};

constexpr Shape kDefaultShape{"", 4, 3};
constexpr Shape kWideShape{"_40_24", 24, 16};

CorePtr make_encoder(const std::string& module, const Shape& shape, const Protocol& protocol,
                     const PlanOptions& options) {
  const int k = shape.data_bits;
  return std::make_shared<Core>(
      Core{.name = module + shape.suffix,
           .interface = start_done(module, {{"data_in", k}, {"divisor", shape.check_bits}},
                                   {{"codeword", k + shape.check_bits}}),
           .protocol = protocol,
           .module = options.modules(module + shape.suffix),
           .reference = each_frame([=](Frame& frame) {
             frame.expected = encode(frame.input.narrow() & low_bits(k), shape.generator(frame, k));
           }),
           .sample =
               [=](Frame& frame, Rng& rng) {
                 frame.input = sample_word(rng, k);
                 frame.input |= sample_word(rng, shape.check_bits) << k;
               },
           .operand = kDefaultDivisor << k});
}

CorePtr make_checker(const Shape& shape, const PlanOptions& options) {
  const std::string module = "crc_parallel_checker";
  const int length = shape.data_bits + shape.check_bits;
  return std::make_shared<Core>(
      Core{.name = module + shape.suffix,
           .interface = start_done(module, {{"rx", length}, {"divisor", shape.check_bits}},
                                   {{"syndrome", shape.check_bits}, {"accept"}}),
           .protocol = kAtOnce,
           .module = options.modules(module + shape.suffix),
           .role = eccsim::Role::checker,
           .reference = each_frame([=](Frame& frame) {
             const std::uint64_t left =
                 remainder(frame.input.narrow() & low_bits(length), shape.generator(frame, length));
             frame.expected = left == 0 ? bit(shape.check_bits) : left;
           }),
           .sample =
               [=](Frame& frame, Rng& rng) {
                 frame.input = sample_word(rng, shape.check_bits) << length;
                 frame.set_flips(rng.pattern(length, rng.between(0, 2)));
                 const std::uint64_t data = sample_word(rng, shape.data_bits).narrow();
                 frame.input |= encode(data, shape.generator(frame, length)) ^ frame.flips;
               },
           .operand = kDefaultDivisor << length});
}

// The serial encoder, with the parallel one's RTL in place of the reference.
Part serial_against_parallel(const CorePtr& serial, const CorePtr& parallel) {
  auto core = std::make_shared<Core>(*serial);
  core->reference = [parallel](std::span<Frame> frames) {
    dut::Pins pins(*parallel->module, parallel->interface, {.power_up = dut::PowerUp::zeros});
    dut::Outputs outputs;
    for (Frame& frame : frames) {
      pins.set({.word = frame.input, .start = true});
      for (const bool clk : {false, true}) pins.settle(clk, outputs);
      frame.expected = outputs.word;
    }
  };
  Part part = all_inputs_part(core);
  part.name = serial->name + ", against the parallel RTL";
  return part;
}

struct Streamed {
  const char* name;
  Model model;
  int data_bits;  // divides the 72 bits of the check message
};

constexpr std::array kStreamed = {
    Streamed{"crc3_gsm", {3, 0x3, 0, false, false, 0x7}, 8},
    Streamed{"crc5_usb", {5, 0x05, 0x1F, true, true, 0x1F}, 4},
    Streamed{"crc12_umts", {12, 0x80F, 0, false, true, 0}, 36},
    Streamed{"crc16_xmodem", {16, 0x1021, 0, false, false, 0}, 8},
    Streamed{"crc16_ibm_3740", {16, 0x1021, 0xFFFF, false, false, 0}, 24},
    Streamed{"crc16_riello", {16, 0x1021, 0xB2AA, true, true, 0}, 1},
    Streamed{"crc24_ble", {24, 0x65B, 0x555555, true, true, 0}, 12},
    Streamed{"crc64_xz", {64, 0x42F0E1EBA9EA3693, ~0ULL, true, true, ~0ULL}, 24}};

CorePtr make_stream(const Streamed& streamed, const PlanOptions& options) {
  return std::make_shared<Core>(Core{
      .name = streamed.name,
      .interface = start_done("crc_stream", {{"data_in", streamed.data_bits}, {"first"}},
                              {{"crc", streamed.model.width}}),
      .protocol = kAtOnce,
      .module = options.modules(streamed.name),
      .reference =
          [streamed](std::span<Frame> frames) {
            Register crc(streamed.model);  // a block starts from reset, which also begins a message
            for (Frame& frame : frames) {
              if (frame.input.test(streamed.data_bits)) crc = Register(streamed.model);
              crc.add_word(frame.input.narrow(), streamed.data_bits);
              frame.expected = crc.value();
            }
          },
      .sample =
          [streamed](Frame& frame, Rng& rng) {
            frame.input = sample_word(rng, streamed.data_bits) | bit(streamed.data_bits);
          }});
}

Part check_message_part(const CorePtr& core, const Streamed& streamed) {
  constexpr std::string_view kMessage = "123456789";
  const auto bits = static_cast<std::size_t>(streamed.data_bits);
  const bool low_first = streamed.model.refin;
  std::vector<Frame> frames(8 * kMessage.size() / bits);
  for (std::size_t i = 0; i < 8 * kMessage.size(); ++i) {
    const std::uint64_t value = kMessage[i / 8] >> (low_first ? i % 8 : 7 - i % 8) & 1;
    frames[i / bits].input |= value << (low_first ? i % bits : bits - 1 - i % bits);
  }
  frames[0].input.flip(streamed.data_bits);
  return listed_part(core->name + ", 123456789", core, frames);
}

Part messages_part(const CorePtr& core, std::uint64_t frames) {
  return {.name = core->name + ", random messages",
          .chain = {core},
          .frames = frames,
          .fill = each_index([core](Frame& frame, std::uint64_t, Rng& rng) {
            core->sample(frame, rng);
            if (rng.below(24) != 0)
              frame.input.flip(core->interface.inputs[0].width);  // not `first`
            pace_randomly(frame, core->protocol, rng);
          }),
          .essential = first_indices(kEssentialRandom)};
}

// Every received word with every divisor. Each counts as that error on the codeword 0.
Part all_errors_part(const CorePtr& checker) {
  Part part = all_inputs_part(checker);
  part.fill = [inputs = part.fill, length = checker->interface.inputs[0].width](
                  std::uint64_t key, std::uint64_t first, std::span<Frame> frames) {
    inputs(key, first, frames);
    for (Frame& frame : frames) frame.set_flips(frame.input.slice(0, length));
  };
  return part;
}

}  // namespace

Plan cores_plan(const PlanOptions& options) {
  if (options.flags.contains("--model")) return catalogue_plan(options);
  constexpr std::uint64_t kRandomFrames = 2000;
  std::vector<CorePtr> all;
  for (const Shape& shape : {kDefaultShape, kWideShape}) {
    all.push_back(make_encoder("crc_parallel_encoder", shape, kAtOnce, options));
    all.push_back(make_checker(shape, options));
    all.push_back(make_encoder("crc_serial_encoder", shape,
                               Protocol::strict_start_done(shape.data_bits, false), options));
  }
  Plan plan;
  plan.title = "CRC(7,4)";
  Pair& pair = plan.pair.emplace(Pair{all[0], all[1], kDefaultShape.data_bits,
                                      kDefaultShape.data_bits + kDefaultShape.check_bits});
  const CorePtr serial = all[2];

  std::vector<Frame> table;
  for (std::uint64_t data = 0; data < 16; ++data)
    table.push_back({.input = data | pair.encoder->operand});
  Suite smoke{kFamily,
              suite_name::kSmoke,
              "the CRC(7,4) table, and 123456789 through each streaming model",
              {listed_part(pair.encoder->name + ", divisor 1011", pair.encoder, table)}};
  Suite random{kFamily,
               suite_name::kRandom,
               "random words, divisors and messages, with random gaps",
               {},
               Layout::endless};
  for (const CorePtr& core : all) random.parts.push_back(random_part(core, kRandomFrames));
  for (const Streamed& streamed : kStreamed) {
    all.push_back(make_stream(streamed, options));
    smoke.parts.push_back(check_message_part(all.back(), streamed));
    random.parts.push_back(messages_part(all.back(), kRandomFrames));
  }
  const Suite exhaustive{kFamily,
                         suite_name::kExhaustive,
                         "CRC(7,4): every data word and received word, with every divisor",
                         {all_inputs_part(pair.encoder), all_errors_part(pair.decoder),
                          all_inputs_part(serial), serial_against_parallel(serial, pair.encoder)}};
  plan.suites = {smoke, protocol_suite(kFamily, all), stream_suite(kFamily, all), random,
                 exhaustive};
  pair.explain_encoding = [](const Word& data) {
    return fmt::format("  divisor   1011\n  codeword  {:07b}\n", encode(data.narrow(), 0b1011));
  };
  pair.explain_decoding = [](const Word& rx) {
    return fmt::format("  divisor   1011\n  rx        {:07b}\n  remainder {:03b}\n", rx.narrow(),
                       remainder(rx.narrow(), 0b1011));
  };
  if (options.for_analysis) study_generator(options, plan);
  return plan;
}

}  // namespace eccsim::crc
