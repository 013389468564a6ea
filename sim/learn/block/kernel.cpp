// A decoder of a linear code acts on the syndrome alone, so adding a codeword keeps a key.
// Take the vectors of the space in turn, and keep some as check bits. Another vector, with some sum
// of the check bits so far, is in the kernel; or else it is a check bit too. A table of the keys of
// all such sums proposes which sum, and a set of anchors tests that. The anchors are words with
// rare keys, since nearly all words have a detector's flag up, and those would pass any proposal.
//
// This only finds the code. The suites then hold the decoder to it, so a mistake here cannot pass.
#include "learn/block/kernel.hpp"

#include <algorithm>
#include <map>

#include "support/rng.hpp"

namespace eccsim::block {
namespace {

using Words = std::vector<Word>;

Words plus(Words words, const Word& word) {
  for (Word& each : words) each ^= word;
  return words;
}

class KernelSearch {
public:
  KernelSearch(const Keys& keys, const Words& space, Words samples) : keys_(keys) {
    constexpr std::size_t kSamples = 4096;
    constexpr std::size_t kRare = 40;
    constexpr std::size_t kCommon = 24;
    constexpr std::size_t kMostAlike = 2;
    Rng rng(11, 0);
    const linear::Code sums(space, std::max_element(space.begin(), space.end())->bit_width());
    while (samples.size() < kSamples)
      samples.push_back(samples[0] ^ sums.encode(rng.word(sums.data_bits())));
    const Words values = keys_(samples);
    std::map<Word, std::vector<std::size_t>> alike;
    for (std::size_t i = 0; i < values.size(); ++i) alike[values[i]].push_back(i);
    std::multimap<std::size_t, std::size_t> by_rarity;
    for (const auto& [value, indices] : alike) {
      for (std::size_t i = 0; i < std::min(indices.size(), kMostAlike); ++i)
        by_rarity.emplace(indices.size(), indices[i]);
    }
    for (const auto& [count, i] : by_rarity) {
      if (anchors_.size() < kRare) anchors_.push_back(samples[i]);
    }
    anchors_.insert(anchors_.end(), samples.end() - kCommon, samples.end());
    anchor_keys_ = keys_(anchors_);
    add_cosets({anchors_[0]});
  }

  std::optional<Kernel> run(const Words& space, int most_checks) {
    int checks = 0;
    for (const Word& vector : space) {
      if (const auto member = member_with(vector)) {
        found_.basis.push_back(*member);
      } else if (++checks > most_checks) {
        return std::nullopt;
      } else {
        add_cosets(plus(found_.cosets, vector));
      }
    }
    return found_.basis.empty() ? std::nullopt : std::optional(found_);
  }

private:
  void add_cosets(const Words& words) {
    const Words values = keys_(words);
    for (std::size_t i = 0; i < words.size(); ++i) table_[values[i]].push_back(words[i]);
    found_.cosets.insert(found_.cosets.end(), words.begin(), words.end());
  }

  [[nodiscard]] std::optional<Word> member_among(const Words& proposals) const {
    Words words;
    for (const Word& proposal : proposals) {
      for (const Word& anchor : anchors_) words.push_back(anchor ^ proposal);
    }
    const Words values = words.empty() ? words : keys_(words);
    for (std::size_t i = 0; i < proposals.size(); ++i) {
      const auto first = values.begin() + static_cast<std::ptrdiff_t>(i * anchors_.size());
      if (std::equal(anchor_keys_.begin(), anchor_keys_.end(), first)) return proposals[i];
    }
    return std::nullopt;
  }

  // The member of the kernel that is `vector` plus some check bits. If there is one, adding
  // `vector` only permutes the keys of the table. So each word with the rarest key is matched by a
  // word of the table that has it.
  [[nodiscard]] std::optional<Word> member_with(const Word& vector) const {
    constexpr std::size_t kFew = 4;
    constexpr std::size_t kMostProposals = 256;
    std::size_t rarest = SIZE_MAX;
    for (const auto& [value, words] : table_) rarest = std::min(rarest, words.size());
    for (std::ptrdiff_t first = 0, size = 64; first < std::ssize(found_.cosets);
         first += size, size *= 2) {
      const auto begin = found_.cosets.begin() + first;
      const Words words =
          plus({begin, begin + std::min(size, found_.cosets.end() - begin)}, vector);
      const Words values = keys_(words);
      for (std::size_t i = 0; i < words.size(); ++i) {
        const auto alike = table_.find(values[i]);
        if (alike == table_.end()) return std::nullopt;
        if (alike->second.size() > std::max(rarest, kFew)) continue;
        if (alike->second.size() > kMostProposals) return std::nullopt;
        // One word settles it: its own match is among these.
        return member_among(plus(alike->second, words[i]));
      }
    }
    return std::nullopt;
  }

  const Keys& keys_;
  Words anchors_;
  Words anchor_keys_;
  std::map<Word, Words> table_;
  Kernel found_;
};

}  // namespace

std::optional<Kernel> find_kernel(const Keys& keys, const std::vector<Word>& space,
                                  const std::vector<Word>& origins, int most_checks) {
  if (space.empty()) return std::nullopt;
  return KernelSearch(keys, space, origins).run(space, most_checks);
}

}  // namespace eccsim::block
