
#include "catch.hpp"
#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/process.hpp"
#include "support/rng.hpp"
#include "support/text.hpp"

namespace eccsim {

TEST_CASE("hex is taken as people type it", "[support]") {
  for (const char* text :
       {"abcdef", "0xABCDEF", "0XabCDef", "24'hAB_CDEF", "'Habcdef", " 00ABCDEF "}) {
    CHECK(parse_hex(text, 24) == 0xABCDEF);
  }
  CHECK(parse_hex("FFFFFFFFFFFFFFFF", 64) == ~0ULL);
  CHECK_REFUSED(parse_hex("1000000", 24), "too wide");
  CHECK_REFUSED(parse_hex("8'h1FF", 24), "8 bits");
  CHECK_REFUSED(parse_hex("10000000000000000", 64), "too wide");
  for (const char* text : {"", "0x", "-1", "12 34", "xyz", "24'd5", "x'h1", "0'h0", "1.5"}) {
    CHECK_REFUSED(parse_hex(text, 24), "not a hex value");
  }
}

TEST_CASE("numbers are refused outside their range", "[support]") {
  CHECK(parse_count("010", "n", 0, 99) == 10);
  for (const char* text : {"-1", "100", "1e1", "", "99999999999999999999"}) {
    CHECK_REFUSED(parse_count(text, "n", 0, 99), "from 0 to 99");
  }
  CHECK_REFUSED(parse_real("nan", "p", 0, 1), "from 0 to 1");
}

TEST_CASE("patterns are ranked and stepped in one order", "[support]") {
  std::uint64_t pattern = 0b111;
  for (std::uint64_t rank = 0; rank + 1 < binomial(64, 3); ++rank) {
    REQUIRE(nth_pattern(3, rank) == pattern);
    const std::uint64_t next = next_pattern(pattern);
    REQUIRE((next > pattern && std::popcount(next) == 3));
    pattern = next;
  }
  CHECK(pattern == 0xE000000000000000);
  CHECK(nth_pattern(8, binomial(64, 8) - 1) == 0xFF00000000000000);
  CHECK(binomial(64, 32) == 1832624140942590534);
}

TEST_CASE("the generator is SplitMix64", "[support]") {
  Rng rng(1234567, 0);
  CHECK(rng.next() == 6457827717110365317ULL);
  CHECK(rng.next() == 3203168211198807973ULL);
}

TEST_CASE("text is decoded and made safe", "[support]") {
  using namespace std::string_literals;
  CHECK(decode_text("\xEF\xBB\xBFx\r\ny\rz") == "x\ny\nz");
  CHECK(decode_text("\xFF\xFEx\0\xE9\0"s) == "x\xC3\xA9");
  CHECK(decode_text("\0x\0y"s) == "xy");
  CHECK_REFUSED(decode_text("\xFF\xFEx\0y"s), "broken UTF-16LE");
  CHECK(printable("\x1B[2J\xFF\xC3\xA9") == "\xEF\xBF\xBD[2J\xEF\xBF\xBD\xC3\xA9");
}

TEST_CASE("a long line loses its middle, and says so", "[support]") {
  CHECK(abridged("12345678", 8) == "12345678");
  CHECK(abridged("123456789", 8) == "12[...]456789");
  CHECK(abridged("a\u00E9-----\u20ACwxyz", 8) == "a[...]wxyz");
  CHECK(abridged(std::string(20, '\x80'), 8) == "[...]");
}

TEST_CASE("a quoted command gives the shell the same words back", "[support]") {
  const std::vector<std::string> words = {"printf", "%s|", "a b", "it's", "$HOME", "", "*", "`id`"};
  CHECK(run_program({"sh", "-c", shell_line(words)}, {}, Seconds{60}).output ==
        "a b|it's|$HOME||*|`id`|");
}

TEST_CASE("a file is written whole or not at all", "[support]") {
  const TempDir folder;
  const fs::path file = folder.path() / "report";
  write_file(file, "old");
  CHECK_REFUSED(write_file(file,
                           [](std::ostream& out) {
                             out << "half";
                             throw Error("stopped");
                           }),
                "stopped");
  CHECK(read_bytes(file, kMebibyte) == "old");
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
  CHECK_REFUSED(read_bytes("/dev/zero", kMebibyte), "larger than the limit");
}

TEST_CASE("a log keeps its two ends", "[support]") {
  BoundedLog log(2);
  log.append("abc");
  log.append("defg");
  CHECK(log.text() == "ab\n[3 bytes left out]\nfg");
}

}  // namespace eccsim
