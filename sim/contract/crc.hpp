// The contract of a CRC module: what each output must be after each beat.
#pragma once

#include "contract/finding.hpp"
#include "contract/logic.hpp"
#include "dut/role.hpp"
#include "protocol/packet.hpp"
#include "reference/crc.hpp"

namespace eccsim::contract {

std::uint64_t swap_bytes(std::uint64_t value, int width);

/// The bits of a whole word, in the order in which they join the message.
std::vector<int> order_of_bits(int width, bool refin, bool swapped);

/// The CRC itself, or an output beside it.
struct CrcOutput {
  std::string label;
  dut::Role role = dut::Role::remainder;
  int lowest = 0;  ///< In the result.
  int width = 1;
  int latency = 0;
  bool active_low = false;

  bool held = false;          ///< The CRC, or its `valid`, stays until the next word.
  std::uint64_t residue = 0;  ///< For a flag: the CRC of any message with its own CRC after it.

  // A view of the CRC has these changes.
  bool reflected = false;
  bool inverted = false;
  bool swapped = false;
  bool running = false;  ///< It is right for the words before the last one.
  int bytes = 0;         ///< If not 0, it counts just so many bytes of the latest word.
  // One that is narrower than the CRC has the bits that shift out first.

  // An output that is forwarded shows these input pins.
  int source = 0;
  bool in_pauses = false;  ///< Also where no word passes.
};

/// What the reference knows after one beat.
template <class Logic>
struct Truth {
  using Bits = typename Logic::Bits;

  Bits pins;                      ///< The beat's own inputs.
  std::optional<Bits> crc = {};   ///< Of the message so far, if this beat changed it.
  bool due = false;               ///< That CRC must show.
  std::optional<Bits> held = {};  ///< The CRC of a message that has ended, until the next word.
  std::optional<Bits> step = {};  ///< The CRC before the latest word, and above it that word.
  std::optional<bool> ends = {};  ///< The beat ends a message. Empty if nothing is promised.
  bool takes = false;
  bool in_reset = false;
  int wiped_in = INT32_MAX;  ///< A reset or a clear comes so many beats later.
};

/// How the CRC leaves its register after a message.
struct Shifting {
  int bits = 1;  ///< In each cycle.
  bool fill = false;
  bool by_pin = false;  ///< Or else whenever `valid` is off.
};

/// A port that is added to the initial value.
struct Seeding {
  std::vector<packet::Start> starts = {};  ///< Those that load it.
  bool reflected = false;                  ///< Its bits are in the other order than the CRC's.
};

struct Crc {
  packet::Framing framing;
  crc::Model model = {};
  bool swapped = false;         ///< The bytes go in the other order than the bits of each.
  bool shifted = false;         ///< A part of a word lies in the lanes that come last.
  bool resets_to_zero = false;  ///< And not to the initial value.
  std::optional<Shifting> shifting = {};
  Seeding seeding = {};
  /// If set, the CRC is the XOR of two outputs, and the second is this function of the latest word.
  std::optional<dut::AffineMap> half = {};
  std::vector<CrcOutput> outputs = {};  ///< The CRC first, if any shows it.

  /// The bits of a word of this size that join the message, in their order.
  [[nodiscard]] std::vector<int> bit_order(int bytes) const;

  /// The CRC that a start leaves; that `crc` becomes with one more word.
  [[nodiscard]] std::uint64_t initial(packet::Start start) const;
  [[nodiscard]] std::uint64_t after_word(std::uint64_t crc, const Word& data, int bytes) const;

  /// What `output` must be, at its own latency after the beat, if anything.
  template <class Logic>
  [[nodiscard]] std::optional<typename Logic::Bits> demand(const Logic& logic,
                                                           const CrcOutput& output,
                                                           const Truth<Logic>& truth) const;

  /// From power-up. `pins` has the inputs of each beat, or is empty if nothing is forwarded.
  [[nodiscard]] std::vector<Truth<Words>> follow(const packet::Script& script,
                                                 std::span<const Word> pins = {}) const;

  /// What `output` must be when the CRC of beat `at` is due, if anything.
  [[nodiscard]] std::optional<Word> demand_at(const CrcOutput& output,
                                              std::span<const Truth<Words>> truths, int at) const;

  /// For a frame whose result is wrong. `when` says what sets it apart.
  [[nodiscard]] Finding diagnose(const Frame& frame, const std::string& when) const;
};

/// Follows the messages on the pins, beat by beat. Nothing is known before one starts.
template <class Logic>
class Follower {
public:
  using Bits = typename Logic::Bits;

  /// The contract must outlive it.
  Follower(const Crc& rules, Logic logic) : rules_(rules), logic_(logic) {}

  /// `data` and `state` stand for those of the beat.
  Truth<Logic> take(const packet::Beat& beat, const Bits& data, const Bits& state, Bits pins);

  /// Goes on in the midst of a message with this CRC so far.
  void resume(std::optional<Bits> crc);

  /// Of the message that is under way, if one is.
  [[nodiscard]] const std::optional<Bits>& crc() const { return crc_; }
  /// As crc(), or what is left of it as it shifts out.
  [[nodiscard]] const std::optional<Bits>& shown() const { return shown_; }

private:
  void restart(packet::Start start, const Bits& seed);
  void rest(const packet::Beat& beat, Truth<Logic>& truth);

  const Crc& rules_;
  Logic logic_;
  std::optional<Bits> crc_;
  std::optional<Bits> shown_;
  std::optional<Bits> held_;
  std::optional<Bits> step_;
  bool started_ = false;  // so the outputs are past their power-up values
};

}  // namespace eccsim::contract
