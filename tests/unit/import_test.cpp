#include <utility>

#include "catch.hpp"
#include "import/verilog/filter.hpp"
#include "import/verilog/omissions.hpp"
#include "support/rng.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

std::string words_left_of(const std::string& text) {
  Remarks remarks;
  const std::string kept = without_simulator_only(text, {"chk"}, remarks);
  const Tokens token(kept);
  std::string words;
  for (std::size_t i = 0; i < token.size(); ++i) words.append(token[i]) += ' ';
  return replace_all(words, "assert final ( 1 ) else ; ", "@ ");
}

std::size_t kindnesses_in(const std::string& text) {
  Remarks remarks;
  Names types;
  find_simulation_mismatches(text, types, remarks);
  return remarks.size();
}

}  // namespace

TEST_CASE("an outline has each unit with what it needs", "[import]") {
  const auto items = outline(R"(// module no;
    module top import p::*; #(int W = f(1, 2), D = 3, localparam L = 4) (bus_if.sink b);
      parameter HIDDEN = 1; string s = "endmodule module no;";
      function automatic word_t g(); endfunction
      if (W) begin : named helper #(1) h(); end else other o [3:0] (`GONE);
    endmodule : top
    bind top watch w(.*);)");
  REQUIRE(items.size() == 4);
  CHECK(items[1].name == "top");
  CHECK(items[1].parameters == Names{"D", "W"});
  CHECK(items[1].scopes == Names{"p"});
  CHECK(items[1].instances == Names{"helper", "other"});
  CHECK(items[1].types.contains("bus_if"));
  CHECK(items[1].macros == Names{"GONE"});
  CHECK(items[3].kind == Item::Kind::bind);
  CHECK(items[3].instances == Names{"watch"});
}

TEST_CASE("an assertion goes whole, and takes nothing else with it", "[import]") {
  CHECK(words_left_of("a: assert property (p) begin x; end : b else if (c) y; else z; k;") ==
        "a : @ k ; ");
  CHECK(words_left_of("if (c) assert property (p); else k;") == "if ( c ) @ else k ; ");
  CHECK(words_left_of("if (c) cover property (p) x; else k;") == "if ( c ) @ else k ; ");
  CHECK(words_left_of("case (s) ONE: assume property (p); endcase") ==
        "case ( s ) ONE : @ endcase ");
  CHECK(words_left_of("chk c (a, b); default clocking @(c); endclocking k;") == "@ k ; ");
  CHECK(words_left_of("assert (a) else $error;") == "assert ( a ) else $error ; ");
}

TEST_CASE("only what Verilator is kind to gets a remark", "[import]") {
  CHECK(kindnesses_in("module m; bit [1:0] a, b; always @(c) if (d) b[0] <= 1;") == 1);
  CHECK(kindnesses_in("module m; typedef enum {A} s_t; s_t s; always @(c) s <= A;") == 1);
  CHECK(kindnesses_in("module m; typedef enum logic {A} s_t; s_t s; always @(c) s <= A;") == 0);
  CHECK(kindnesses_in("module m; int i; always @(c) for (i = 0; i <= 3; i++) q[i] <= 1;") == 0);
  CHECK(kindnesses_in("module m; function f(input a); logic x = 0; endfunction") == 1);
  CHECK(kindnesses_in("module m; function automatic f(); logic x = 0; endfunction") == 0);
  CHECK(kindnesses_in("module m; function f(); for (int i = 0; i < 2; i++) x = 1; endfunction") ==
        0);
}

TEST_CASE("a Big5 character that ends in a backslash swallows nothing", "[import]") {
  const TempDir folder;
  write_file(folder.path() / "a.v", "a // \xA5\\\nb \"\xA5\\\" c");
  CHECK(read_source(folder.path() / "a.v") == "a // ??\nb \"??\" c");
  CHECK(unmarked(marked("Zo\xC3\xAB's @20 \"%d\"")) == "Zo\xC3\xAB's @20 \"%d\"");
}

TEST_CASE("any text can be outlined and cleaned", "[import]") {
  const auto pieces = split(
      "module |endmodule |package |class |bind |\"|\\|\n|/*|*/|//|top |::|:|#|(|)|[|`|let |else |"
      "assert property |property |;|begin |end |$dumpvars|bit |function |default |clocking |@",
      '|');
  for (std::uint64_t trial = 0; trial < 3000; ++trial) {
    Rng rng(5, trial);
    std::string text;
    for (int i = rng.between(0, 24); i > 0; --i) text += pieces.at(rng.below(pieces.size()));
    INFO(text);
    std::size_t covered = 0;
    for (const Item& item : outline(text)) {
      REQUIRE((item.span.begin <= item.span.end && item.span.end <= text.size()));
      if (item.kind != Item::Kind::bind)
        REQUIRE(std::exchange(covered, item.span.end) == item.span.begin);
    }
    REQUIRE(covered == text.size());
    Remarks remarks;
    REQUIRE(std::ranges::count(without_simulator_only(text, {}, remarks), '\n') ==
            std::ranges::count(text, '\n'));
    REQUIRE(kindnesses_in(text) <= 2);
  }
}

}  // namespace eccsim::rtl
