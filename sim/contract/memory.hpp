// The contract of a protected memory: a model of its contents, and what each read must give.
#pragma once

#include "protocol/memory.hpp"

namespace eccsim::memory {

struct Contract {
  int width = 0;
  int mask_width = 0;
  int corrects = 0;  ///< Flips within one code word.
  int detects = 0;
  std::vector<Word> lanes = {};  ///< The stored bits of each code word. If none, all are one.
  /// Its code has bits to spare, so it may correct some patterns that it need only detect.
  bool may_correct_more = false;
  /// For each port, whether it has such a flag.
  std::vector<bool> tells_corrected = {};
  std::vector<bool> tells_uncorrectable = {};

  /// Sets what each word holds when it is read or flipped. A flip of a word that is not clean
  /// becomes a cycle of nothing, so any sequence is legal. Every word starts unwritten.
  void annotate(Sequence& sequence) const;

  /// What is wrong with the answer, or nothing.
  [[nodiscard]] std::string judge(const Op& read, const Answer& answer) const;

  /// `old` after a partial write.
  [[nodiscard]] Word merged(const Word& old, const Op& write) const;
};

}  // namespace eccsim::memory
