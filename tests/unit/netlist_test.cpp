#include <set>

#include "catch.hpp"
#include "import/netlist/blif.hpp"
#include "import/netlist/synthesis.hpp"
#include "support/error.hpp"

namespace eccsim::rtl {
namespace {

using Causes = std::set<std::string>;

// `body` starts at line 2 of d.sv.
dut::Netlist netlist_of(const std::string& body, bool slang, const Parameters& parameters = {}) {
  static const Yosys kFound = find_yosys();
  static const TempDir kCache;
  setenv("ECCSIM_CACHE_DIR", kCache.path().c_str(), 1);
  Yosys yosys = kFound;
  yosys.has_slang = slang;
  SynthesisInput input;
  input.staging.module = "m";
  input.staging.parameters = parameters;
  input.staging.files = {{"0.sv",
                          "`line 1 \"d.sv\" 0\n"
                          "module m #(parameter P = 0) (input [3:0] a, output logic y);\n" +
                              body + "\nendmodule\n"}};
  return synthesize(yosys, input, {"m", {{"a", 4}}, {{"y"}}, {}}, Seconds{600});
}

Causes causes_in(const std::string& body, bool slang = true, const Parameters& parameters = {}) {
  Causes causes;
  for (const auto& [net, cause] : netlist_of(body, slang, parameters).unknowns)
    causes.insert(cause);
  return causes;
}

std::string settled(const std::string& value) {
  std::vector<std::string> options = {"-GP=1", "-pvalue+P=" + value, "-GOTHER=?"};
  return take_parameters(options, Names{"P"}).at("P");
}

}  // namespace

TEST_CASE("a parameter gets one value in one spelling", "[netlist]") {
  for (const auto& [given, literal] : Parameters{{"016", "14"},
                                                 {"0x10", "16"},
                                                 {"0x1E", "30"},
                                                 {"1_000", "1000"},
                                                 {"-2", "32'shfffffffe"},
                                                 {"0x82F63B78", "32'sh82f63b78"},
                                                 {"0xEDB88320", "32'hedb88320"},
                                                 {"8'HF_F", "8'hff"},
                                                 {"'b11", "32'b11"},
                                                 {".5", "5.00000000000000000e-01"},
                                                 {"\"A b\"", "\"A b\""}})
    CHECK(settled(given) == literal);
  for (const char* given : {"'1", R"("a\n")"}) CHECK(is_left_to_verilator(given));
  for (const char* given : {"", "0x104C11DB7", "1+1", "NAME", "inf"})
    CHECK_THROWS_AS(settled(given), Error);
}

TEST_CASE("each free net has its cause and its line", "[netlist]") {
  for (const bool slang : {true, false}) {
    CAPTURE(slang);
    CHECK(causes_in("assign y = a[a[2:0]];", slang) ==
          Causes{"an index out of range in `a[a[2:0]]` at d.sv:2"});
    CHECK(causes_in("\nassign y = a[0] / a[1];", slang) ==
          Causes{"a division by 0 in `a[0] / a[1]` at d.sv:3"});
    CHECK(causes_in("wire blank = 0;\nassign blank = a[0], y = blank;", slang) ==
          Causes{"blank has two drivers at d.sv:2"});
    CHECK(causes_in("wire open;\nassign y = open;", slang) ==
          Causes{"open has no driver at d.sv:2"});
    CHECK(causes_in("tri0 [1:0] low, open;\nassign y = open[1];", slang).empty());
    CHECK(causes_in("assign y = P < 0 ? a[0] : 1'bx;", slang, {{"P", settled("-1")}}).empty());
  }
  CHECK(causes_in("assign y = a[4] ^ a[0];") ==
        Causes{"an index out of range in `a[4] ^ a[0]` at d.sv:2"});
  CHECK(causes_in("always_latch if (a[0]) y = a[1];").contains("y is held by a latch at d.sv:2"));
  CHECK(causes_in("always_comb if (a[0]) y = a[1];") ==
        Causes{"y depends on its own value at d.sv:1"});
}

TEST_CASE("a register keeps its name", "[netlist]") {
  const auto netlist = netlist_of(
      "logic [1:0] sum; always_ff @(posedge a[0]) sum <= a[2:1]; assign y = ^sum;", true);
  Causes names;
  for (const auto& flop : netlist.registers) names.insert(flop.name);
  CHECK(names == Causes{"sum[0]", "sum[1]"});
}

TEST_CASE("Yosys's own reader gets nothing that it would misread", "[netlist]") {
  CHECK_REFUSED(netlist_of("reg t [0:1][0:2];\nassign y = t[0][a];", false),
                "d.sv:2: its Verilog reader is not trusted with an array of arrays");
  CHECK_REFUSED(netlist_of("wire t [0:1]; assign t[0] = 0, t[1] = 0;\nassign y = t[a];", false),
                "d.sv:3: its Verilog reader is not trusted with a variable index of t");
  CHECK_REFUSED(netlist_of("reg p, q; initial begin p = 1; q = p; end assign y = q;", false),
                "an initial block that reads");
  CHECK_REFUSED(netlist_of("assign y = $anyconst;", false), "no gate or register: $anyconst");
}

TEST_CASE("BLIF that is no plain logic is refused", "[netlist]") {
  const dut::Module module{"m", {{"a"}}, {{"q"}}, {}};
  const std::string ports = ".inputs a\n.outputs q\n";
  CHECK(read_blif(ports + ".names a q\n0 1\n", module).gates.at(0).table == 0b01);
  for (const char* body : {".names a q\n1 1\n.names q\n", ".subckt $tribuf A=a Y=q\n"})
    CHECK_THROWS_AS(read_blif(ports + body, module), Error);
}

}  // namespace eccsim::rtl
