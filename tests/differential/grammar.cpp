// A design is a list of signals, each defined from the input and those before it.
#include "grammar.hpp"

#include <fmt/format.h>

#include <vector>

namespace eccsim::differential {
namespace {

// In a rule, @ is the new signal, and % with a letter is drawn anew: E an expression, I an index,
// C a constant, S an earlier signal, L the last one, and N a number from 0 to 5. %F is the ROM's
// file. Each always block reads `a`, as Icarus never runs one that reads only constants.
using Rules = std::vector<const char*>;

const Rules kExpressions = {"(%E ^ %E)",
                            "(%E & %E)",
                            "(%E | %E)",
                            "(~%S)",
                            "(%E + %E)",
                            "(%E - %E)",
                            "(%E * %S)",
                            "(%E / %I)",
                            "(%E % %I)",
                            "(%S / (%S | 4'd1))",
                            "(%E << %I)",
                            "(%E >> %I)",
                            "(%E == %E)",
                            "(%E < %E)",
                            "(%E && %E)",
                            "(^%S)",
                            "(|%S)",
                            "(%I ? %E : %E)",
                            "(%I ? %E : 4'bx)",
                            "{%S[%I], %S[2:0]}",
                            "%S[%I]",
                            "%S[%N]",
                            "%S[%I +: 2]",
                            "%S[%I -: 2]",
                            "%S[%N +: 2]",
                            "(%S + P)",
                            "a[%I +: 4]",
                            "($signed(%S) / $signed(%S))",
                            "($signed(%S) >>> %I)"};

// Icarus widens a bare sum in an index, and takes 2^32 - 1 for -1. So these have neither.
const Rules kIndexes = {"a[1:0]", "a[5:4]", "a[0]", "%S[1:0]", "{a[4:3] + 2'd1}", "(a[5] + 1)"};
const Rules kWildIndexes = {"a[2:0]", "%S", "n", "(a[5:4] + 1)", "(n - P)"};

const Rules kPlainSignals = {
    "wire [3:0] @ = %E;",
    "wire [3:0] @ = %E;",
    "wire [5:2] @u = %E; wire [3:0] @ = {@u[%I], @u[4:2]};",
    "wire [0:3] @u = %E; wire [3:0] @ = {@u[%I +: 2], @u[0:1]};",
    "wire [3:0] @; assign @[2:0] = %E;",
    "wire [3:0] @ = %C; assign @[0] = %E;",
    "wire [3:0] @ = %E; assign @ = %E;",
    "reg [3:0] @; always @* begin @ = a ^ %E; @[%I] = %E; end",
    "reg [3:0] @; always @* begin @ = a ^ %E; @[%I +: 2] = %E; end",
    "reg [3:0] @; always @* begin if (a[1]) @ = %E; if (!a[1]) @ = %E; end",
    "reg [3:0] @; always @* if (a[2:1]) @ = %E;",
    "reg [3:0] @; always @* case (a[1:0] ^ %I) 0: @ = %E; 1, 2: @ = %E; default: @ = %E; endcase",
    ("reg [3:0] @; always @* (* parallel_case *) casez (a[2:0]) 3'b1??: @ = %E; 3'b?1?: @ = %E; "
     "default: @ = %E; endcase"),
    "reg [3:0] @m [0:3]; initial $readmemh(%F, @m); wire [3:0] @ = @m[%I];",
    "reg [3:0] @m [0:7]; initial $readmemh(%F, @m); wire [3:0] @ = @m[%I];",
    "reg [3:0] @m [2:5]; initial $readmemh(%F, @m); wire [3:0] @ = @m[%I];",
    ("reg [3:0] @m [0:2]; integer @k; initial for (@k = 0; @k < 3; @k = @k + 1) @m[@k] = @k ^ P; "
     "wire [3:0] @ = @m[%I];"),
};

const Rules kOtherSignals = {
    "wire [3:0] @m [0:2]; assign @m[0] = %E, @m[1] = %E, @m[2] = %E; wire [3:0] @ = @m[%I];",
    "wire [2:0][3:0] @m = {%S, %S, %S}; wire [3:0] @ = @m[%I];",
    ("reg [3:0] @m [0:3]; reg [3:0] @; always @* begin @m[0] = a; @m[1] = %C; @m[2] = %S; "
     "@m[3] = %C; @m[%I] = %E; @ = @m[%I]; end"),
    ("reg [3:0] @m [0:1][0:1]; initial begin @m[0][0] = %C; @m[0][1] = %C; @m[1][0] = @m[0][1] + "
     "P; "
     "@m[1][1] = %C; end wire [3:0] @ = @m[a[5]][%S[0]];"),
    "tri0 [3:0] @; assign @[2:0] = %E;",
};

const Rules kOutputs = {
    "assign y = %L;",
    "assign y = %L ^ %E;",
    "assign y = a[5] ? %L : %E;",
    "reg [3:0] q; always @(posedge clk) q <= %L; assign y = q;",
    ("reg [3:0] m [0:3]; integer k; always @(posedge clk) begin for (k = 0; k < 4; k = k + 1) "
     "m[k] <= k; m[%I] <= %L; end assign y = m[%I];"),
};

class Drawer {
public:
  Drawer(const std::string& name, Rng rng) : name_(name), rng_(rng) {}

  Design draw(bool plain) {
    std::string text = fmt::format(
        "module {} #(parameter P = 1) (input clk, input [{}:0] a, output [{}:0] y);\n"
        "  wire [3:0] s0 = a[3:0], s1 = a[5:2];\n  wire signed [1:0] n = a[3:2];\n",
        name_, kInputBits - 1, kOutputBits - 1);
    for (int left = rng_.between(1, 3); left > 0; --left, ++signals_) {
      const bool other = !plain && rng_.below(4) == 0;
      text += "  " + expand(other ? kOtherSignals : kPlainSignals, 0) + '\n';
    }
    text += "  " + expand(kOutputs, 0) + "\nendmodule\n";
    std::string rom;
    for (int i = 0; i < 4; ++i) rom += fmt::format("{:x}\n", rng_.bits(4));
    return {name_, text, std::to_string(rng_.between(-1, 2)), rom};
  }

private:
  std::string expand(const Rules& rules, int depth) {
    const std::string rule = rules[rng_.below(rules.size())];
    std::string text;
    for (std::size_t i = 0; i < rule.size(); ++i) {
      if (rule[i] == '%' && rule[i + 1] != ' ') {
        text += symbol(rule[++i], depth + 1);
      } else if (rule[i] == '@' && rule[i + 1] != '*' && rule[i + 1] != '(') {
        text += fmt::format("s{}", signals_);
      } else {
        text += rule[i];
      }
    }
    return text;
  }

  std::string symbol(char letter, int depth) {
    switch (letter) {
      case 'E':
        if (rng_.between(0, 2) >= depth) return expand(kExpressions, depth);
        return symbol(rng_.below(4) == 0 ? 'C' : 'S', depth);
      case 'I': return expand(rng_.below(4) == 0 ? kWildIndexes : kIndexes, depth);
      case 'C': return fmt::format("4'd{}", rng_.bits(4));
      case 'N': return std::to_string(rng_.between(0, 5));
      case 'F': return fmt::format("\"{}.hex\"", name_);
      case 'L': return fmt::format("s{}", signals_ - 1);
      default: return fmt::format("s{}", rng_.below(signals_));
    }
  }

  const std::string& name_;
  Rng rng_;
  int signals_ = 2;
};

}  // namespace

Design draw_design(const std::string& name, Rng rng, bool plain) {
  return Drawer(name, rng).draw(plain);
}

}  // namespace eccsim::differential
