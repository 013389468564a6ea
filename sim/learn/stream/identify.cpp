// Each tap of a Reed-Solomon encoder is a linear map on a symbol's bits. The field and the basis
// are those in which all the maps are multiplications. That gives the generator, whose roots must
// then be successive powers of one element.
#include "learn/stream/identify.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "protocol/stream.hpp"

namespace eccsim::stream {
namespace {

using galois::Element;
using galois::Field;

Element image_of(const Symbols& columns, Element x) {
  Element sum = 0;
  for (std::size_t i = 0; i < columns.size(); ++i) sum ^= (x >> i & 1) != 0 ? columns[i] : 0;
  return sum;
}

Symbols tap_at(const Taps& taps, std::size_t j) {
  Symbols columns;
  for (const Symbols& parity : taps) columns.push_back(parity[j]);
  return columns;
}

// By each sum of `columns`, the bits that choose it. Empty if they are not independent.
Symbols inverse_of(const Symbols& columns) {
  Symbols inverse(bit(static_cast<int>(columns.size())));
  for (std::size_t x = 1; x < inverse.size(); ++x) {
    const Element image = image_of(columns, static_cast<Element>(x));
    if (image == 0) return {};
    inverse[image] = static_cast<Element>(x);
  }
  return inverse;
}

// Highest degree first. Empty unless each tap multiplies in this field and basis.
Symbols generator_in(const Taps& taps, std::uint32_t poly, const Symbols& basis,
                     const Symbols& from_wire) {
  Symbols generator = {1};
  for (std::size_t j = 0; j < taps[0].size(); ++j) {
    const Symbols tap = tap_at(taps, j);
    std::uint32_t product = from_wire[image_of(tap, basis[0])];
    generator.push_back(static_cast<Element>(product));
    for (const Element power : basis) {
      if (product != from_wire[image_of(tap, power)]) return {};
      product = std::min(product << 1, product << 1 ^ poly);
    }
  }
  return galois::is_primitive(poly) ? generator : Symbols();
}

Element evaluated(const Field& field, const Symbols& polynomial, Element x) {
  Element sum = 0;
  for (const Element coefficient : polynomial) sum = field.multiply(sum, x) ^ coefficient;
  return sum;
}

// Some tap takes a symbol through a whole basis. It then acts as a root of its own minimal
// polynomial does in any field of that size, and that maps the field onto the symbols.
Symbols basis_for(const Taps& taps, const Field& field) {
  for (std::size_t j = 0; j < taps[0].size(); ++j) {
    Symbols orbit = {1};
    while (orbit.size() < taps.size()) orbit.push_back(image_of(tap_at(taps, j), orbit.back()));
    const Symbols coordinates = inverse_of(orbit);
    if (coordinates.empty()) continue;
    const Element low_terms = coordinates[image_of(tap_at(taps, j), orbit.back())];
    for (int log = 1; log < field.order(); ++log) {
      Symbols powers;
      for (std::int64_t i = 0; i < field.bits(); ++i) powers.push_back(field.alpha_to(log * i));
      if (image_of(powers, low_terms) != field.alpha_to(std::int64_t{log} * field.bits())) continue;
      const Symbols in_powers = inverse_of(powers);
      Symbols basis;
      for (int i = 0; !in_powers.empty() && i < field.bits(); ++i)
        basis.push_back(image_of(orbit, in_powers[bit(i)]));
      return basis;
    }
  }
  return {};
}

// With the least spacing that gives these roots.
Identified by_roots(const Symbols& generator, Code code) {
  const Field field(code.poly);
  const int order = field.order();
  std::set<int> logs;
  for (int log = 0; log < order; ++log) {
    if (evaluated(field, generator, field.alpha_to(log)) == 0) logs.insert(log);
  }
  const int count = code.n - code.k;
  Identified found{.is_near_miss = std::ranges::count(generator, 0) == 0};
  for (int spacing = 1; std::ssize(logs) == count && spacing <= order / 2; ++spacing) {
    for (const int start : logs) {
      int run = 1;
      while (run < count && logs.contains((start + run * spacing) % order)) ++run;
      if (run < count || order / std::gcd(spacing, order) <= count) continue;
      found.is_near_miss = false;
      code.spacing = spacing;
      for (code.first_root = 0; code.first_root < order; ++code.first_root) {
        if (std::int64_t{code.first_root} * spacing % order == start) return {code};
      }
    }
  }
  return found;
}

Identified identify_rs(const Taps& taps) {
  const auto bits = static_cast<int>(taps.size());
  Code code{static_cast<int>(taps[0].size()) + 1, 1, bits};
  Symbols plain;
  for (int i = 0; i < bits; ++i) plain.push_back(static_cast<Element>(bit(i)));
  std::vector<Symbols> bases = {plain};
  for (const Standard& standard : standards()) {
    if (std::ssize(standard.code.basis) == bits) bases.push_back(standard.code.basis);
  }
  bases.emplace_back(plain.rbegin(), plain.rend());
  for (const Symbols& basis : bases) {
    const Symbols from_wire = inverse_of(basis);
    code.basis = basis == plain ? Symbols() : basis;
    for (code.poly = bit(bits) + 1; code.poly < bit(bits + 1); code.poly += 2) {
      const Symbols generator = generator_in(taps, code.poly, basis, from_wire);
      if (!generator.empty()) return by_roots(generator, code);
    }
  }
  for (code.poly = bit(bits) + 1; !galois::is_primitive(code.poly);) code.poly += 2;
  code.basis = basis_for(taps, Field(code.poly));
  const Symbols generator = code.basis.empty()
                                ? Symbols()
                                : generator_in(taps, code.poly, code.basis, inverse_of(code.basis));
  return generator.empty() ? Identified() : by_roots(generator, code);
}

bool divides(std::uint32_t poly, const Symbols& generator) {
  std::uint32_t rest = 0;
  for (const Element coefficient : generator)
    rest = std::min(rest << 1 | coefficient, (rest << 1 | coefficient) ^ poly);
  return rest == 0;
}

// Of the codes with this generator, the one with the most roots in a row.
Identified identify_bch(const Symbols& taps, int k) {
  Symbols generator = taps;
  generator.insert(generator.begin(), 1);
  const auto degree = static_cast<int>(taps.size());
  Identified found;
  int most = 1;
  for (int bits = std::max<int>(2, std::bit_width(static_cast<unsigned>(k + degree)));
       bits <= std::min(degree, galois::kMostBits); ++bits) {
    for (std::uint32_t poly = bit(bits) + 1; poly < bit(bits + 1); poly += 2) {
      for (int first = 1; first >= 0 && divides(poly, generator) && galois::is_primitive(poly);
           --first) {
        try {
          const Codec codec({degree + 1, 1, 1, poly, first});
          if (codec.generator() != generator || codec.roots() <= most) continue;
          found.code = codec.code();
          most = codec.roots();
        } catch (const std::invalid_argument&) {
          continue;  // no such generator has this degree
        }
      }
    }
  }
  return found;
}

std::string letters_of(std::string_view name) {
  std::string letters;
  for (const unsigned char c : name) {
    if (std::isalnum(c) != 0) letters += static_cast<char>(std::tolower(c));
  }
  return letters;
}

}  // namespace

Identified identify(const Taps& taps, int k) {
  if (taps[0].size() < 2) return {};
  return taps.size() == 1 ? identify_bch(taps[0], k) : identify_rs(taps);
}

int longest_length(const Code& code) {
  const auto order = static_cast<int>(std::bit_floor(code.poly) - 1);
  return std::min(order / std::gcd(code.spacing, order), kLongestFrame / code.symbol);
}

std::optional<Code> with_length(Code code, int n) {
  code.k += n - code.n;
  code.n = n;
  return code.k > 0 && n <= longest_length(code) ? std::optional(code) : std::nullopt;
}

std::vector<std::uint32_t> primitive_polys(int degree) {
  std::vector<std::uint32_t> polys;
  for (std::uint32_t poly = bit(degree) + 1; poly < bit(degree + 1); poly += 2) {
    if (std::popcount(poly) % 2 == 1 && galois::is_primitive(poly)) polys.push_back(poly);
  }
  return polys;
}

std::optional<Code> bch_code(std::uint32_t poly, int n, int t) {
  const auto order = static_cast<int>(std::bit_floor(poly) - 1);
  std::set<int> logs;
  for (int first = 1; first < 2 * t; first += 2) {
    for (int log = first % order; logs.insert(log).second;) log = 2 * log % order;
  }
  const int k = n - static_cast<int>(logs.size());
  return k > 0 && n <= order ? std::optional(Code{n, k, 1, poly, 1}) : std::nullopt;
}

const Standard* standard_of(const Code& code) {
  const auto found = std::ranges::find(standards(), code, &Standard::code);
  return found == standards().end() ? nullptr : &*found;
}

const Standard* standard_named(std::string_view name) {
  const auto found = std::ranges::find(standards(), letters_of(name),
                                       [](const Standard& each) { return letters_of(each.name); });
  return found == standards().end() ? nullptr : &*found;
}

}  // namespace eccsim::stream
