#include "analysis/analysis.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <cmath>

#include "analysis/distance.hpp"
#include "support/bits.hpp"
#include "support/error.hpp"

namespace eccsim::analysis {
namespace {

using Spectrum = std::vector<mpz_class>;  // words by weight

Count counted_as(const mpz_class& number) { return {number.get_str()}; }

mpz_class choose(int n, int k) {
  mpz_class result;
  if (k >= 0 && k <= n) mpz_bin_uiui(result.get_mpz_t(), n, k);
  return result;
}

struct Enumerated {
  Spectrum spectrum;
  std::uint32_t lightest = 0;  // the rows whose sum is a lightest non-zero word
};

// Weighs every sum of `rows` rows at once. Bit i of a column is its bit in row i. The
// Walsh-Hadamard transform of the columns' histogram gives, for each sum, its zeros less its ones.
Enumerated enumerate(const std::vector<std::uint32_t>& columns, int rows) {
  std::vector<std::int16_t> balance(bit(rows));
  for (const std::uint32_t column : columns) ++balance[column];
  for (std::size_t step = 1; step < balance.size(); step *= 2) {
    for (std::size_t base = 0; base < balance.size(); base += 2 * step) {
      for (std::size_t i = base; i < base + step; ++i) {
        const std::int16_t low = balance[i];
        const std::int16_t high = balance[i + step];
        balance[i] = static_cast<std::int16_t>(low + high);
        balance[i + step] = static_cast<std::int16_t>(low - high);
      }
    }
  }
  const auto length = static_cast<int>(columns.size());
  std::vector<unsigned long> counts(columns.size() + 1);
  for (const std::int16_t value : balance) ++counts[(length - value) / 2];
  const auto lightest = std::max_element(balance.begin() + 1, balance.end()) - balance.begin();
  return {{counts.begin(), counts.end()}, static_cast<std::uint32_t>(lightest)};
}

// The MacWilliams identity, with the Krawtchouk polynomials by their recurrence.
Spectrum from_dual(const Spectrum& dual, int check_bits) {
  const int length = static_cast<int>(dual.size()) - 1;
  Spectrum spectrum(dual.size());
  for (int x = 0; x <= length; ++x) {
    if (dual[x] == 0) continue;
    mpz_class before = 0;
    mpz_class term = dual[x];
    for (int weight = 0; weight <= length; ++weight) {
      spectrum[weight] += term;
      before = ((length - 2 * x) * term - (length - weight + 1) * before) / (weight + 1);
      before.swap(term);
    }
  }
  for (mpz_class& count : spectrum) count >>= check_bits;
  return spectrum;
}

mpz_class power_of(int base, int exponent) {
  mpz_class result;
  mpz_ui_pow_ui(result.get_mpz_t(), base, exponent);
  return result;
}

// The balls around the codewords do not overlap, so the patterns in them can just be added up. From
// a codeword, some symbols are cleared, some zeros are set, and some others get another value.
std::vector<Fates> fates_of(const Spectrum& spectrum, int radius, int values) {
  const int length = static_cast<int>(spectrum.size()) - 1;
  Spectrum wrong(spectrum.size());
  for (int weight = 1; weight <= length; ++weight) {
    for (int cleared = 0; cleared <= std::min(radius, weight); ++cleared) {
      for (int set = 0; set <= std::min(radius - cleared, length - weight); ++set) {
        mpz_class changes = 1;
        for (int changed = 1; values > 2 && changed <= radius - cleared - set; ++changed)
          changes += choose(weight - cleared, changed) * power_of(values - 2, changed);
        wrong[weight - cleared + set] +=
            spectrum[weight] * (choose(weight, cleared) * choose(length - weight, set) *
                                power_of(values - 1, set) * changes);
      }
    }
  }
  std::vector<Fates> fates;
  for (int flips = 0; flips <= length; ++flips) {
    const mpz_class patterns = choose(length, flips) * power_of(values - 1, flips);
    const mpz_class corrected = flips <= radius ? patterns : 0;
    fates.push_back({counted_as(corrected), counted_as(patterns - corrected - wrong[flips]),
                     counted_as(wrong[flips])});
  }
  return fates;
}

// A Reed-Solomon code is maximum distance separable, and that alone fixes its weights.
Spectrum mds_spectrum(int length, int distance, int values) {
  Spectrum spectrum(length + 1);
  spectrum[0] = 1;
  for (int weight = distance; weight <= length; ++weight) {
    mpz_class sum = 0;
    for (int j = 0; j <= weight - distance; ++j)
      sum = sum * values + (j % 2 == 0 ? 1 : -1) * choose(weight - 1, j);
    spectrum[weight] = choose(length, weight) * (values - 1) * sum;
  }
  return spectrum;
}

Analysis summarize(const Spectrum& spectrum, int data_bits, std::optional<int> radius,
                   int values = 2) {
  Analysis analysis;
  analysis.length = static_cast<int>(spectrum.size()) - 1;
  analysis.data_bits = data_bits;
  for (int weight = 0; weight <= analysis.length; ++weight) {
    if (spectrum[weight] == 0) continue;
    analysis.weights[weight] = counted_as(spectrum[weight]);
    if (analysis.dmin == 0) analysis.dmin = weight;
  }
  if (radius) {
    analysis.radius = *radius;
    analysis.by_flips = fates_of(spectrum, *radius, values);
  }
  return analysis;
}

// A burst is x^i b(x), where b has both its end terms. It goes unseen if b = g q, and q then has
// both too.
std::map<int, Bursts> bursts_of(int length, int degree) {
  const auto with_both_ends = [](int terms) {
    return terms < 1 ? mpz_class(0) : mpz_class(mpz_class(1) << std::max(terms - 2, 0));
  };
  std::map<int, Bursts> bursts;
  for (int span = 1; span <= length; ++span) {
    const int places = length - span + 1;
    bursts[span] = {counted_as(places * with_both_ends(span)),
                    counted_as(places * with_both_ends(span - degree))};
  }
  return bursts;
}

// x^0, x^1, ... modulo the generator.
std::vector<std::uint64_t> powers_of_x(const std::string& generator, int count) {
  const int degree = static_cast<int>(generator.size()) - 1;
  const std::uint64_t low_terms = std::stoull(generator.substr(1), nullptr, 2);
  std::vector<std::uint64_t> powers = {1};
  while (static_cast<int>(powers.size()) < count) {
    const std::uint64_t last = powers.back();
    powers.push_back((last << 1 & low_bits(degree)) ^ (last >> (degree - 1) != 0 ? low_terms : 0));
  }
  return powers;
}

// Bit i of column j is bit j of row i.
std::vector<std::uint32_t> columns_of(std::span<const std::uint64_t> rows, int width) {
  std::vector<std::uint32_t> columns(width);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const int position : positions_of(rows[i])) columns.at(position) |= 1U << i;
  }
  return columns;
}

Analysis weigh_crc(const std::string& generator, int data_bits) {
  const int degree = static_cast<int>(generator.size()) - 1;
  const int length = data_bits + degree;
  const std::vector<std::uint64_t> powers = powers_of_x(generator, length);
  std::vector<std::uint64_t> rows(powers.begin() + degree,
                                  powers.end());  // the check bits of each data bit
  Analysis analysis;
  if (data_bits > kMostEnumerated) {
    analysis =
        summarize(from_dual(enumerate({powers.begin(), powers.end()}, degree).spectrum, degree),
                  data_bits, 0);
  } else {
    std::vector<Word> words;
    words.reserve(rows.size());
    for (int i = 0; i < data_bits; ++i) words.push_back(Word::unit(degree + i) | rows[i]);
    const linear::Code code(words, length);
    std::vector<std::uint32_t> columns = columns_of(rows, degree);
    for (int i = 0; i < data_bits; ++i) columns.push_back(1U << i);
    const Enumerated all = enumerate(columns, data_bits);
    analysis = summarize(all.spectrum, data_bits, 0);
    analysis.fooling = {code.encode(all.lightest), all.lightest};
  }
  analysis.bursts = bursts_of(length, degree);
  return analysis;
}

}  // namespace

Probabilities Analysis::on_bsc(long double p) const {
  Probabilities sum;
  const long double right = std::pow(1 - p, symbol_bits);
  const long double each_wrong = symbol_bits == 1
                                     ? p
                                     : -std::expm1(symbol_bits * std::log1p(-p)) /
                                           static_cast<long double>(low_bits(symbol_bits));
  for (int flips = 0; flips < static_cast<int>(by_flips.size()); ++flips) {
    const long double chance =
        std::pow(each_wrong, flips) * std::pow(right, length / symbol_bits - flips);
    sum.correct += by_flips[flips].corrected.value() * chance;
    sum.reject += by_flips[flips].rejected.value() * chance;
    sum.wrong += by_flips[flips].wrong.value() * chance;
  }
  return sum;
}

Analysis analyze_linear(const linear::Code& code, std::optional<int> radius, const Word& padding) {
  const std::vector<int> live = Word::ones(code.length()).without(padding).positions();
  const int data_bits = code.data_bits();
  const int check_bits = static_cast<int>(live.size()) - data_bits;
  if (code.collision()) throw Error("two payloads have the same codeword, so this is no code");
  if (std::min(data_bits, check_bits) > kMostEnumerated) {
    throw Error(
        "a code with {} bits of data and {} of check is past the limit: one of them may have at "
        "most {}",
        data_bits, check_bits, kMostEnumerated);
  }
  std::vector<std::uint32_t> columns(live.size());
  Word lightest;
  Spectrum spectrum;
  if (data_bits <= kMostEnumerated) {
    for (int i = 0; i < data_bits; ++i) {
      for (const int position : code.rows()[i].gather(live).positions())
        columns[position] |= 1U << i;
    }
    const Enumerated all = enumerate(columns, data_bits);
    spectrum = all.spectrum;
    lightest = code.encode(all.lightest) ^ code.offset();
  } else {
    Word checks;  // all but those of the padding
    for (const int position : live) checks |= code.columns()[position];
    for (std::size_t i = 0; i < live.size(); ++i)
      columns[i] =
          static_cast<std::uint32_t>(code.columns()[live[i]].gather(checks.positions()).narrow());
    spectrum =
        from_dual(enumerate(columns, std::max(check_bits, 1)).spectrum, std::max(check_bits, 1));
    if (radius) lightest = distance_of(code).lightest;
  }
  Analysis analysis = summarize(spectrum, data_bits, radius);
  if (!radius || !lightest.any()) return analysis;
  analysis.fooling = {lightest, code.data_of(lightest ^ code.offset())};
  // The decoder supplies the rest.
  for (int i = 0; i < *radius; ++i)
    analysis.fooling->flips.flip(analysis.fooling->flips.positions().at(0));
  return analysis;
}

Analysis analyze_stream(const stream::Codec& codec) {
  // A count must fit in a long double, and its digits in a report.
  constexpr int kMostBitsWeighed = 8192;
  constexpr int kMostErrorsWeighed = 32;
  const stream::Code& code = codec.code();
  const int length = code.n * code.symbol;
  const int data_bits = code.k * code.symbol;
  Analysis analysis;
  if (code.symbol == 1 && length <= kLongestCrcWord &&
      std::min(code.k, code.n - code.k) <= kMostEnumerated) {
    std::vector<Word> rows(code.k);
    for (int i = 0; i < code.k; ++i) {
      stream::Symbols data(code.k);
      data[code.k - 1 - i] = 1;
      const stream::Symbols word = codec.encode(data);
      for (int j = 0; j < code.n; ++j) {
        if (word[j] != 0) rows[i].flip(code.n - 1 - j);
      }
    }
    return analyze_linear({rows, length}, codec.t());
  }
  if (code.symbol > 1 && length <= kMostBitsWeighed && codec.t() <= kMostErrorsWeighed)
    analysis = summarize(mds_spectrum(code.n, codec.roots() + 1, 1 << code.symbol), data_bits,
                         codec.t(), 1 << code.symbol);
  analysis.length = length;
  analysis.data_bits = data_bits;
  analysis.radius = codec.t();
  analysis.dmin = codec.roots() + 1;
  analysis.symbol_bits = code.symbol;
  analysis.dmin_designed = code.symbol == 1;
  return analysis;
}

Analysis analyze_crc(const std::string& generator, int data_bits) {
  const int degree = static_cast<int>(generator.size()) - 1;
  const int length = data_bits + degree;
  if (generator.back() != '1')
    throw Error("the generator must end in 1; a factor x only adds a check bit that is always 0");
  if (degree > 64) throw Error("a CRC of {} bits is past the limit of 64", degree);
  const bool weighed = length <= kLongestCrcWord && std::min(degree, data_bits) <= kMostEnumerated;
  const CrcDistances distances =
      crc_distances(degree, std::stoull(generator.substr(1), nullptr, 2), data_bits, !weighed);
  Analysis analysis = weighed ? weigh_crc(generator, data_bits) : Analysis();
  analysis.length = length;
  analysis.data_bits = data_bits;
  analysis.distances = distances.ranges;
  if (!weighed) analysis.dmin = distances.ranges.back().least;
  if (distances.count) analysis.weights[analysis.dmin] = {std::to_string(*distances.count)};
  if (analysis.fooling) return analysis;
  Word flips;
  for (const int position : distances.pattern) flips.flip(position);
  analysis.fooling = {flips, flips >> degree};
  return analysis;
}

}  // namespace eccsim::analysis
