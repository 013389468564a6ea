// What the ports of a user's CRC module are for. A frame is one clock cycle, with every pin in it.
#pragma once

#include "learn/bench.hpp"
#include "learn/crc/forms.hpp"
#include "reference/crc.hpp"

namespace eccsim::crc {

/// How a port tells the bytes of a last word.
enum class Sizing : std::uint8_t { low_lanes, high_lanes, count, count_less_one, empty };

enum class Start : std::uint8_t {
  reset,
  clear_alone,
  clear_with_word,  ///< The word that comes with the clear is the message's first.
  clear_over_word,  ///< It is dropped.
  after_last,
};

inline constexpr int kNoBytes = -1;

struct Cycle {
  Word data = {};
  std::uint64_t state = 0;  ///< For a step.
  int bytes = 0;            ///< Of a part of a word, 0 for a whole one, or kNoBytes.
  bool valid = true;
  bool reset = false;
  bool clear = false;
  bool last = false;
};

using Script = std::vector<Cycle>;

std::uint64_t swap_bytes(std::uint64_t value, int width);

/// The bits of a whole word, in the order in which they join the message.
std::vector<int> order_of_bits(int width, bool refin, bool swapped);

struct Wiring {
  /// Its word must be the data, the state and the size, and its timing known.
  explicit Wiring(const learn::PortMap& timed);

  learn::PortMap map;
  learn::Bench bench;
  // Those that the module lacks have no name and no width.
  dut::Port data;
  dut::Port state;  ///< The old CRC of a step.
  dut::Port size;
  dut::Port output;
  int output_at = 0;  ///< In the module's result.
  dut::Control reset;
  dut::Control valid;
  dut::Control clear;
  dut::Control last;
  int latency = 0;

  Sizing sizing = Sizing::low_lanes;
  bool swapped = false;         ///< The bytes go in the other order than the bits of each byte.
  bool shifted = false;         ///< A part of a word lies in the lanes that come last.
  bool result_swapped = false;  ///< The CRC has its bytes in the other order, as on the wire.
  bool pauses = false;          ///< Nothing moves while `valid` is off.
  int gap = 0;                  ///< The idle cycles that it needs after a last word.

  [[nodiscard]] bool is_step() const { return state.width > 0; }
  [[nodiscard]] int lanes() const { return data.width / 8; }

  /// The first pin with this role, which must be there.
  Pin& input(Role role) { return map.pin(map.input(role)->label()); }

  /// A CRC as the pins have it, or the other way round.
  [[nodiscard]] std::uint64_t at_pins(std::uint64_t crc) const {
    return result_swapped ? swap_bytes(crc, output.width) : crc;
  }

  /// The data, the state and the size of a cycle; and those with its controls.
  [[nodiscard]] learn::Beat beat_of(const Cycle& cycle) const;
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
  [[nodiscard]] std::vector<std::vector<Word>> play(
      const std::vector<Script>& scripts, dut::PowerUp power_up = dut::PowerUp::zeros) const;

  /// The same, for just the CRC after the last cycle.
  [[nodiscard]] std::vector<std::uint64_t> crcs(const std::vector<Script>& scripts) const;
};

}  // namespace eccsim::crc
