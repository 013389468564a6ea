#include "contract/stream.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.hpp"

namespace eccsim::stream {
namespace {

using dut::Role;

std::string symbol_list(const std::vector<int>& indices) {
  std::vector<std::string> names;
  names.reserve(indices.size());
  for (const int index : indices) names.push_back(std::to_string(index));
  return fmt::format("({} {})", indices.size() == 1 ? "symbol" : "symbols", first_few(names));
}

// "symbol 17, in beat 8 of out_data, is 3A and should be 5C"
std::string wrong_symbol_text(const Frame& frame, const Format& format, std::size_t port,
                              int symbol) {
  const Track& track = format.out.tracks[port];
  const auto value = [&](const Word& result) {
    return hex(bits_at(result, format.out.place_of(track, symbol), track.bits), track.bits);
  };
  return fmt::format("symbol {}, in beat {} of {}, is {} and should be {}", symbol,
                     format.out.packing.beat_of(symbol), format.frame_outputs[port].name,
                     value(frame.got), value(frame.expected));
}

}  // namespace

Word word_of(std::span<const galois::Element> symbols, int bits) {
  int lowest = static_cast<int>(symbols.size()) * bits;
  WordBuilder word(lowest);
  for (const galois::Element symbol : symbols) word.add(lowest -= bits, symbol);
  return word.word();
}

Symbols symbols_of(const Word& word, int count, int bits) {
  Symbols symbols(count);
  for (int i = 0; i < count; ++i)
    symbols[i] = static_cast<galois::Element>(bits_at(word, (count - 1 - i) * bits, bits));
  return symbols;
}

bool Output::is_track() const {
  return role == Role::data || role == Role::codeword || role == Role::mask ||
         role == Role::raw_data || role == Role::raw_codeword;
}

std::optional<std::uint64_t> Decoding::symbol(const Output& track, int index) const {
  if (track.role == Role::raw_data || track.role == Role::raw_codeword) return received[index];
  if (failed) return {};
  if (track.role != Role::mask) return corrected[index];
  const std::uint64_t error = corrected[index] ^ received[index];
  if (track.width > 1) return error;
  // A flag for each symbol may count an erased one as wrong, though it was right.
  if (error == 0 && std::ranges::count(erased, index) > 0) return {};
  return error != 0 ? 1 : 0;
}

std::uint64_t Decoding::count(Counted counted) const {
  if (counted == Counted::errors) return errors;
  if (counted == Counted::errata) return errors + erased.size();
  if (counted == Counted::erasures) return erased.size();
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < received.size(); ++i) {
    const int bits = std::popcount(static_cast<unsigned>(received[i] ^ corrected[i]));
    sum += counted == Counted::bits ? bits : std::min(bits, 1);
  }
  return sum;
}

std::optional<std::uint64_t> Decoding::status(const Output& output) const {
  if (!judged) return {};
  if (output.role == Role::uncorrectable) return failed != output.active_low ? 1 : 0;
  if (failed) return output.on_failure;
  if (output.role == Role::count) {
    const std::uint64_t value = count(output.counted);
    const std::uint64_t most = low_bits(output.width);
    return value > most && !erased.empty() ? std::nullopt : std::optional(std::min(value, most));
  }
  if (corrected == received && !erased.empty()) return {};
  return (corrected != received) != output.active_low ? 1 : 0;
}

Contract::Contract(Code code, Symbols mask) : codec_(std::move(code)), mask_(std::move(mask)) {}

Symbols Contract::masked(Symbols word) const {
  for (std::size_t i = 0; i < mask_.size(); ++i) word[code().k + i] ^= mask_[i];
  return word;
}

Word Contract::codeword_of(const Word& data) const {
  return word_of(masked(codec_.encode(symbols_of(data, code().k, code().symbol))), code().symbol);
}

Decoding Contract::decode(const Word& input) const {
  Decoding decoding{symbols_of(input, code().n, code().symbol)};
  for (const int position : (input >> length()).positions())
    decoding.erased.insert(decoding.erased.begin(), code().n - 1 - position);
  const auto correction = codec_.decode(masked(decoding.received), decoding.erased);
  decoding.failed = !correction;
  decoding.corrected = correction ? masked(correction->codeword) : decoding.received;
  decoding.errors = correction ? correction->errors : 0;
  const auto left = codec_.roots() - std::ssize(decoding.erased);
  decoding.judged = correction || decoding.erased.empty() || (left > 0 && left % 2 == 0);
  return decoding;
}

void Contract::expect(Frame& frame, std::span<const Output> outputs, int symbols) const {
  const Decoding decoding = decode(frame.input);
  int width = 0;
  for (const Output& output : outputs) width += output.width * (output.is_track() ? symbols : 1);
  WordBuilder expected(width);
  WordBuilder ignored(width);
  int lowest = 0;
  const auto add = [&](std::optional<std::uint64_t> value, int bits) {
    (value ? expected : ignored).add(lowest, value.value_or(low_bits(bits)));
    lowest += bits;
  };
  for (const Output& output : outputs) {
    if (!output.is_track()) add(decoding.status(output), output.width);
    for (int i = output.is_track() ? symbols : 0; i-- > 0;)
      add(decoding.symbol(output, i), output.width);
  }
  frame.expected = expected.word();
  frame.ignored = ignored.word();
}

// The first output has the data, or else the mask.
Received Contract::read(const Word& input, const Word& result, std::span<const Output> outputs,
                        int symbols) const {
  Received received{true, result.slice((symbols - code().k) * code().symbol, data_bits())};
  if (outputs[0].role == Role::mask)
    received.word ^= input.slice(length() - data_bits(), data_bits());
  int lowest = 0;
  for (const Output& output : outputs) {
    const std::uint64_t value = bits_at(result, lowest, output.width);
    if (output.role == Role::uncorrectable ? (value != 0) != output.active_low
                                           : value == output.on_failure)
      received.accepted = false;
    lowest += output.width * (output.is_track() ? symbols : 1);
  }
  return received;
}

Finding Contract::diagnose(const Frame& frame, const Format& format,
                           std::span<const Output> outputs, bool with_message) const {
  const Decoding decoding = decode(frame.input);
  const auto [port, symbol] = first_difference(format, frame.wrong_bits());
  const bool is_clean = decoding.corrected == decoding.received && decoding.erased.empty();
  Cause cause = symbol ? Cause::correction : Cause::flag;
  if (is_clean) cause = Cause::clean;
  if (decoding.failed) cause = symbol ? Cause::data : Cause::accepted;
  if (!with_message) return {cause, {}};
  const std::string& name = format.frame_outputs[port].name;
  if (cause == Cause::accepted)
    return {cause,
            fmt::format("no codeword is within {} of the word, but {} does not flag it",
                        decoding.erased.empty() ? counted(codec_.t(), "error") : "reach", name)};
  if (symbol)
    return {cause, damage_text(decoding) + ": " + wrong_symbol_text(frame, format, port, *symbol)};
  const StatusPin& status = format.status[port - format.out.tracks.size()];
  return {cause, fmt::format("{}: {} is {} and should be {}", damage_text(decoding), name,
                             bits_at(frame.got, status.lowest, status.width),
                             decoding.status(outputs[port]).value_or(0))};
}

Finding Contract::diagnose_encoder(const Frame& frame, const Format& format,
                                   bool with_message) const {
  if (!with_message) return {Cause::codeword, {}};
  const int symbol = first_difference(format, frame.wrong_bits()).symbol.value_or(0);
  return {Cause::codeword, fmt::format("wrong {}: {}", symbol < code().k ? "data" : "parity",
                                       wrong_symbol_text(frame, format, 0, symbol))};
}

std::string shape_of(const Code& code) {
  return fmt::format("{}({},{})", code.symbol == 1 ? "BCH" : "RS", code.n, code.k);
}

std::string damage_text(const Decoding& decoding) {
  if (decoding.failed) return "a word that cannot be corrected";
  std::vector<int> wrong;
  for (int i = 0; i < std::ssize(decoding.received); ++i) {
    if (decoding.received[i] != decoding.corrected[i] &&
        std::ranges::count(decoding.erased, i) == 0)
      wrong.push_back(i);
  }
  std::string text = wrong.empty() ? "" : counted(wrong.size(), "error") + ' ' + symbol_list(wrong);
  if (!decoding.erased.empty())
    text += (text.empty() ? "" : " and ") + counted(decoding.erased.size(), "erasure") + ' ' +
            symbol_list(decoding.erased);
  return text.empty() ? "a clean frame" : text;
}

}  // namespace eccsim::stream
