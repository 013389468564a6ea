// What the ports of a user's CRC module are for. A frame is one beat, with every pin in it.
#pragma once

#include "contract/crc.hpp"
#include "learn/bench.hpp"
#include "learn/crc/forms.hpp"
#include "reference/crc.hpp"

namespace eccsim::crc {

/// How a port tells the bytes of a last word.
enum class Sizing : std::uint8_t { low_lanes, high_lanes, count, count_less_one, empty };

using contract::order_of_bits;
using packet::Beat;
using packet::kNoBytes;
using packet::Script;
using packet::Start;

/// Makes its word the data, the old CRC or the seed, the size and the shift pin. The CRC's port
/// goes first in the results.
learn::PortMap with_word(learn::PortMap map);

struct Wiring : packet::Framing {
  /// Its word must be as with_word() makes it, and its timing known.
  explicit Wiring(const learn::PortMap& timed);

  learn::PortMap map;
  learn::Bench bench;
  // Those that the module lacks have no name and no width.
  dut::Port data;
  dut::Port state;  ///< The old CRC of a step, or a seed.
  dut::Port size;
  dut::Control shift;
  dut::Port output;
  dut::Port half;
  int output_at = 0;  ///< In the module's result.
  int half_at = 0;
  bool shifts_with_valid = false;  ///< The `valid` pin must be on beside the shift pin.
  Sizing sizing = Sizing::low_lanes;
  bool swapped = false;         ///< The bytes go in the other order than the bits of each byte.
  bool shifted = false;         ///< A part of a word lies in the lanes that come last.
  bool result_swapped = false;  ///< The CRC has its bytes in the other order, as on the wire.

  [[nodiscard]] int lanes() const { return data.width / 8; }

  [[nodiscard]] bool takes_old_crc() const { return is_step() && !is_one_word(); }
  [[nodiscard]] bool shows_crc() const { return output.width > 0; }

  /// Makes an input that was tied the seed or the shift pin.
  void drive(const Pin& pin);

  /// The first pin with this role, which must be there.
  Pin& input(Role role) { return map.pin(map.input(role)->label()); }

  /// A CRC as the pins have it, or the other way round.
  [[nodiscard]] std::uint64_t at_pins(std::uint64_t crc) const {
    return result_swapped ? contract::swap_bytes(crc, output.width) : crc;
  }

  /// The data, the state and the size of a cycle; and those with its controls.
  [[nodiscard]] learn::Beat pins_of(const Beat& cycle) const;
  [[nodiscard]] Word word_of(const Beat& cycle) const;
  [[nodiscard]] Beat beat_in(const Word& word) const;
  [[nodiscard]] Word size_value(int bytes) const;

  /// For a core whose frames are its beats.
  [[nodiscard]] dut::Interface interface() const;

  /// Plays each script from power-up. Returns the results that belong to each of its cycles.
  /// Throws Died.
  [[nodiscard]] std::vector<std::vector<Word>> play(
      const std::vector<Script>& scripts, dut::PowerUp power_up = dut::PowerUp::zeros) const;

  [[nodiscard]] std::uint64_t crc_in(const Word& result) const;

  /// As play(), for just the CRC after the last cycle.
  [[nodiscard]] std::vector<std::uint64_t> crcs(const std::vector<Script>& scripts) const;
};

}  // namespace eccsim::crc
