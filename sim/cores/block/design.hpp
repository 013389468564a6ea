// All that is learned of a user's block code, and the rules that its decoder is held to.
#pragma once

#include "analysis/distance.hpp"
#include "cores/block/link.hpp"
#include "cores/block/patterns.hpp"

namespace eccsim::block {

struct Promise {
  int corrects = 0;
  int detects = 0;  ///< At least `corrects`.
  std::string source = {};
};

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

/// What a flag or a status must be for errors in one lane. An empty value means that any will do.
struct FlagRule {
  bool watches = true;  ///< If not, the flag is for other lanes.
  std::vector<std::optional<std::uint64_t>> by_weight = {};  ///< For that many errors,
  Word excused = {};  ///< unless they are correctable, and all lie in these positions.
  std::map<int, std::uint64_t> lone = {};  ///< For one error, which is at an excused position.

  /// For a status of several bits, those that tell only of errors past `corrects`.
  [[nodiscard]] std::uint64_t alarm(int weight, int corrects, std::uint64_t quiet) const;
};

/// An output of the decoder, or some of its bits.
struct Field {
  Pin pin;
  int lowest = 0;      ///< In the decoder's result.
  bool early = false;  ///< It comes before the result does, so only held words can judge it.

  // What is no flag is the sum of the payload, or of some bits of the clean codeword; of `quiet`;
  // and of a column for each flip.
  std::vector<int> positions = {};  ///< The bit of the codeword behind each bit, or -1.
  std::vector<Word> columns = {};   ///< One for each position, or none.
  Word padding = {};                ///< Its bits that show the encoder's padding.

  Word quiet = {};                   ///< Its value on a clean word, if that is constant.
  std::vector<FlagRule> rules = {};  ///< Of a flag, for each lane.

  [[nodiscard]] Role role() const { return pin.role; }
  [[nodiscard]] int width() const { return pin.width; }
  [[nodiscard]] std::string label() const { return pin.label(); }
  [[nodiscard]] Word of(const Word& result) const { return result.slice(lowest, width()); }
  [[nodiscard]] bool is_raised(const Frame& frame) const { return of(frame.got) != quiet; }

  [[nodiscard]] bool is_flag() const;
  [[nodiscard]] bool is_corrected() const;  ///< Data, a codeword, check bits or a mask.
  [[nodiscard]] bool is_raw() const;
  [[nodiscard]] bool shows_payload() const {
    return role() == Role::data || role() == Role::raw_data;
  }
  /// The corrected data follows from it.
  [[nodiscard]] bool gives_data() const { return is_corrected() && role() != Role::check; }

  /// What it must be, unless it is a flag.
  [[nodiscard]] Word value_for(const Frame& frame) const;
};

/// The bits of an output that are judged, and their values.
struct Demand {
  Word value = {};
  Word mask = {};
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

  /// Whether no lane has more errors than this part of its promise.
  [[nodiscard]] bool within(int Promise::*bound, const Frame& frame) const;

  [[nodiscard]] Demand demand(const Field& field, const Frame& frame) const;

  /// Sets what the decoder must give, from the frame's payload and flips.
  void expect(Frame& frame) const;

  /// The data that the decoder gives by way of `view`.
  [[nodiscard]] Word data_by(const Field& view, const Word& rx, const Word& result) const;

  /// The decoder's data, and whether it takes that to be right.
  [[nodiscard]] Received read(const Word& rx, const Word& result) const;

  [[nodiscard]] Finding diagnose(const Frame& frame, bool with_message) const;
  [[nodiscard]] std::string complaint(const Field& field, const Frame& frame) const;

  /// Makes `frame` carry the codeword of `data` with `flips` on it.
  void send(Frame& frame, const Word& data, const Word& flips) const;

  /// Errors within the promise, in any number of lanes.
  [[nodiscard]] Word random_flips(Rng& rng) const;
};

using DesignPtr = std::shared_ptr<const Design>;

}  // namespace eccsim::block
