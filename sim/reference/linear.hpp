// The golden model of any binary linear block code, with a constant XORed into each codeword.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "word.hpp"

namespace eccsim::linear {

/// The sums of some words, by Gaussian elimination. Each word has a tag, and a sum has the sum of
/// the tags, so tags tell which words make it up.
class Span {
public:
  /// What is left of `word` once the pivots are cleared, and the tags of what cleared them.
  [[nodiscard]] std::pair<Word, Word> reduce(Word word, Word tag = {}) const;

  /// If `word` is a sum of the earlier ones, adds nothing, and returns the tags that sum to 0.
  std::optional<Word> add(const Word& word, const Word& tag);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] int pivot(std::size_t i) const { return entries_[i].pivot; }

  /// Back to when it had this size.
  void truncate(std::size_t size) { entries_.resize(size); }

private:
  struct Entry {
    int pivot = 0;
    Word word;
    Word tag;
  };
  std::vector<Entry> entries_;
};

/// It is immutable, so threads may share it.
class Code {
public:
  /// `rows[i]` is what data bit i adds to a codeword, and `offset` is the codeword of the payload
  /// 0. Throws std::invalid_argument if there is no row, or a word does not fit in `length` bits.
  Code(std::vector<Word> rows, int length, Word offset = {});

  [[nodiscard]] int length() const { return length_; }
  [[nodiscard]] int data_bits() const { return static_cast<int>(rows_.size()); }
  [[nodiscard]] const std::vector<Word>& rows() const { return rows_; }
  [[nodiscard]] const Word& offset() const { return offset_; }

  /// A payload other than 0 that has the codeword of 0, if the rows are not independent.
  [[nodiscard]] const std::optional<Word>& collision() const { return collision_; }

  /// Throws std::invalid_argument if `data` is too wide.
  [[nodiscard]] Word encode(const Word& data) const;

  /// For each data bit, a position that carries just that bit; a run of neighbours if there is one.
  /// Empty if some data bit has no such position.
  [[nodiscard]] const std::vector<int>& data_positions() const { return data_positions_; }

  /// The payload of a codeword. Of any other word, that of the codeword with the same bits in one
  /// fixed set of positions: data_positions(), where there are such.
  [[nodiscard]] Word data_of(const Word& word) const;

  /// The parity-check matrix: for each position, the syndrome of a flip there. Each position
  /// outside the set of data_of() has a column with a single 1, and those ascend.
  [[nodiscard]] const std::vector<Word>& columns() const { return columns_; }
  [[nodiscard]] int check_bits() const { return check_bits_; }

  /// Zero exactly for a codeword.
  [[nodiscard]] Word syndrome(const Word& rx) const;

  /// Flips in the fewest symbols, and in at most `radius` of them, that make `rx` a codeword.
  /// Symbol i is bits i * symbol_bits and up. It may try every set of `radius` symbols.
  [[nodiscard]] std::optional<Word> locate(const Word& rx, int radius, int symbol_bits = 1) const;

  /// The positions that differ between some two codewords. The others are padding.
  [[nodiscard]] Word varying() const;

private:
  std::vector<Word> rows_;
  int length_;
  Word offset_;
  std::optional<Word> collision_;
  std::vector<int> data_positions_;
  std::vector<Word> columns_;
  int check_bits_ = 0;
  std::vector<int> pivots_;
  Span span_;                        // of the rows, if there are no data positions
  std::vector<std::uint64_t> sums_;  // for each value of each nibble of the payload
};

/// How many symbols of `word` are not 0.
int symbol_weight(const Word& word, int symbol_bits);

/// The dimension of the space that `words` span.
int rank(const std::vector<Word>& words);

}  // namespace eccsim::linear
