// A binary BCH code is the binary words of the Reed-Solomon code with the same roots, so one
// decoder serves both. Berlekamp-Massey, started from the erasures, gives a polynomial with a root
// for each wrong symbol; a search finds those roots, and Forney's formula gives the values.
#include "stream.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <stdexcept>

namespace eccsim::stream {
namespace {

using galois::Element;
using galois::Field;

// Index i has the coefficient of x^i.
using Polynomial = std::vector<Element>;

constexpr int kByte = 8;
constexpr std::size_t kBlock = 8;  // so many symbols are added at once

std::size_t in_blocks(std::size_t symbols) { return (symbols + kBlock - 1) / kBlock * kBlock; }

// In blocks of a fixed size, of which the compiler makes vector instructions.
void add_row(Element* __restrict sum, const Element* __restrict row, std::size_t size) {
  for (std::size_t block = 0; block < size; block += kBlock) {
    for (std::size_t i = 0; i < kBlock; ++i) sum[block + i] ^= row[block + i];
  }
}

void require(bool holds, const char* rule) {
  if (!holds) throw std::invalid_argument(rule);
}

// sum += factor * x^shift * term
void add_multiple(const Field& field, Polynomial& sum, const Polynomial& term, Element factor,
                  std::size_t shift) {
  sum.resize(std::max(sum.size(), term.size() + shift));
  for (std::size_t i = 0; i < term.size(); ++i) sum[i + shift] ^= field.multiply(term[i], factor);
}

// p * (1 + a x)
Polynomial with_factor(const Field& field, const Polynomial& p, Element a) {
  Polynomial product = p;
  add_multiple(field, product, p, a, 1);
  return product;
}

Element value_at(const Field& field, const Polynomial& p, Element x) {
  Element sum = 0;
  for (std::size_t i = p.size(); i-- > 0;) sum = field.multiply(sum, x) ^ p[i];
  return sum;
}

Element coefficient_of_product(const Field& field, const Polynomial& a, const Polynomial& b,
                               std::size_t power) {
  Element sum = 0;
  for (std::size_t i = 0; i <= power && i < a.size(); ++i)
    sum ^= field.multiply(a[i], b[power - i]);
  return sum;
}

// The shortest multiple of the erasures' locator that, as a shift register, makes the syndromes.
// Its size is one more than the length of that register.
Polynomial berlekamp_massey(const Field& field, const Polynomial& syndromes, Polynomial locator) {
  const std::size_t erasures = locator.size() - 1;
  std::size_t length = erasures;
  Polynomial before = locator;  // as it was until the length last grew
  Element its_discrepancy = 1;
  std::size_t age = 1;
  for (std::size_t step = erasures; step < syndromes.size(); ++step, ++age) {
    const Element discrepancy = coefficient_of_product(field, locator, syndromes, step);
    if (discrepancy == 0) continue;
    Polynomial next = locator;
    add_multiple(field, next, before, field.divide(discrepancy, its_discrepancy), age);
    if (2 * length <= step + erasures) {
      length = step + 1 + erasures - length;
      before = locator;
      its_discrepancy = discrepancy;
      age = 0;
    }
    locator = std::move(next);
  }
  locator.resize(length + 1);
  return locator;
}

}  // namespace

Symbols dual_basis(const Field& field, int power) {
  Symbols basis(field.bits());
  for (int i = 0; i < field.bits(); ++i) {
    for (std::int64_t j = 0; j < field.bits(); ++j)
      basis[i] =
          static_cast<Element>(2 * basis[i] + (field.trace(field.alpha_to(i + j * power)) ? 1 : 0));
  }
  return basis;
}

const std::vector<Standard>& standards() {
  static const std::vector<Standard> kStandards = {
      {"DVB", {204, 188, 8, 0x11D}},
      {"G.709", {255, 239, 8, 0x11D}},
      {"CCSDS-conventional", {255, 223, 8, 0x187, 112, 11}},
      {"CCSDS", {255, 223, 8, 0x187, 112, 11, dual_basis(Field(0x187), 117)}},
      {"KR4", {528, 514, 10, 0x409}},
      {"KP4", {544, 514, 10, 0x409}}};
  return kStandards;
}

Codec::Codec(Code code) : code_(std::move(code)), field_(code_.poly) {
  require(code_.symbol == 1 || code_.symbol == field_.bits(),
          "a symbol must be one bit, or an element of the field");
  require(code_.k > 0 && code_.k < code_.n, "k must be from 1 to n - 1");
  require(code_.spacing > 0 && code_.n <= field_.order() / std::gcd(code_.spacing, field_.order()),
          "n must not be more than the order of alpha^spacing");
  make_generator();
  make_basis();
  make_multiples();
}

Element Codec::root(std::int64_t power) const {
  return field_.alpha_to(power % field_.order() * code_.spacing);
}

// Read from its other end, a product of factors (1 + a x) is the product of the factors (x + a).
void Codec::make_generator() {
  const auto parity = static_cast<std::size_t>(code_.n - code_.k);
  std::set<Element> zeros;
  for (;; ++roots_) {
    // A binary polynomial that has a root has the square of that root too.
    std::set<Element> added;
    Element zero = root(std::int64_t{code_.first_root} + roots_);
    while (!zeros.contains(zero) && added.insert(zero).second && code_.symbol == 1)
      zero = field_.multiply(zero, zero);
    if (zeros.size() + added.size() > parity) break;
    zeros.merge(added);
  }
  require(zeros.size() == parity, "no binary generator with these roots has the degree n - k");
  generator_ = {1};
  for (const Element zero : zeros) generator_ = with_factor(field_, generator_, zero);
}

void Codec::make_basis() {
  require(code_.basis.empty() || std::ssize(code_.basis) == code_.symbol,
          "a basis must have a symbol for each bit");
  to_wire_ = {0};
  for (int bit = 0; bit < code_.symbol; ++bit) {
    const int image = code_.basis.empty() ? 1 << bit : code_.basis[bit];
    require(image < 1 << code_.symbol && std::ranges::count(to_wire_, image) == 0,
            "the symbols of a basis must fit its width, and be independent");
    for (int i = 0; i < 1 << bit; ++i)
      to_wire_.push_back(static_cast<Element>(to_wire_[i] ^ image));
  }
  from_wire_.resize(to_wire_.size());
  for (std::size_t i = 0; i < to_wire_.size(); ++i)
    from_wire_[to_wire_[i]] = static_cast<Element>(i);
}

Symbols Codec::from_wire(std::span<const Element> word, int size) const {
  require(std::ssize(word) == size, "data must have k symbols, and a word n");
  Symbols elements(word.begin(), word.end());
  for (Element& each : elements) {
    require(each < from_wire_.size(), "a symbol has more bits than the code's");
    each = from_wire_[each];
  }
  return elements;
}

void Codec::make_multiples() {
  const std::size_t row = in_blocks(code_.n - code_.k);
  for (const int shift : {0, kByte}) {
    Symbols& table = shift == 0 ? low_multiples_ : high_multiples_;
    const std::size_t bytes = std::size_t{1} << std::clamp(code_.symbol - shift, 0, kByte);
    table.resize(bytes * row);
    for (std::size_t byte = 1; byte < bytes; ++byte) {
      for (std::size_t i = 1; i < generator_.size(); ++i)
        table[byte * row + i - 1] =
            field_.multiply(generator_[i], static_cast<Element>(byte << shift));
    }
  }
}

void Codec::divide(Symbols& word) const {
  const std::size_t row = in_blocks(code_.n - code_.k);
  word.resize(code_.k + row);
  for (int i = 0; i < code_.k; ++i) {
    const std::size_t high = word[i] >> kByte;
    add_row(&word[i + 1], &low_multiples_[(word[i] - (high << kByte)) * row], row);
    if (high != 0) add_row(&word[i + 1], &high_multiples_[high * row], row);
  }
  word.resize(code_.n);
}

Symbols Codec::encode(std::span<const Element> data) const {
  Symbols word = from_wire(data, code_.k);
  divide(word);
  std::ranges::copy(data, word.begin());
  for (std::size_t i = data.size(); i < word.size(); ++i) word[i] = to_wire_[word[i]];
  return word;
}

// The generator is 0 at each root, so the remainder has the word's values there.
Symbols Codec::syndromes(std::span<const Element> word) const {
  Symbols remainder = from_wire(word, code_.n);
  divide(remainder);
  Symbols zeros(roots_);
  for (int j = 0; j < roots_; ++j) zeros[j] = root(std::int64_t{code_.first_root} + j);
  Symbols sums(roots_);
  for (const Element symbol : std::span(remainder).subspan(code_.k)) {
    for (int j = 0; j < roots_; ++j) sums[j] = field_.multiply(sums[j], zeros[j]) ^ symbol;
  }
  return sums;
}

// Chien's search: from one symbol to the next, term i of the locator is multiplied by root(i).
std::vector<int> Codec::places_of(const Symbols& locator) const {
  Symbols values(code_.n, locator[0]);
  const int order = field_.order();
  for (std::int64_t i = 1; i < std::ssize(locator); ++i) {
    if (locator[i] == 0) continue;
    const int step = field_.log(root(i));
    int log = field_.log(field_.multiply(locator[i], root(i * (1 - code_.n))));
    for (Element& value : values) {
      value ^= field_.from_log(log);
      log += log + step < order ? step : step - order;
    }
  }
  std::vector<int> places;
  for (int index = 0; index < code_.n; ++index) {
    if (values[index] == 0) places.push_back(index);
  }
  return places;
}

std::optional<Correction> Codec::decode(std::span<const Element> word,
                                        std::span<const int> erasures) const {
  const Polynomial sums = syndromes(word);
  const std::set<int> erased(erasures.begin(), erasures.end());
  require(erased.empty() || (*erased.begin() >= 0 && *erased.rbegin() < code_.n),
          "an erasure must lie in the word");
  if (std::ssize(erased) > roots_) return std::nullopt;

  Polynomial locator = {1};
  for (const int index : erased) locator = with_factor(field_, locator, root(code_.n - 1 - index));
  locator = berlekamp_massey(field_, sums, locator);
  const std::size_t wrong = locator.size() - 1;
  if (2 * wrong - erased.size() > sums.size()) return std::nullopt;

  const std::vector<int> places = places_of(locator);
  if (places.size() < wrong) return std::nullopt;

  Polynomial evaluator(wrong);
  Polynomial derivative(wrong);
  for (std::size_t i = 0; i < wrong; ++i) {
    evaluator[i] = coefficient_of_product(field_, locator, sums, i);
    if (i % 2 == 0) derivative[i] = locator[i + 1];
  }
  Correction result{{word.begin(), word.end()}};
  for (const int index : places) {
    const std::int64_t degree = code_.n - 1 - index;
    const Element x = root(-degree);
    const Element error = field_.multiply(
        root(degree * (1 - std::int64_t{code_.first_root})),
        field_.divide(value_at(field_, evaluator, x), value_at(field_, derivative, x)));
    if (error >= to_wire_.size()) return std::nullopt;  // the nearest word is not binary
    result.codeword[index] ^= to_wire_[error];
    result.errors += erased.contains(index) ? 0 : 1;
  }
  return result;
}

}  // namespace eccsim::stream
