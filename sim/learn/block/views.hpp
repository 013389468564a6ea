// What an output must be in each role but those of the flags.
#pragma once

#include "learn/block/samples.hpp"

namespace eccsim::block {

/// Tells from 64 clean words which bit of the payload or the codeword an output bit shows. The
/// signature of a bit is its value in each of them.
class Matcher {
public:
  /// The frames have their results.
  Matcher(const LanedCode& laned, Frames clean, int result_width);

  /// Where most of the payload lies in a field, if it does.
  [[nodiscard]] std::optional<int> payload_in(const Field& field) const;

  /// Whether it is the same for every clean word.
  [[nodiscard]] bool is_steady(const Field& field) const;

  /// The position behind each bit of a codeword or of check bits; -1 for padding. The order is that
  /// of the word, unless the output shows the payload in order and all the check bits around it.
  [[nodiscard]] std::vector<int> positions_of(const Field& field, bool checks_only) const;

  /// The bits of a field that show no bit of the codeword, and are not constant.
  [[nodiscard]] Word strangers_in(const Field& field) const;

private:
  [[nodiscard]] std::span<const std::uint64_t> bits_of(const Field& field) const {
    return std::span(results_).subspan(field.lowest, field.width);
  }

  const LanedCode& laned_;
  std::vector<std::uint64_t> data_;
  std::vector<std::uint64_t> word_;
  std::vector<std::uint64_t> results_;
};

/// `field` in a role of a view, a position or a syndrome, with all that Field::value_for() needs.
Field as_view(const LanedCode& laned, const Samples& samples, const Matcher& matcher, Field field,
              Role role);

/// The share of the sampled words for which such a field is wrong.
double mismatch_of(const LanedCode& laned, const Samples& samples, const Field& field);

/// Whether the syndromes, with the flags that are sums of flips, tell every error from any other.
bool syndromes_are_complete(const LanedCode& laned, const Fields& fields, const Samples& samples);

}  // namespace eccsim::block
