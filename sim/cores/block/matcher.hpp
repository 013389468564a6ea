#pragma once

#include "cores/block/samples.hpp"

namespace eccsim::block {

/// Tells from clean words which bit of the payload or the codeword an output bit shows.
class Matcher {
public:
  Matcher(const Design& design, std::span<const Frame> clean) {
    std::vector<Word> data;
    std::vector<Word> words;
    for (const Frame& frame : clean) {
      data.push_back(frame.sent);
      words.push_back(frame.input);
    }
    data_ = signatures_of(data, design.code.data_bits());
    for (const std::uint64_t signature : signatures_of(words, design.code.length())) {
      positions_.emplace(signature, length_++);
    }
  }

  /// For each bit, its position; -1 if it is constant, and -2 if it is none.
  [[nodiscard]] std::vector<int> positions(std::span<const std::uint64_t> bits) const {
    std::vector<int> found;
    for (const std::uint64_t signature : bits) {
      const auto position = positions_.find(signature);
      const bool constant = signature == 0 || signature == ~0ULL;
      found.push_back(constant ? -1 : (position == positions_.end() ? -2 : position->second));
    }
    return found;
  }

  /// Where the payload lies among `bits`, if it does.
  [[nodiscard]] std::optional<int> payload_in(std::span<const std::uint64_t> bits) const {
    const auto at = std::search(bits.begin(), bits.end(), data_.begin(), data_.end());
    return at == bits.end() ? std::nullopt : std::optional<int>(at - bits.begin());
  }

private:
  std::vector<std::uint64_t> data_;
  std::map<std::uint64_t, int> positions_;
  int length_ = 0;
};

}  // namespace eccsim::block
