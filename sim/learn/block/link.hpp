// Which ports carry the payload, and what goes from the encoder to the decoder.
#pragma once

#include "learn/block/forms.hpp"
#include "learn/port_map.hpp"
#include "reference/linear.hpp"

namespace eccsim::block {

struct Link {
  learn::PortMap encoder;
  learn::PortMap decoder = {};  ///< Its word is the codeword.
  int data_bits = 0;

  /// What the encoder gave for the payload 0, and what each data bit adds to that.
  Word offset = {};
  std::vector<Word> rows = {};

  /// The source of each bit of the codeword: a bit of the payload, or past those, of the result of
  /// the encoder.
  std::vector<int> sources = {};
  bool direct = true;         ///< Each port of the decoder gets one whole port, or the payload.
  bool drops_checks = false;  ///< The decoder takes fewer than the encoder gives.

  /// Without one, `encoder` is a port map of a module that has ports but no name and no model.
  [[nodiscard]] bool has_encoder() const { return !encoder.module->name.empty(); }
  [[nodiscard]] bool has_decoder() const { return decoder.module != nullptr; }

  /// One module does both jobs.
  [[nodiscard]] bool shared() const { return encoder.module == decoder.module; }

  [[nodiscard]] Word codeword(const Word& data, const Word& result) const {
    return (data | result << data_bits).gather(sources);
  }

  [[nodiscard]] linear::Code code() const;
};

/// The port maps of an encoder, the likeliest first, each with its timing and its rows.
/// Throws Died, and Error for a module that is out of scope.
std::vector<Link> encoders_of(const dut::ModulePtr& module, const learn::Table& given, bool shared);

/// Each way to wire one of `encoders` to the decoder, the likeliest first, with the levels at which
/// that works best. Its timing is not yet known. Throws as above.
std::vector<Link> wirings_of(const std::vector<Link>& encoders, const dut::ModulePtr& decoder,
                             const learn::Table& given);

/// The pins of a decoder that take its word, lowest first.
std::vector<Pin> word_pins(const learn::PortMap& decoder);

/// Link::sources for an encoder that has no decoder. Empty if it has no output for that.
std::vector<int> lone_sources(const Link& link);

/// Sets the decoder's timing. Returns false if its outputs never settle.
bool time_decoder(Link& link);

/// How many ports of both modules have the roles that their names claim.
int names_heeded(const Link& link);

/// Throws the Error for a module that takes or gives its word a piece at a time.
[[noreturn]] void refuse_stream(const dut::Module& module);

}  // namespace eccsim::block
