// The values that are learned of a user's block code. steps.hpp makes them.
#pragma once

#include "analysis/distance.hpp"
#include "contract/block.hpp"
#include "dut/ranges.hpp"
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
  std::optional<int> adjacent;
};

/// Positions with a code of their own, as each byte may have. Most words are one lane.
struct Lane {
  Word positions;
  int data_bits = 0;
  analysis::Distance distance = {};
  Patterns patterns;

  [[nodiscard]] int check_bits() const { return positions.weight() - data_bits; }
  [[nodiscard]] bool has_size_of(const Lane& other) const {
    return data_bits == other.data_bits && check_bits() == other.check_bits();
  }
};

/// So many check bits can locate each position, whatever an encoder makes of them.
inline bool has_room_to_correct(int data_bits, int check_bits) {
  return std::cmp_greater_equal(check_bits,
                                std::bit_width(static_cast<unsigned>(data_bits + check_bits)));
}

/// Adjacent flips that are corrected, though other patterns of their weight are not.
struct Runs {
  int longest = 1;
  std::vector<Word> patterns = {};
  /// Of every run in the word, also of one that is not promised as it joins two ports.
  std::set<Word> syndromes = {};
  bool only_in_data = false;  ///< The code cannot tell those in its check bits from the others.
};

/// A code, and how its errors are counted: in bits or symbols, in one lane or several.
struct LanedCode {
  linear::Code code;
  Word live;  ///< The positions but the padding.
  int symbol_bits = 1;
  Patterns patterns;
  std::vector<Lane> lanes = {};
  Runs runs = {};
  std::vector<dut::Range> ranges = {};  ///< Of the payloads that the encoder can take.

  /// Its check bits could correct an error. A constant bit beside several others may be a check bit
  /// that is stuck, and counts.
  [[nodiscard]] bool has_room(const Lane& lane) const;
  /// It has just a parity bit, and another lane can correct. Names of correction speak of that one.
  [[nodiscard]] bool is_parity_beside_code(const Lane& lane) const;

  [[nodiscard]] Word syndrome_of(const Word& flips) const {
    return code.syndrome(code.offset() ^ flips);
  }
  [[nodiscard]] Word padding() const { return Word::ones(code.length()).without(live); }
  [[nodiscard]] learn::Sizes sizes() const;
  [[nodiscard]] const char* error_noun() const {
    return symbol_bits == 1 ? "flip" : "wrong symbol";
  }

  /// Makes `frame` carry the codeword of `data`, kept within its ranges, with `flips` on it.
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

/// What a decoder does for most of the sampled words, whether or not it keeps every rule.
struct Habits {
  bool takes_clean_words = false;  ///< A good part of them pass, so it fits the encoder.
  bool passes_data = false;
  bool corrects = false;
  bool detects = false;
};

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
  Habits habits = {};

  [[nodiscard]] int distance() const;  ///< Of its best lane.
  [[nodiscard]] bool has_finding() const;

  /// Errors within the promise, in any number of lanes.
  [[nodiscard]] Word random_flips(Rng& rng) const;
};

using DesignPtr = std::shared_ptr<const Design>;

}  // namespace eccsim::block
