// The contract of a bounded-distance decoder, as the polar and Golay decoders are. Its result is
// a word of data, and above that a bit that accepts it.
#pragma once

#include "contract/finding.hpp"
#include "contract/logic.hpp"
#include "protocol/frame.hpp"
#include "support/bits.hpp"

namespace eccsim::contract {

struct BoundedDistance {
  int data_bits = 0;   ///< At most 63.
  bool strict = true;  ///< The data of a rejected word is 0. Otherwise it may have any value.

  /// For a word that is within the radius of the codeword of `data`, or else is `rejected`.
  template <class Logic>
  [[nodiscard]] Demand<Logic> demand(const Logic& logic, bool rejected,
                                     const typename Logic::Bits& data) const {
    const std::uint64_t flag = bit(data_bits);
    Demand<Logic> due{logic.bits(rejected ? 0 : flag, data_bits + 1),
                      logic.bits(rejected && !strict ? flag : 2 * flag - 1, data_bits + 1)};
    if (!rejected) logic.place(due.value, 0, data);
    return due;
  }

  template <class Logic>
  [[nodiscard]] typename Logic::Bit accepts(const Logic& logic,
                                            const typename Logic::Bits& result) const {
    return logic.at(result, data_bits);
  }

  /// Sets what the frame must give, from what the reference decoder made of its word.
  [[gnu::always_inline]] void expect(Frame& frame, bool accepted, std::uint64_t data) const {
    const auto [value, judged] = demand(Words(), !accepted, data);
    frame.expected = value.narrow();
    if (!strict) frame.ignored = low_bits(data_bits + 1) ^ judged.narrow();
  }

  [[nodiscard]] Finding diagnose(const Frame& frame, bool with_message) const;
};

}  // namespace eccsim::contract
