#include "catch.hpp"
#include "import/index/constants.hpp"
#include "import/index/nearness.hpp"
#include "support/rng.hpp"

namespace eccsim::rtl {
namespace {

std::string constant_in(const Scope& scope, const std::string& name) {
  const Lookup lookup = [&](const std::string& each) {
    return scope.constants.contains(each) ? evaluate(scope.constants.at(each), lookup)
                                          : std::nullopt;
  };
  const auto value = lookup(name);
  return value ? value->literal : "unknown";
}

std::string verilog_value(const std::string& text) {
  return constant_in(
      verilog_scopes("package p; localparam W = 8, X = " + text + "; endpackage")["p"], "X");
}

std::string vhdl_value(const std::string& text) {
  return constant_in(
      vhdl_scopes("package p is type t is (a, b); constant W : natural := 8; constant X : t := " +
                  text + "; end;")["p"],
      "x");
}

}  // namespace

TEST_CASE("a constant has the value that the language gives it, or none", "[index]") {
  const std::vector<std::pair<std::string, std::string>> verilog = {
      {"W + 2 * 3 - 1", "13"},
      {"1 << W - 6", "4"},
      {"2 ** W / 3 % 7", "1"},
      {"$clog2(W + 1) + $clog2(1)", "4"},
      {"W >= 8 && !(W == 9) ? -1 : 5", "-1"},
      {"32'h04C1_1DB7", "32'h04C11DB7"},
      {"{2'b10, {W{1'b1}}, 2'd1}", "12'hBFD"},
      {"\"RAM\"", "\"RAM\""},
      {"W / 0", "unknown"},
      {"2 ** 40", "unknown"},
      {"4'hFF", "unknown"},
      {"4'bxx01", "unknown"},
      {"4'shF", "unknown"},
      {"4'd12 + 4'd12", "unknown"},
      {"1.5", "unknown"},
      {"~W", "unknown"},
      {"f(W)", "unknown"},
      {"{W, 1'b0}", "unknown"}};
  for (const auto& [text, value] : verilog) {
    INFO(text);
    CHECK(verilog_value(text) == value);
  }
  const std::vector<std::pair<std::string, std::string>> vhdl = {
      {"2 ** W - 16#F#", "241"},
      {"W mod 3", "2"},
      {"X\"1021\"", "x\"1021\""},
      {"(others => '1')", "(others => '1')"},
      {"B", "b"},
      {"W /= 8 or W <= 7", "0"},
      {"log2(W)", "unknown"},
      {"-W mod 3", "unknown"}};
  for (const auto& [text, value] : vhdl) {
    INFO(text);
    CHECK(vhdl_value(text) == value);
  }
}

TEST_CASE("an instance has its values and the conditions around it", "[index]") {
  const Scope scope = verilog_scopes(R"(
    module top #(parameter int N = 2, M = N + 1, localparam L = 3) (input a);
      enc #(.W(N), .UNSET()) first (a);
      if (N > 1) begin : wide enc #(4, {2{1'b1}}) second (a); end
      else if (M) enc third (a);
      defparam third.W = 5;
    endmodule)")["top"];
  CHECK(scope.parameters == std::vector<std::string>{"N", "M"});
  REQUIRE(scope.instances.size() == 3);
  CHECK(scope.instances[0].actuals == decltype(Scope::Instance::actuals){{"W", {"N"}}});
  CHECK(scope.instances[0].conditions.empty());
  CHECK(scope.instances[1].actuals.size() == 2);
  CHECK(scope.instances[2].actuals == decltype(Scope::Instance::actuals){{"W", {"5"}}});
  CHECK(scope.instances[2].conditions == std::vector{negated({"N", ">", "1"}), Expression{"M"}});
}

TEST_CASE("any text has scopes, and its expressions have values or none", "[index]") {
  const std::vector<std::string> words = {
      "module", "m",  "#",    "(",         ")",        "parameter", "defparam", "=",       ",",
      ";",      "if", "else", "{",         "}",        "'",         "8",        "`define", "\n",
      "entity", "is", "map",  "generic",   "generate", "constant",  ":",        ":=",      ".",
      "end",    "\"", "[",    "endmodule", "?",        "::",        "type",     "-",       "port"};
  Rng rng(1, 0);
  std::size_t constants = 0;
  for (int round = 0; round < 2000; ++round) {
    std::string text = round % 2 == 0 ? "module m " : "entity m is ";
    for (int i = 0; i < 30; ++i) text += words[rng.below(words.size())] + ' ';
    for (const auto& [name, scope] : round % 2 == 0 ? verilog_scopes(text) : vhdl_scopes(text)) {
      for (const auto& [constant, expression] : scope.constants) {
        std::ignore = evaluate(expression, [](const std::string&) { return std::nullopt; });
        ++constants;
      }
    }
  }
  CHECK(constants > 100);
}

TEST_CASE("the nearest files share the most folders", "[index]") {
  using Paths = std::vector<fs::path>;
  const Paths files = {"a/b/x.v", "a/c/x.v", "a/c/d/x.v", "e/x.v"};
  CHECK(nearest_to("a/c/top.v", files) == Paths{"a/c/x.v"});
  CHECK(nearest_to("a/c/d/f/top.v", files) == Paths{"a/c/d/x.v"});
  CHECK(nearest_to("a/g/top.v", files) == Paths{"a/b/x.v", "a/c/x.v", "a/c/d/x.v"});
  CHECK(nearest_to("/top.v", files) == files);
}

}  // namespace eccsim::rtl
