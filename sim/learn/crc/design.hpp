// All that is learned of a user's CRC module, and what it must give.
#pragma once

#include "learn/crc/catalogue.hpp"
#include "learn/crc/wiring.hpp"

namespace eccsim::crc {

/// What the reference knows of one cycle.
struct Truth {
  std::optional<std::uint64_t> crc;        ///< Of the message so far, if this cycle added to it.
  bool due = false;                        ///< The CRC must show.
  std::optional<bool> marked;              ///< Whether it is a cycle that `valid` marks.
  std::optional<std::uint64_t> held = {};  ///< The CRC of a message that has ended, until the next.
  bool in_reset = false;
  int wiped_in =
      INT32_MAX;  ///< A reset or a clear comes so many cycles later, and may wipe it out.
};

/// An output may come so many cycles after the CRC.
inline constexpr int kLongestDelay = 2;

/// An output beside the CRC.
struct Extra {
  Pin pin;
  int lowest = 0;  ///< In the module's result.
  int latency = 0;
  bool held = false;          ///< A `valid` that stays on until the next message.
  std::uint64_t residue = 0;  ///< For a flag: the CRC of any message with its own CRC after it.
  // A second view of the register is the CRC, with these changes.
  bool reflected = false;
  bool inverted = false;
  bool swapped = false;
  bool running = false;  ///< It is right for the words before the last one.

  [[nodiscard]] std::uint64_t view_of(std::uint64_t crc) const;
};

struct Design {
  Wiring wiring;
  Model model = {};
  std::vector<Start> starts = {};      ///< Those that must work, the one that gave `model` first.
  bool resets_to_zero = false;         ///< And not to the initial value.
  std::optional<bool> shifts_in = {};  ///< If set, the CRC shifts out while `valid` is off.
  bool takes_no_bytes = false;         ///< A count of 0 leaves the CRC as it is.
  std::vector<Extra> extras = {};

  std::vector<std::pair<std::string, Finding>> findings = {};  ///< The parts of the suite `code`.
  std::string guess = {};  ///< If set, it may be to blame for any failure.
  std::vector<std::string> notes = {};
  std::vector<std::string> unchecked = {};

  [[nodiscard]] bool has(Start start) const { return std::ranges::count(starts, start) > 0; }

  /// The model with the initial value that a start leaves; with the one that shows as `crc`.
  [[nodiscard]] Model started(Start start) const;
  [[nodiscard]] Model resumed(std::uint64_t crc) const;

  /// After one cycle with `valid` off, for a module that shifts out.
  [[nodiscard]] std::uint64_t shifted_out(std::uint64_t crc) const;

  /// By the reference, from power-up. Nothing is known before a message starts.
  [[nodiscard]] std::vector<Truth> follow(const Script& script) const;

  /// The CRC after the last cycle, or 0 if there is none.
  [[nodiscard]] std::uint64_t crc_of(const Script& script) const;

  /// What `extra` must be in the result of cycle `at`, if anything.
  [[nodiscard]] std::optional<std::uint64_t> demand(const Extra& extra,
                                                    std::span<const Truth> truths, int at) const;

  /// For one block of frames, each of which is a cycle.
  void expect(std::span<Frame> frames) const;

  /// Scripts that are `script` but for its last few bits, or for a step its state, and end with
  /// each of `crcs`. Its last message must be at least as long as the CRC.
  [[nodiscard]] std::vector<Script> steered(const Script& script,
                                            const std::vector<std::uint64_t>& crcs) const;

  /// So many words reach every value of the CRC.
  [[nodiscard]] int spanning_words() const;
};

/// Throws Unclear, Died, and Error on a module that is out of scope.
Design learn_design(const dut::ModulePtr& module, const learn::Table& given, const Named* expected);

}  // namespace eccsim::crc
