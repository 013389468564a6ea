// The values that are learned of a user's block code. steps.hpp makes them.
#pragma once

#include "analysis/distance.hpp"
#include "contract/block.hpp"
#include "learn/block/link.hpp"
#include "learn/block/patterns.hpp"

namespace eccsim::block {

using contract::FlagRule;
using contract::Promise;

/// Takes sed, ded, sec, secded, dec, dected or "C,D". Throws Error on anything else.
Promise parse_promise(std::string_view text);

/// What a binding says of the code.
struct Given {
  std::optional<Promise> expect;
  std::optional<int> symbol;
  std::optional<int> lanes;
};

/// Positions with a code of their own, as each byte may have. Most words are one lane.
struct Lane {
  Word positions;
  int data_bits = 0;
  analysis::Distance distance = {};
  Patterns patterns;

  /// It has enough check bits to locate each position, whatever the encoder makes of them.
  [[nodiscard]] bool has_room_to_correct() const {
    const auto length = static_cast<unsigned>(positions.weight());
    return length - data_bits >= std::bit_width(length);
  }
};

/// A code, and how its errors are counted: in bits or symbols, in one lane or several.
struct LanedCode {
  linear::Code code;
  Word live;  ///< The positions but the padding.
  int symbol_bits = 1;
  Patterns patterns;
  std::vector<Lane> lanes = {};

  [[nodiscard]] Word padding() const { return Word::ones(code.length()).without(live); }
  [[nodiscard]] learn::Sizes sizes() const;
  [[nodiscard]] const char* error_noun() const {
    return symbol_bits == 1 ? "flip" : "wrong symbol";
  }

  /// Makes `frame` carry the codeword of `data` with `flips` on it.
  void send(Frame& frame, const Word& data, const Word& flips) const;
};

/// An output of the contract, with the pin that it was found on.
struct Field : contract::Output {
  Pin pin;

  Field(Pin found, int lowest_bit)
      : Output{found.label(), found.role, lowest_bit, found.width}, pin(std::move(found)) {}

  void set_role(Role to) { role = pin.role = to; }
};

using Fields = std::vector<Field>;
using Promises = std::vector<Promise>;  ///< One for each lane.
using Findings = std::vector<std::pair<std::string, Finding>>;

inline bool has_role(const Fields& fields, Role role) {
  return std::ranges::count(fields, role, &Field::role) != 0;
}

struct Design : LanedCode {
  Link link;  ///< Each pin has its final role.
  Promises promises;
  Promise promise;            ///< What every lane promises.
  Findings findings;          ///< Each is a part of the suite `code`.
  std::string undriven = {};  ///< Names an output that nothing drives, if there is one.

  // A lone encoder has none of the rest.
  int heaviest = 0;  ///< Each pattern of up to so many errors is tried.
  Fields fields = {};
  std::shared_ptr<const contract::Block> contract = {};
  std::vector<std::string> notes = {};
  std::vector<std::string> unchecked = {};

  /// Errors within the promise, in any number of lanes.
  [[nodiscard]] Word random_flips(Rng& rng) const;
};

using DesignPtr = std::shared_ptr<const Design>;

}  // namespace eccsim::block
