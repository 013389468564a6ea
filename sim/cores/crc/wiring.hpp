// What the ports of a user's CRC module are for. A frame is one clock cycle, with every pin in it.
#pragma once

#include "dut/design.hpp"
#include "formats/binding.hpp"
#include "reference/crc.hpp"

namespace eccsim::crc {

inline constexpr int kWidestData = 512;

/// How a port tells the bytes of a last word.
enum class Sizing : std::uint8_t { low_lanes, high_lanes, count, count_less_one, empty };

enum class Start : std::uint8_t {
  reset,
  clear_alone,
  clear_with_word,  ///< The word that comes with the clear is the message's first.
  clear_over_word,  ///< It is dropped.
  after_last,
};

struct Cycle {
  Word data = {};
  std::uint64_t state = 0;  ///< For a step.
  int bytes = 0;            ///< Of a part of a word, or 0 for a whole one.
  bool valid = true;
  bool reset = false;
  bool clear = false;
  bool last = false;
};

using Script = std::vector<Cycle>;

struct Wiring {
  dut::ModulePtr module;
  dut::Port data;
  dut::Port output = {};
  dut::Port state = {"", 0};  ///< The old CRC of a step.
  dut::Port size = {"", 0};
  dut::Control clock = {};
  dut::Control reset = {};
  dut::Control valid = {};
  dut::Control clear = {};
  dut::Control last = {};
  dut::Control done = {};
  std::vector<dut::Tie> ties = {};
  int latency = 0;

  Sizing sizing = Sizing::low_lanes;
  bool swapped = false;  ///< The bytes go in the other order than the bits of each byte.
  bool shifted = false;  ///< A part of a word lies in the lanes that come last.
  bool pauses = false;   ///< Nothing moves while `valid` is off.

  [[nodiscard]] bool is_step() const { return state.width > 0; }
  [[nodiscard]] int lanes() const { return data.width / 8; }
  [[nodiscard]] bool has_role(const std::string& port) const;
  void tie(const std::string& port, const Word& value);

  [[nodiscard]] dut::Interface interface() const;
  [[nodiscard]] Word word_of(const Cycle& cycle) const;
  [[nodiscard]] Cycle cycle_of(const Word& word) const;
  [[nodiscard]] Word size_value(int bytes) const;

  /// The bits of the data port that a cycle adds to the message, in their order.
  [[nodiscard]] std::vector<int> bit_order(bool refin, int bytes = 0) const;

  /// Adds what goes before the first word. Returns whether that word needs `clear`.
  bool begin_message(Script& script, Start start) const;

  /// Adds `words` as a message. The last one has `bytes`.
  void add_message(Script& script, Start start, const std::vector<Word>& words,
                   int bytes = 0) const;

  /// Adds cycles that take no word, if the module can pause.
  void add_rest(Script& script, int cycles) const;

  /// Plays each script from power-up. Returns the results that belong to each of its cycles.
  /// Throws Died.
  [[nodiscard]] std::vector<std::vector<Word>> play(const std::vector<Script>& scripts) const;

  /// The same, for just the CRC after the last cycle.
  [[nodiscard]] std::vector<std::uint64_t> crcs(const std::vector<Script>& scripts) const;

  [[nodiscard]] binding::Module binding() const;
};

}  // namespace eccsim::crc
