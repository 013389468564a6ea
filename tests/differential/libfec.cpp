// Compares the Reed-Solomon reference with Phil Karn's libfec, on random codes and damaged words.
#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <numeric>

#include "reference/stream.hpp"
#include "support/rng.hpp"

extern "C" {
#include <fec.h>
}

namespace eccsim::stream {
namespace {

constexpr int kCodes = 300;
constexpr int kWordsOfCode = 40;
constexpr int kLongest = 600;

// libfec has the dual basis only for the code of CCSDS, which has functions of its own.
class Libfec {
public:
  explicit Libfec(const Code& code)
      : code_(code),
        codec_(init_rs_int(code.symbol, static_cast<int>(code.poly), code.first_root, code.spacing,
                           code.n - code.k, (1 << code.symbol) - 1 - code.n),
               free_rs_int) {}

  [[nodiscard]] Symbols encode(const Symbols& data) const {
    if (!code_.basis.empty()) {
      std::vector<unsigned char> word(code_.n);
      std::ranges::copy(data, word.begin());
      encode_rs_ccsds(word.data(), &word[code_.k], 0);
      return {word.begin(), word.end()};
    }
    std::vector<unsigned> word(code_.n);
    std::ranges::copy(data, word.begin());
    encode_rs_int(codec_.get(), word.data(), &word[code_.k]);
    return {word.begin(), word.end()};
  }

  // Beyond the radius, this may be any word.
  [[nodiscard]] Symbols decode(const Symbols& received, std::vector<int> erasures) const {
    const int count = static_cast<int>(erasures.size());
    erasures.resize(code_.n);  // it writes all the positions back
    if (!code_.basis.empty()) {
      std::vector<unsigned char> word(received.begin(), received.end());
      decode_rs_ccsds(word.data(), erasures.data(), count, 0);
      return {word.begin(), word.end()};
    }
    std::vector<unsigned> word(received.begin(), received.end());
    decode_rs_int(codec_.get(), word.data(), erasures.data(), count);
    return {word.begin(), word.end()};
  }

private:
  Code code_;
  std::unique_ptr<void, void (*)(void*)> codec_;
};

Code random_code(Rng& rng) {
  Code code{.symbol = rng.between(2, galois::kMostBits)};
  const int order = (1 << code.symbol) - 1;
  while (!galois::is_primitive(code.poly)) code.poly = bit(code.symbol) | rng.bits(code.symbol);
  code.n = rng.between(2, std::min(order, kLongest));
  code.k = code.n - rng.between(1, std::min(code.n - 1, 32));
  // libfec multiplies these as ints.
  code.first_root = rng.between(0, std::min(order - 1, 1000));
  do code.spacing = rng.between(1, std::min(order - 1, 1000));
  while (std::gcd(code.spacing, order) != 1);
  return code;
}

struct Tally {
  int corrected = 0;
  int other_codeword = 0;
  int refused = 0;
  int different = 0;
};

void compare_word(const Codec& ours, const Libfec& theirs, Rng& rng, Tally& tally) {
  const Code& code = ours.code();
  Symbols data(code.k);
  for (galois::Element& symbol : data) symbol = rng.bits(code.symbol);
  const Symbols sent = ours.encode(data);

  std::vector<int> places(code.n);
  std::iota(places.begin(), places.end(), 0);
  for (int i = 1; i < code.n; ++i) std::swap(places[i], places[rng.between(0, i)]);
  const int erased = rng.bits(1) == 0 ? 0 : rng.between(0, ours.roots());
  const int radius = (ours.roots() - erased) / 2;
  const int damaged = std::min(code.n, erased + std::max(0, radius + rng.between(-2, 2)));
  Symbols word = sent;
  for (int i = 0; i < damaged; ++i)
    word[places[i]] ^= rng.between(i < erased ? 0 : 1, (1 << code.symbol) - 1);
  const std::vector<int> erasures(places.begin(), places.begin() + erased);

  // Their result counts only if it is a codeword within the radius, which libfec does not check.
  const Symbols result = theirs.decode(word, erasures);
  const auto errors = std::count_if(places.begin() + erased, places.end(),
                                    [&](int index) { return result[index] != word[index]; });
  const bool is_near =
      errors <= radius && result == theirs.encode({result.begin(), result.begin() + code.k});
  const auto got = ours.decode(word, erasures);
  if (sent != theirs.encode(data) || got.has_value() != is_near ||
      (got && (got->codeword != result || got->errors != errors))) {
    fmt::print(
        "differs: RS({},{}), poly {:#x}, first root {}, spacing {}: {} errors, {} erasures\n",
        code.n, code.k, code.poly, code.first_root, code.spacing, damaged - erased, erased);
    ++tally.different;
  } else if (!got) {
    ++tally.refused;
  } else {
    ++(result == sent ? tally.corrected : tally.other_codeword);
  }
}

bool agrees_with_libfec() {
  Tally tally;
  for (std::size_t i = 0; i < kCodes; ++i) {
    Rng rng(1, i);
    const Code code = i < standards().size() ? standards()[i].code : random_code(rng);
    const Codec ours(code);
    const Libfec theirs(code);
    for (int word = 0; word < kWordsOfCode; ++word) compare_word(ours, theirs, rng, tally);
  }
  fmt::print("{} codes: {} words corrected, {} taken for another codeword, {} refused; {} differ\n",
             kCodes, tally.corrected, tally.other_codeword, tally.refused, tally.different);
  return tally.different == 0 &&
         std::min({tally.corrected, tally.other_codeword, tally.refused}) > 0;
}

}  // namespace
}  // namespace eccsim::stream

int main() { return eccsim::stream::agrees_with_libfec() ? 0 : 1; }
