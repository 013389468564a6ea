// The wiring of a block code: which ports carry the payload, and what goes from the encoder to the
// decoder. Each function that runs a module throws Died, and Error if the module is out of scope.
#pragma once

#include "learn/block/forms.hpp"
#include "learn/port_map.hpp"
#include "learn/result.hpp"
#include "reference/linear.hpp"
#include "support/rng.hpp"

namespace eccsim::block {

struct Encoder {
  learn::PortMap map;
  int data_bits = 0;

  /// Its result for the payload 0, and what each data bit adds to that.
  Word offset = {};
  std::vector<Word> rows = {};

  /// The source of each bit of the codeword: a bit of the payload, or past those, of the result.
  std::vector<int> sources = {};
  bool direct = true;         ///< Each port of the decoder gets one whole port, or the payload.
  bool drops_checks = false;  ///< The decoder takes fewer than the encoder gives.

  /// The map from a payload to the whole result.
  [[nodiscard]] linear::Code results() const {
    return {rows, std::max(1, width_of(map.results)), offset};
  }

  /// The code that is made of these sources.
  [[nodiscard]] linear::Code code_of(const std::vector<int>& bits) const;
};

struct Link {
  linear::Code code;
  std::optional<Encoder> encoder;
  learn::PortMap decoder = {};  ///< Its word is the codeword. A lone encoder leaves it empty.

  [[nodiscard]] bool has_decoder() const { return decoder.module != nullptr; }
  [[nodiscard]] bool drops_checks() const { return encoder && encoder->drops_checks; }

  /// One module does both jobs.
  [[nodiscard]] bool shared() const { return encoder && encoder->map.module == decoder.module; }

  /// The port maps that it has, the encoder's first.
  [[nodiscard]] std::vector<learn::PortMap> sides() const;
};

/// The port maps of an encoder, the likeliest first, each with its timing and its rows.
learn::Result<std::vector<Encoder>> encoders_of(const dut::ModulePtr& module,
                                                const learn::Table& given, bool shared);

/// Each way to wire one of `encoders` to the decoder, the likeliest first, with the levels at which
/// that works best. The decoder's timing is not yet known.
std::vector<Link> wirings_of(const std::vector<Encoder>& encoders, const dut::ModulePtr& decoder,
                             const learn::Table& given);

/// The same for a decoder alone, with the code that it shows.
learn::Result<std::vector<Link>> lone_decoders_of(const dut::ModulePtr& module,
                                                  const learn::Table& given);

/// What a module that shows no code does with a word.
enum class Handling : std::uint8_t {
  linear,        ///< Each output is a constant, a copy or a sum of its bits.
  single_flips,  ///< It hands the data on, and now and then flips one bit, as a faulty decoder
                 ///< does.
  other,
};
Handling handling_of(const dut::ModulePtr& module, const learn::Table& given);

/// The first of `encoders` that has an output for check bits or a codeword.
learn::Result<std::vector<Link>> lone_encoder_of(const std::vector<Encoder>& encoders);

/// With the decoder's timing. Empty if its outputs never settle.
std::optional<Link> timed(Link link);

/// The pins of a decoder that take its word, lowest first.
std::vector<Pin> word_pins(const learn::PortMap& decoder);

/// How many ports of both modules have the roles that their names claim.
int names_heeded(const Link& link);

/// Random words that test linearity: each fourth is the XOR of the three before it, so the four
/// results of an affine output XOR to 0.
std::vector<Word> linearity_probes(int width, std::size_t count, Rng rng);

/// The bits that vary in the results of such words, and are affine.
Word linear_bits(std::span<const Word> results);

learn::Refusal streamed(const dut::Module& module);

}  // namespace eccsim::block
