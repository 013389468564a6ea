// The rules of valid/ready, as a state machine on the control pins alone. Simulation, learning and
// proofs all step this one. Start/done of one frame at a time is the case of a module that is ready
// whenever it has rested, and of a sink that always is.
#pragma once

#include <compare>
#include <optional>
#include <vector>

#include "protocol/protocol.hpp"
#include "result/cause.hpp"

namespace eccsim {

/// Equal states behave alike, so a proof can list them.
class Handshake {
public:
  /// The pins just before an enabled rising edge, out of reset.
  struct Pins {
    bool valid = false;
    bool answered = true;  ///< The word that is offered asks for a result.
    bool in_ready = true;
    bool done = false;
    bool out_ready = true;
  };

  struct Events {
    bool taken = false;
    bool shown = false;      ///< The oldest result is on the outputs,
    bool delivered = false;  ///< and the sink takes it.
    std::optional<Cause> fault = {};
  };

  /// As a reset leaves it.
  static Handshake after_reset(const Protocol& protocol);

  /// A word was offered and not taken, so the source must offer it again.
  [[nodiscard]] bool offering() const { return offering_; }
  /// A word is offered, or a result is owed.
  [[nodiscard]] bool busy() const { return offering_ || owed_ > 0; }
  /// The oldest result was shown and not taken, so the module must show it again.
  [[nodiscard]] bool waiting() const { return waiting_; }

  /// Whether the source may offer a new word, in a cycle with this `done`.
  [[nodiscard]] bool may_offer(const Protocol& protocol, bool done = false) const;
  /// Whether the source must keep its word on the pins.
  [[nodiscard]] bool holds_word(const Protocol& protocol) const {
    return offering_ || (owed_ > 0 && protocol.holds_input());
  }

  Events step(const Protocol& protocol, const Pins& pins);

  // NOLINTNEXTLINE(modernize-use-nullptr,readability-implicit-bool-conversion): generated code
  auto operator<=>(const Handshake&) const = default;

private:
  bool offering_ = false;
  bool waiting_ = false;
  int owed_ = 0;
  int rest_ = 0;             // cycles until a word may be offered
  std::vector<int> due_in_;  // for each result, where no `valid` announces them
};

}  // namespace eccsim
