// The contract of a Reed-Solomon or BCH code. A word within t of a codeword cannot be told from
// that codeword with errors, so it must be corrected to it. Any other word must be flagged.
#pragma once

#include "contract/finding.hpp"
#include "dut/role.hpp"
#include "protocol/frame.hpp"
#include "protocol/stream.hpp"
#include "reference/stream.hpp"

namespace eccsim::stream {

/// The earliest symbol is the highest, so a word in hex reads in sending order.
Word word_of(std::span<const galois::Element> symbols, int bits);
Symbols symbols_of(const Word& word, int count, int bits);

enum class Counted : std::uint8_t {
  symbols,  ///< Those that were changed.
  bits,
  errors,  ///< The changed symbols that were not erased.
  errata,  ///< Those and the erased ones.
  erasures,
};

/// An output of a decoder: a track, or a part of the status.
struct Output {
  dut::Role role = dut::Role::codeword;
  int width = 1;  ///< Of a track, for each symbol.
  bool active_low = false;
  Counted counted = Counted::symbols;
  std::optional<std::uint64_t> on_failure = {};  ///< A count that is also the flag has this value.

  [[nodiscard]] bool is_track() const;
};

/// What the reference makes of a decoder's input.
struct Decoding {
  Symbols received;
  std::vector<int> erased = {};
  Symbols corrected = {};  ///< As it was received, if it failed.
  int errors = 0;          ///< As Correction's.
  bool failed = false;
  /// False past the bound, if the erasures leave an odd number of syndromes or none. A sound
  /// decoder may then reach a codeword that the reference does not.
  bool judged = true;

  /// These are empty where any value will do.
  [[nodiscard]] std::optional<std::uint64_t> symbol(const Output& track, int index) const;
  [[nodiscard]] std::optional<std::uint64_t> status(const Output& output) const;

private:
  [[nodiscard]] std::uint64_t count(Counted counted) const;
};

/// A decoder's input is the word, and above it a bit for each symbol that is erased.
class Contract {
public:
  /// `mask` is added to the parity, if it is not empty.
  explicit Contract(Code code, Symbols mask = {});

  [[nodiscard]] const Codec& codec() const { return codec_; }
  [[nodiscard]] const Code& code() const { return codec_.code(); }
  [[nodiscard]] const Symbols& mask() const { return mask_; }
  [[nodiscard]] int length() const { return code().n * code().symbol; }
  [[nodiscard]] int data_bits() const { return code().k * code().symbol; }

  [[nodiscard]] Word codeword_of(const Word& data) const;
  [[nodiscard]] Decoding decode(const Word& input) const;

  /// For a decoder with these outputs, the tracks first, which have so many `symbols`.
  void expect(Frame& frame, std::span<const Output> outputs, int symbols) const;
  [[nodiscard]] Received read(const Word& input, const Word& result,
                              std::span<const Output> outputs, int symbols) const;

  /// For a wrong result of a decoder, or of an encoder.
  [[nodiscard]] Finding diagnose(const Frame& frame, const Format& format,
                                 std::span<const Output> outputs, bool with_message) const;
  [[nodiscard]] Finding diagnose_encoder(const Frame& frame, const Format& format,
                                         bool with_message) const;

private:
  [[nodiscard]] Symbols masked(Symbols word) const;

  Codec codec_;
  Symbols mask_;
};

/// "RS(204,188)" or "BCH(15,7)".
std::string shape_of(const Code& code);

/// "2 errors (symbols 0, 14) and 1 erasure (symbol 3)", or "a clean frame".
std::string damage_text(const Decoding& decoding);

}  // namespace eccsim::stream
