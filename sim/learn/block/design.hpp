// All that is learned of a user's block code.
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
  Promise promise = {};

  /// It has check bits enough to tell each position, whatever the encoder makes of them.
  [[nodiscard]] bool has_room_to_correct() const {
    const auto length = static_cast<unsigned>(positions.weight());
    return length - data_bits >= std::bit_width(length);
  }
};

/// An output of the contract, with the pin that it was found on.
struct Field : contract::Output {
  Pin pin;

  Field(Pin found, int lowest_bit)
      : Output{found.label(), found.role, lowest_bit, found.width}, pin(std::move(found)) {}

  void set_role(Role to) { role = pin.role = to; }
};

struct Design {
  Link link;
  linear::Code code;
  Word live = {};  ///< The positions but the padding.
  int symbol_bits = 1;
  Patterns patterns;
  std::vector<Lane> lanes = {};
  Promise promise = {};  ///< What every lane promises.
  int heaviest = 0;      ///< Each pattern of up to so many errors is tried.
  std::vector<Field> fields = {};

  /// Each is a part of the suite `code`.
  std::vector<std::pair<std::string, Finding>> findings = {};
  std::string undriven = {};  ///< Names an output that nothing drives, if there is one.
  bool sound = false;         ///< It met its duties on the words that it was learned with.
  std::string guess = {};     ///< If set, it may be to blame for any failure.
  std::vector<std::string> notes = {};
  std::vector<std::string> unchecked = {};

  [[nodiscard]] bool has(Role role) const;
  [[nodiscard]] learn::Sizes sizes() const;
  [[nodiscard]] const char* error_noun() const {
    return symbol_bits == 1 ? "flip" : "wrong symbol";
  }

  /// What the decoder is held to. The promises and the flags' rules must be set.
  [[nodiscard]] contract::Block contract() const;

  /// Makes `frame` carry the codeword of `data` with `flips` on it.
  void send(Frame& frame, const Word& data, const Word& flips) const;

  /// Errors within the promise, in any number of lanes.
  [[nodiscard]] Word random_flips(Rng& rng) const;
};

using DesignPtr = std::shared_ptr<const Design>;

}  // namespace eccsim::block
