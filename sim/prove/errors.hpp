// All error patterns of one weight, in pieces that suit bit-slicing.
#pragma once

#include <optional>
#include <vector>

#include "prove/lanes.hpp"
#include "reference/word.hpp"

namespace eccsim::prove {

/// The lowest few errors of a pattern come from a table, which is sliced once. The others are
/// fixed in each piece.
class Errors {
public:
  /// Only the positions in `live` flip. Symbol i is bits i * symbol_bits and up. Each of `sums` is
  /// a set of positions, whose parity is wanted.
  Errors(const Word& live, int symbol_bits, int weight, const std::vector<Word>& sums);

  /// Of the patterns, or the largest number if they are more.
  static std::uint64_t count(const Word& live, int symbol_bits, int weight);
  static std::uint64_t count_up_to(const Word& live, int symbol_bits, int weight);

  struct Piece {
    Word fixed;               ///< The flips that all its patterns share,
    Word fixed_sums;          ///< and bit i for their share of sum i.
    std::uint64_t first = 0;  ///< In the table. It is a multiple of Lanes::kCount.
    std::uint64_t count = 0;
  };

  /// Each pattern is in one piece. Empty after the last.
  std::optional<Piece> next();

  /// Each sum, for the table's entries from `entry` on.
  [[nodiscard]] const Lanes* sliced(std::uint64_t entry) const {
    return sums_.data() + entry / Lanes::kCount * width_;
  }

  [[nodiscard]] Word pattern(const Piece& piece, std::uint64_t entry) const;

private:
  struct Error {
    std::size_t symbol = 0;
    std::uint64_t value = 1;
  };
  using Choice = std::vector<Error>;  // ascending

  static Choice first_choice(std::size_t lowest, int weight);
  /// The highest error changes most slowly. False after the last.
  bool advance(Choice& choice, std::size_t lowest) const;
  template <class Visit>
  void each_position(const Choice& choice, Visit visit) const;
  void fill_table();
  void fill_sums();
  void start_stretch(std::uint64_t first);

  std::vector<std::vector<int>> symbols_;
  int length_;
  int tabled_ = 0;                            // errors in each entry of the table
  std::size_t width_;                         // the number of sums
  std::vector<Word> sums_at_;                 // those that each position is in
  std::vector<Lanes> table_;                  // by batch, then position
  std::vector<Lanes> sums_;                   // by batch, then sum
  std::vector<std::uint64_t> entries_below_;  // each symbol, and the end
  Choice fixed_;
  std::uint64_t stretch_ = 0;     // its first entry
  std::size_t lowest_fixed_ = 0;  // the first symbol that is above that entry
  bool finished_ = false;
};

}  // namespace eccsim::prove
