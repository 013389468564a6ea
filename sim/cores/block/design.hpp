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

/// An output of the decoder, or some of its bits.
struct Field {
  binding::Port port;
  int lowest = 0;  ///< In the decoder's result.
  int width = 1;
  bool given = false;  ///< The user chose its role.

  /// Of a codeword, check bits or a mask: the position behind each bit, or -1 if it is not judged.
  std::vector<int> positions = {};
  std::vector<Word> columns = {};  ///< Of a syndrome: its value for a flip at each position.

  // Of a flag or a status. An empty value means that any will do.
  std::uint64_t quiet = 0;                                   ///< On a clean word.
  std::vector<std::optional<std::uint64_t>> by_weight = {};  ///< For that many errors,
  Word excused = {};  ///< unless they are correctable, and all lie in these positions.
  std::map<int, std::uint64_t> lone = {};  ///< For one error, which is at an excused position.

  [[nodiscard]] Role role() const { return port.role; }
  [[nodiscard]] bool is_view() const { return role() >= Role::data && role() <= Role::mask; }
  [[nodiscard]] bool is_flag() const { return role() >= Role::error && role() <= Role::status; }
  [[nodiscard]] Word of(const Word& result) const { return result.slice(lowest, width); }
  [[nodiscard]] std::string label() const { return port.label(); }
};

struct Design {
  Link link;
  linear::Code code;
  int symbol_bits = 1;
  analysis::Distance distance = {};
  Patterns patterns;
  Promise promise = {};
  std::vector<Field> fields = {};
  std::vector<binding::Port> encoder_outputs = {};

  /// Each is a part of the suite `code`.
  std::vector<std::pair<std::string, Finding>> findings = {};
  std::vector<std::string> notes = {};

  [[nodiscard]] bool has(Role role) const;

  /// Sets what the decoder must give, from the frame's payload and flips.
  void expect(Frame& frame) const;

  /// The value that a flag must have.
  [[nodiscard]] std::optional<std::uint64_t> flag_value(const Field& flag, const Word& flips,
                                                        int weight) const;

  /// What a view or a syndrome must be.
  [[nodiscard]] static Word view_value(const Field& view, const Word& data, const Word& clean,
                                       const Word& flips);

  /// The data that the decoder gives by way of `view`.
  [[nodiscard]] Word data_by(const Field& view, const Word& rx, const Word& result) const;

  /// The decoder's data, and whether it takes that to be right.
  [[nodiscard]] Reading read(const Word& rx, const Word& result) const;

  [[nodiscard]] Finding diagnose(const Frame& frame, bool with_message) const;

  /// Makes `frame` carry the codeword of `data` with `flips` on it.
  void send(Frame& frame, const Word& data, const Word& flips) const;
};

using DesignPtr = std::shared_ptr<const Design>;

}  // namespace eccsim::block
