#include "reference/stream.hpp"

#include <fmt/ranges.h>

#include <map>
#include <numeric>

#include "catch.hpp"
#include "support/rng.hpp"

namespace eccsim::stream {
namespace {

// The message of the published answers: 0, 1, 2 and so on.
Symbols counting_message(const Code& code) {
  Symbols data(code.k);
  std::iota(data.begin(), data.end(), 0);
  return data;
}

Symbols symbols_of(std::uint64_t number, int count, int bits) {
  Symbols symbols(count);
  for (int i = 0; i < count; ++i) symbols[i] = number >> (bits * i) & low_bits(bits);
  return symbols;
}

// What decode() must give, by a search of all codewords.
std::optional<Correction> nearest_codeword(const std::vector<Symbols>& codewords, int roots,
                                           const Symbols& word, const std::vector<int>& erasures) {
  for (const Symbols& codeword : codewords) {
    int errors = 0;
    for (int i = 0; i < std::ssize(word); ++i)
      errors += codeword[i] != word[i] && std::ranges::count(erasures, i) == 0 ? 1 : 0;
    if (2 * errors + std::ssize(erasures) <= roots) return Correction{codeword, errors};
  }
  return std::nullopt;
}

}  // namespace

TEST_CASE("the primitive polynomials are as many as Euler's totient says", "[stream]") {
  // OEIS A011260, for the degrees 2 to 10.
  std::vector<int> counts(9);
  for (std::uint32_t poly = 0; poly < 2048; ++poly) {
    if (galois::is_primitive(poly)) ++counts.at(std::bit_width(poly) - 3);
  }
  CHECK(counts == std::vector{1, 2, 2, 6, 6, 18, 16, 48, 60});
  CHECK_THROWS_AS(galois::Field(0x11B), std::invalid_argument);  // irreducible, but x has order 51
  CHECK_THROWS_AS(galois::Field(0x20009), std::invalid_argument);
}

TEST_CASE("a field multiplies as polynomials do", "[stream]") {
  for (const std::uint32_t poly : {0x7U, 0x13U, 0x187U, 0x409U, 0x1100BU}) {
    const galois::Field field(poly);
    Rng rng(poly, 0);
    for (int trial = 0; trial < 500; ++trial) {
      const auto a = static_cast<galois::Element>(rng.bits(field.bits()));
      const auto b = static_cast<galois::Element>(rng.between(1, field.order()));
      std::uint32_t product = 0;
      for (int i = field.bits() - 1; i >= 0; --i)
        product = product << 1 ^ (product >> (field.bits() - 1)) * poly ^ (b >> i & 1U) * a;
      REQUIRE(field.multiply(a, b) == product);
      REQUIRE(field.divide(field.multiply(a, b), b) == a);
      REQUIRE(field.multiply(b, field.alpha_to(-field.log(b))) == 1);
    }
  }
}

TEST_CASE("the standard codes give the parity of reedsolo 1.7.0", "[stream]") {
  std::map<std::string_view, std::string> found;
  for (const auto& [name, code] : standards()) {
    const Symbols word = Codec(code).encode(counting_message(code));
    CHECK(Symbols(word.begin(), word.begin() + code.k) == counting_message(code));
    for (int i = code.k; i < code.n; ++i)
      found[name] += fmt::format("{:0{}x}", word[i], (code.symbol + 3) / 4);
  }
  CHECK(found == decltype(found){
                     {"DVB", "311d78d6c860f878b7189f1a54961d5f"},
                     {"G.709", "3d4a1daccc4a4caa43488e7b4f6559c4"},
                     {"CCSDS-conventional",
                      "2fbd4fb4748494b9acd554627212eeb3ebed41191de1d36320ea49290b25abcf"},
                     {"CCSDS", "4ffb92dd557ec67f27fb8982cf58f8fd028ad117fcef6b2793d0418826578651"},
                     {"KR4", "03236417c1183491b33f736b1b129b060337111039"},
                     {"KP4",
                      "04c25600d2281bc3240a62b218d31604400230f37e02120814d29025b26903c3b21f927825e2"
                      "e500a2532ee3db"}});
  CHECK(dual_basis(galois::Field(0x187), 117) ==
        Symbols{0x7B, 0xAF, 0x99, 0xFA, 0x86, 0xEC, 0xEF, 0x8D});
}

TEST_CASE("binary BCH codes have their published generators", "[stream]") {
  const auto is = [](const Code& code, int t, const std::string& generator) {
    const Codec codec(code);
    std::string digits;
    for (const char digit : generator)
      digits += fmt::format("{:04b}", std::stoi(std::string(1, digit), nullptr, 16));
    CHECK(fmt::format("{}", fmt::join(codec.generator(), "")) == digits.substr(digits.find('1')));
    CHECK(codec.t() == t);
  };
  is({15, 11, 1, 0x13, 1}, 1, "13");
  is({15, 7, 1, 0x13, 1}, 2, "1d1");
  is({15, 5, 1, 0x13, 1}, 3, "537");
  is({31, 21, 1, 0x25, 1}, 2, "769");
  is({31, 11, 1, 0x25, 1}, 5, "1626d5");  // the roots for t = 4 bring those for 5
  is({4200, 4096, 1, 0x201B, 1}, 8, "115f914e07b0c138741c5c4fb23");
}

TEST_CASE("decoding agrees with a search of all codewords", "[stream]") {
  const std::vector<Code> codes = {
      {7, 3, 3, 0xB, 1},   {7, 2, 3, 0xD, 5, 3},   {6, 3, 3, 0xB, 0, 1, {3, 6, 7}},
      {3, 2, 2, 0x7},      {5, 2, 4, 0x13, -2, 3}, {15, 7, 1, 0x13, 1},
      {15, 6, 1, 0x13, 0}, {13, 3, 1, 0x19, 1},    {17, 9, 1, 0x11D, 1, 15}};
  for (const Code& code : codes) {
    const Codec codec(code);
    std::vector<Symbols> codewords(std::size_t{1} << (code.k * code.symbol));
    for (std::size_t i = 0; i < codewords.size(); ++i)
      codewords[i] = codec.encode(symbols_of(i, code.k, code.symbol));
    std::map<bool, int> decoded;
    for (int trial = 0; trial < 400; ++trial) {
      Rng rng(code.poly, trial);
      Symbols word = codewords[rng.below(codewords.size())];
      for (int i = rng.between(0, code.n); i > 0; --i)
        word[rng.below(code.n)] = rng.bits(code.symbol);
      const std::uint64_t erased = rng.pattern(code.n, rng.between(0, codec.roots() + 1));
      std::vector<int> erasures;
      for (int i = 0; i < code.n; ++i) {
        if ((erased >> i & 1) != 0) erasures.push_back(i);
      }
      const auto expected = nearest_codeword(codewords, codec.roots(), word, erasures);
      const auto got = codec.decode(word, erasures);
      CAPTURE(code.n, code.k, word, erasures);
      REQUIRE(got.has_value() == expected.has_value());
      ++decoded[got.has_value()];
      if (!got || !expected) continue;
      REQUIRE(got->codeword == expected->codeword);
      REQUIRE(got->errors == expected->errors);
    }
    CHECK(std::min(decoded[false], decoded[true]) > 50);
  }
}

TEST_CASE("long codes correct t errors, those at both ends among them", "[stream]") {
  for (const Code& code : {Code{4200, 4096, 1, 0x201B, 1}, Code{65535, 65503, 1, 0x1100B, 1},
                           Code{4095, 4075, 16, 0x1100B, 65534, 65534}}) {
    const Codec codec(code);
    const Symbols sent = codec.encode(Symbols(code.k, 1));
    CHECK(codec.syndromes(sent) == Symbols(codec.roots()));
    Symbols word = sent;
    for (int i = 0; i < codec.t(); ++i)
      word[(code.n - 1) * i / (codec.t() - 1)] ^= low_bits(code.symbol);
    const Correction got = codec.decode(word).value_or(Correction());
    CHECK(got.codeword == sent);
    CHECK(got.errors == codec.t());
  }
}

TEST_CASE("what is no code, or no word of it, is refused with the reason", "[stream]") {
  CHECK_THROWS_WITH(Codec({15, 11, 3, 0x13}),
                    "a symbol must be one bit, or an element of the field");
  CHECK_THROWS_WITH(Codec({15, 15, 4, 0x13}), "k must be from 1 to n - 1");
  for (const Code& code :
       {Code{16, 11, 4, 0x13}, Code{6, 4, 4, 0x13, 0, 3}, Code{6, 4, 4, 0x13, 0, 0}})
    CHECK_THROWS_WITH(Codec(code), "n must not be more than the order of alpha^spacing");
  CHECK_THROWS_WITH(Codec({15, 8, 1, 0x13, 1}),
                    "no binary generator with these roots has the degree n - k");
  for (const Symbols& basis : {Symbols{1, 2}, Symbols{1, 2, 3}, Symbols{1, 2, 8}})
    CHECK_THROWS_AS(Codec({7, 3, 3, 0xB, 0, 1, basis}), std::invalid_argument);
  const Codec codec({7, 3, 3, 0xB});
  CHECK_THROWS_WITH(codec.encode(Symbols(4)), "data must have k symbols, and a word n");
  CHECK_THROWS_WITH(codec.decode(Symbols(7, 8)), "a symbol has more bits than the code's");
  for (const int index : {-1, 7})
    CHECK_THROWS_WITH(codec.decode(Symbols(7), std::vector{index}),
                      "an erasure must lie in the word");
  CHECK(codec.decode(Symbols(7), std::vector(5, 0)).has_value());
}

}  // namespace eccsim::stream
