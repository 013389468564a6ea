// To shorten its loop, a module may register the share of the latest word apart from that of the
// words before it, and leave the XOR of the two to its reader.
#include "learn/crc/variants.hpp"

namespace eccsim::crc {

bool find_half(Design& design) {
  constexpr int kTrials = 8;
  const Wiring& wiring = design.wiring;
  if (wiring.size.width > 0 || wiring.ends_alone) return false;
  std::vector<Script> scripts = {one_word(design, {}, 0)};
  for (int i = 0; i < wiring.data.width; ++i) scripts.push_back(one_word(design, Word::unit(i), 0));
  for (int i = 0; i < kTrials; ++i)
    wiring.add_message(scripts.emplace_back(), wiring.starts[0], random_words(wiring, 2 + i, i));
  std::vector<Word> halves;
  for (const auto& results : wiring.play(scripts))
    halves.push_back(results.back().slice(wiring.half_at, wiring.half.width));
  dut::AffineMap half{.offset = halves[0]};
  for (int i = 1; i <= wiring.data.width; ++i) half.rows.push_back(halves[i] ^ half.offset);
  for (std::size_t i = 1 + half.rows.size(); i < scripts.size(); ++i) {
    if (halves[i] != half(scripts[i].back().data)) return false;
  }
  design.half = half;
  return learn::varying_in(halves).any();
}

}  // namespace eccsim::crc
