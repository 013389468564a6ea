#include "import/verilog/initialisers.hpp"

#include <fmt/format.h>

#include "dut/pins.hpp"
#include "support/interrupt.hpp"
#include "support/process.hpp"
#include "support/rng.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr std::string_view kVariableTypes = "logic reg bit int integer byte shortint longint var";
constexpr std::string_view kNetsAndInputs = "wire tri tri0 tri1 wand wor uwire input inout";
constexpr std::string_view kBeforeStatement =
    "; begin end else generate endgenerate endfunction endtask endcase )";

struct Declarator {
  std::size_t name = 0;  // the token
  bool is_variable = false;
  std::size_t last = 0;  // of its initialiser, if it has one
  std::size_t equals = 0;
};

class DeclarationReader {
public:
  explicit DeclarationReader(const Tokens& token) : token_(token) {
    for (std::size_t i = 0; i < token.size(); ++i) {
      if (among(token[i], "function task class covergroup") && token[i - 1] != "import" &&
          !token[i - 1].starts_with('"')) {
        i = token.closing(i, "", "endfunction endtask endclass endgroup");
      } else if (among(token[i], "struct union enum")) {
        i = token.closing(token.closing(i, "", "{"), "{", "}");
      } else if (starts_declaration(i)) {
        i = read_declaration(i);
      }
    }
    for (std::size_t i = 0; i < token.size(); ++i) {
      if (token.is_name(i) && !names_.contains(i) && token[i - 1] != "." && is_written(i))
        assigned_.emplace(token[i]);
    }
    for (const Declarator& each : declared) {
      if (!each.is_variable || each.equals == 0 || is_assigned(each) || !signal_read(each).empty())
        signals_.emplace(token[each.name]);
    }
  }

  [[nodiscard]] bool is_assigned(const Declarator& variable) const {
    return assigned_.contains(token_[variable.name]);
  }

  /// The first that its initialiser reads.
  [[nodiscard]] std::string_view signal_read(const Declarator& variable) const {
    for (std::size_t i = variable.equals + 1; variable.equals != 0 && i <= variable.last; ++i) {
      if (among(token_[i], "$bits $size $left $right $low $high $dimensions $increment type")) {
        i = token_.closing(i + 1, "(", ")");
      } else if (signals_.contains(token_[i]) && !among(token_[i - 1], ". ::") &&
                 !(token_[i + 1] == ":" && among(token_[i - 1], "{ ,"))) {
        return token_[i];
      }
    }
    return {};
  }

  std::vector<Declarator> declared;

private:
  [[nodiscard]] bool starts_statement(std::size_t i) const {
    return among(token_[i - 1], kBeforeStatement) ||
           (token_[i - 2] == ":" && among(token_[i - 3], kBeforeStatement));
  }

  [[nodiscard]] std::size_t past_selects(std::size_t i) const {
    while (token_[i] == "[" || token_[i] == ".")
      i = token_[i] == "." ? i + 2 : token_.closing(i, "[", "]") + 1;
    return i;
  }

  [[nodiscard]] bool starts_declaration(std::size_t i) const {
    if (among(token_[i], kNetsAndInputs) || token_[i] == "output") return true;
    if (!starts_statement(i)) return false;
    if (among(token_[i], kVariableTypes)) return true;
    // A type of the user's, as in `pkg::word_t [1:0] sum = ...`.
    const std::size_t name = past_selects(token_[i + 1] == "::" ? i + 3 : i + 1);
    return token_.is_name(i) && token_.is_name(name) &&
           among(token_[past_selects(name + 1)], "= ; ,") && !among(token_[i], kBeforeStatement) &&
           !among(token_[i],
                  "assign parameter localparam genvar force defparam return typedef import disable "
                  "initial always always_comb always_latch forever do default specparam alias "
                  "release deassign automatic const");
  }

  // Returns its last token.
  std::size_t read_declaration(std::size_t first) {
    bool is_variable = token_[first] != "output";
    bool is_net = false;
    std::size_t i = first;
    for (; i < token_.size() && !among(token_[i], "; )"); ++i) {
      if (i > first && among(token_[i], "input output inout")) return i - 1;
      is_net = is_net || among(token_[i], kNetsAndInputs);
      is_variable = is_variable || among(token_[i], kVariableTypes);
      if (among(token_[i], "[ (")) i = token_.closing(i, "[ (", "] )");
      const std::size_t next = past_selects(i + 1);
      if (!token_.is_name(i) || !among(token_[next], "= , ; )")) continue;
      names_.insert(i);
      Declarator& one = declared.emplace_back(Declarator{i, is_variable && !is_net});
      i = next - 1;
      if (token_[next] == "=") one.equals = next, one.last = i = end_of_expression(next + 1);
    }
    return i;
  }

  [[nodiscard]] std::size_t end_of_expression(std::size_t i) const {
    for (; i < token_.size() && !among(token_[i], ", ; )"); ++i) {
      if (among(token_[i], "( [ {")) i = token_.closing(i, "( [ {", ") ] }");
    }
    return i - 1;
  }

  // The bracket that the token lies right in, within its statement.
  [[nodiscard]] std::size_t opener_of(std::size_t i) const {
    for (int depth = 0; i-- > 0 && token_[i] != ";";) {
      depth += (among(token_[i], ") } ]") ? 1 : 0) - (among(token_[i], "( { [") ? 1 : 0);
      if (depth < 0) return i;
    }
    return token_.size();
  }

  // In doubt, it is: the variable is then left as the user wrote it.
  [[nodiscard]] bool is_written(std::size_t i) const {
    const std::size_t next = past_selects(i + 1);
    const std::string_view sign = token_[next];
    const bool steps = (among(sign, "+ -") && token_[next + 1] == sign) ||
                       (among(token_[i - 1], "+ -") && token_[i - 2] == token_[i - 1]);
    const bool updates = among(sign, "+ - * / % & | ^ < >") &&
                         (token_[next + 1] == "=" || among(token_[next + 1], "<= >")) &&
                         (starts_statement(i) || token_[i - 1] == ":");
    if (steps || updates || sign == "<=" || (sign == "=" && token_[next + 1] != "=")) return true;
    if (!among(token_[i - 1], "( { ,") || !among(sign, ", ) }")) return false;
    const std::size_t open = opener_of(i);
    if (token_[open] == "{") {
      const std::size_t after = token_.closing(open, "{", "}") + 1;
      return token_[after] == "<=" || (token_[after] == "=" && token_[after + 1] != "=");
    }
    // An argument of a task.
    return token_[open] == "(" && !among(token_[open - 1], "if case casez casex while repeat @") &&
           (starts_statement(open - 1) || token_[open - 2] == "initial") && token_[open - 3] != "#";
  }

  const Tokens& token_;
  std::set<std::size_t> names_;
  Names assigned_;
  Names signals_;
};

// In each run some input bits hardly ever change, as one of them may be a reset.
std::string compare(const dut::Module& one, const dut::Module& other) {
  constexpr int kRuns = 64;
  constexpr int kSteps = 200;
  const dut::Interface all{one.name, one.inputs, one.outputs};
  for (int run = 0; run < kRuns; ++run) {
    Rng rng(29, run);
    dut::Pins first(one, all, {dut::PowerUp::zeros});
    dut::Pins second(other, all, {dut::PowerUp::zeros});
    const int width = width_of(one.inputs);
    const Word usual = rng.word(width);
    const Word restless = rng.word(width) | rng.word(width);
    for (int step = 0; step < kSteps; ++step) {
      const Word input =
          usual ^ (rng.word(width) & (step % 50 == 0 ? Word::ones(width) : restless));
      std::array<dut::Outputs, 2> got;
      first.set({input});
      second.set({input});
      first.settle(false, got[0]);
      second.settle(false, got[1]);
      const auto differences = values_of(one.outputs, got[0].word ^ got[1].word);
      const auto found = std::ranges::find_if(differences, &Word::any);
      if (found != differences.end()) return one.outputs[found - differences.begin()].name;
    }
  }
  return {};
}

}  // namespace

std::string without_signal_initialisers(std::string_view text, Remarks& remarks) {
  const Tokens token(text);
  if (token[0] != "module" || token[1] == "automatic") return std::string(text);
  const DeclarationReader reader(token);
  std::string kept;
  std::size_t done = 0;
  for (const Declarator& each : reader.declared) {
    const std::string_view signal = reader.signal_read(each);
    if (!each.is_variable || signal.empty() || reader.is_assigned(each)) continue;
    const auto [begin, end] = token.span(each.equals, each.last);
    remarks.emplace(fmt::format("the initialiser of {0} reads {1}, but only once, at time 0; write "
                                "`assign {0} = ...` for a wire",
                                token[each.name], signal),
                    begin);
    kept.append(text.substr(done, begin - done)).append(kInitialiserMark);
    keep_lines(kept, text.substr(begin, end - begin));
    done = end;
  }
  return kept.append(text.substr(done));
}

std::string output_that_differs(const dut::Module& one, const dut::Module& other) {
  constexpr Seconds kTimeout{10};
  const Stopwatch watch;
  const Outcome outcome =
      run_isolated([&] { return compare(one, other); },
                   [&] { return !interrupted() && watch.elapsed() < kTimeout; });
  return outcome.ok() && !outcome.gave_error ? outcome.reply : "";
}

}  // namespace eccsim::rtl
