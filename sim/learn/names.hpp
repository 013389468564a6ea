// What the names of modules and ports suggest.
#pragma once

#include <bitset>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace eccsim::learn {

/// names.cpp has the words for each.
enum class Hint : std::uint8_t {
  none,
  // Pins that time the words.
  clock,
  reset,
  clear,
  first,  ///< Marks the start of a message, or loads an initial value.
  last,
  start,
  valid,
  strobe,  ///< A write strobe, which may also choose between two jobs.
  enable,
  clock_enable,
  stall,
  done,
  ready,
  busy,
  // Words.
  data,
  check,
  codeword,
  syndrome,
  mask,
  remainder,
  bytes,
  // What a flag tells.
  error,
  good,
  status,
  count,
  corrected,
  uncorrectable,
  one_error,
  two_errors,
  three_errors,
  possible,       ///< As in `correctable`, which a clean word is too.
  of_correction,  ///< Other logic has no use for the word, as it has for `ce` or `fatal`.
  // Ports beside the code.
  inject,
  mode,
  log,
  position,
  sideband,
  // These qualify another hint.
  low,
  maybe_low,
  raw,
  recomputed,
  inner,
  writing,
  reading,
  // Modules.
  encoder,
  decoder,
  codec,
  checker,
  testbench,
  sec,
  secded,
  dected,
  daec,          ///< Corrects two adjacent errors,
  taec,          ///< or three.
  corrects,      ///< A code that corrects an error, unless it is mere parity.
  corrects_all,  ///< One that is decoded up to half its distance.
  bch,
  golay,
  symbols,
  error_control,  ///< Some code of that kind, which promises nothing by itself.
  crc,
  shift,
  filler,  ///< Means nothing, but may be glued to a word that does. Keep this last.
};

/// A name as lower-case words: `o_DataValid2` is o, data, valid and 2. Hints match whole words, so
/// `wr_stb` has no `rst`. Letters with nothing between them are several words only if all of those
/// are known: `aresetn` is a, reset and n, and `burst` stays whole.
class Name {
public:
  explicit Name(std::string_view name);

  [[nodiscard]] const std::vector<std::string>& words() const { return words_; }
  [[nodiscard]] bool has(Hint hint) const { return hints_[static_cast<std::size_t>(hint)]; }
  [[nodiscard]] bool has_any(std::initializer_list<Hint> hints) const;

  /// The one hint that rules out the others, for a port of this width: `data_valid` is a valid.
  [[nodiscard]] Hint meaning(int width) const;

  /// As in rst_n, nreset, ce_b and stall.
  [[nodiscard]] bool active_low() const {
    return has_any({Hint::low, Hint::maybe_low}) != has(Hint::stall);
  }

  /// Of three letters or more. It may turn the meaning of the others around.
  [[nodiscard]] bool has_unknown_word() const;

  /// 1 for single_err, 2 for double_err, 3 for triple_err; or else 0.
  [[nodiscard]] int errors() const;

private:
  std::vector<std::string> words_;
  std::bitset<static_cast<std::size_t>(Hint::filler) + 1> hints_;
};

}  // namespace eccsim::learn
