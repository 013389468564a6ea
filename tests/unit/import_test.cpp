#include <fmt/ranges.h>

#include <algorithm>

#include "catch.hpp"
#include "check/rng.hpp"
#include "import/staging.hpp"

namespace eccsim::rtl {
namespace {

// The names of the files that `top` needs, in the order in which they would be compiled.
std::string order_for(const std::map<std::string, std::string>& files,
                      std::vector<std::string> defines = {}) {
  const TempDir folder;
  for (const auto& [name, text] : files) write_file(folder.path() / name, text);
  const Library library(collect_sources({{folder.path().string()}, {}, std::move(defines), {}}));
  const auto staging = stage(library, "top");
  std::vector<std::string> names;
  for (const std::string& name : staging ? staging->compile_order : names) {
    names.push_back(fs::path(staging->with_original_paths(name)).filename().string());
  }
  return fmt::format("{}", fmt::join(names, " "));
}

}  // namespace

TEST_CASE("packages come before their users, and nothing else comes at all", "[import]") {
  CHECK(order_for({{"a.sv", "module top; import p::*; helper #(1) h(); logic other; endmodule"},
                   {"b.sv", "package p; import q::*; endpackage"},
                   {"c.sv", "package q; endpackage"},
                   {"d.sv", "module helper; endmodule : helper"},
                   {"e.sv", "module other; top t(); endmodule"}}) == "c.sv b.sv a.sv d.sv");
}

TEST_CASE("comments, strings and dead branches define nothing", "[import]") {
  const std::map<std::string, std::string> files = {
      {"a.sv", "`ifndef OLD\nmodule top; endmodule\n`endif"},
      {"b.sv",
       "// module top;\n/* module top; */ module x; string s = \"endmodule module top;\"; "
       "endmodule"},
      {"c.sv", "`ifdef OLD\nmodule top; endmodule\n`endif"}};
  CHECK(order_for(files) == "a.sv");
  CHECK(order_for(files, {"OLD"}) == "c.sv");
}

TEST_CASE("a file of macros goes first, but a testbench's macros stay out", "[import]") {
  CHECK(order_for({{"a.sv", "module top; logic [`W:0] x;\n`ifdef SIM\n`endif\nendmodule"},
                   {"tb.sv", "`define SIM\nmodule tb; endmodule"},
                   {"z.sv", "`define W 3\n"}}) == "z.sv a.sv");
}

TEST_CASE("a second definition is refused only if it is needed", "[import]") {
  std::map<std::string, std::string> files = {
      {"a.sv", "module top; endmodule module tb; endmodule"}, {"b.sv", "module tb; endmodule"}};
  CHECK(order_for(files) == "a.sv");
  files["c.sv"] = "\nmodule top; endmodule";
  CHECK_REFUSED(order_for(files), "c.sv:2");
}

TEST_CASE("a Big5 character that ends in a backslash swallows nothing", "[import]") {
  CHECK(strip_comments("a // \xA5\\\nb \"\xA5\\\" c") == "a      \nb \"??\" c");
  CHECK(strip_comments("`define A // why \\\n 1") == "`define A        \\\n 1");
}

TEST_CASE("the scanner takes any text", "[import]") {
  constexpr std::array kPieces = {"module ",
                                  "endmodule ",
                                  "package ",
                                  "`define ",
                                  "`ifdef ",
                                  "`else ",
                                  "`endif ",
                                  "`include ",
                                  "\"",
                                  "\\",
                                  "\n",
                                  "/*",
                                  "*/",
                                  "//",
                                  "top ",
                                  "::",
                                  ":",
                                  "#",
                                  "(",
                                  "`",
                                  "\xA5",
                                  "$readmemh",
                                  "assert property ",
                                  "property ",
                                  ";",
                                  "end ",
                                  "$dumpvars"};
  for (std::uint64_t trial = 0; trial < 2000; ++trial) {
    Rng rng(5, trial);
    std::string text;
    for (int i = rng.between(0, 24); i > 0; --i) text += kPieces.at(rng.below(kPieces.size()));
    const std::string stripped = strip_comments(text);
    REQUIRE(std::ranges::count(stripped, '\n') == std::ranges::count(text, '\n'));
    const Scan found = scan(stripped, [](const std::string&) { return std::nullopt; });
    for (const Span& span : found.directives)
      REQUIRE((span.begin < span.end && span.end <= text.size()));
    for (const Unit& unit : found.units)
      REQUIRE((unit.span.begin < unit.span.end && unit.span.end <= text.size()));
  }
}

}  // namespace eccsim::rtl
