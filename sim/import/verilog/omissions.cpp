#include "import/verilog/omissions.hpp"

#include <optional>

#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr const char* kConcurrent = "concurrent assertions were not checked";
constexpr const char* kQualifiers =
    "unique, priority, full_case and parallel_case were not checked";

// Legal wherever an assertion is, in a module or a procedure, and no later `else` can join it.
constexpr const char* kIdleAssertion = "assert final (1) else ;";

struct Omission {
  std::size_t last;
  const char* stand_in;
  const char* remark;
};

std::optional<Omission> omission_at(const Tokens& token, std::size_t i, const Names& checkers) {
  const std::string_view word = token[i];
  const std::string_view next = token[i + 1];
  const auto until = [&](const char* closer) {
    return Omission{token.with_label(token.closing(i, "", closer)), "", kConcurrent};
  };
  // Verilator would end the run at a violation that other simulators only warn of.
  if (among(word, "unique unique0 priority") && among(next, "case casez casex if"))
    return Omission{i, "", kQualifiers};
  if (word.starts_with("$dump"))
    return Omission{token.statement_end(i), ";", "$dump calls were left out; --vcd records a run"};
  if (word == "bind" && token.is_name(i + 1)) return Omission{token.statement_end(i), "", nullptr};
  if ((among(word, "assert assume cover restrict") && among(next, "property sequence")) ||
      (word == "expect" && next == "(" && token[i + 2] == "@") ||
      (checkers.contains(word) && token.is_name(i + 1) && token[i + 2] == "("))
    return Omission{token.statement_end(i), kIdleAssertion, kConcurrent};
  if (among(word, "property sequence checker") && token.is_name(i + 1) &&
      among(token[i + 2], "( ;") &&
      (token[i - 1] == ";" || !among(token[i - 1], "input output ( ,")))
    return until(("end" + std::string(word)).c_str());
  if (word == "default" && (next == "disable" || (next == "clocking" && token[i + 3] == ";")))
    return Omission{token.statement_end(i), "", kConcurrent};
  const std::size_t clocking = among(word, "default global") ? i + 1 : i;
  if (token[clocking] == "clocking" && (token[clocking + 1] == "@" || token[clocking + 2] == "@"))
    return until("endclocking");
  return std::nullopt;
}

// A `let` that only the assertions used would stop an old Verilator.
std::string without_unused_lets(const std::string& text) {
  const Tokens token(text);
  for (std::size_t i = 0; i < token.size() && token[0] == "module"; ++i) {
    if (token[i] != "let" || !token.is_name(i + 1) || !among(token[i + 2], "( =")) continue;
    std::size_t uses = 0;
    for (std::size_t k = 0; k < token.size(); ++k) uses += token[k] == token[i + 1] ? 1 : 0;
    if (uses > 1) continue;
    const auto [begin, end] = token.span(i, token.statement_end(i));
    std::string kept = text.substr(0, begin);
    keep_lines(kept, text.substr(begin, end - begin));
    return without_unused_lets(kept + text.substr(end));
  }
  return text;
}

// The names that the declaration from `first` on declares.
void add_declared(const Tokens& token, std::size_t first, Names& names) {
  for (std::size_t i = first + 1; i < token.size() && !among(token[i], "; ) ( input output"); ++i) {
    if (among(token[i], "[ {")) i = token.closing(i, "[ {", "] }");
    if (token.is_name(i) && among(token[i + 1], ", ; [ ) =")) names.emplace(token[i]);
    if (token[i] == "=") break;
  }
}

bool is_assigned(const Tokens& token, std::size_t i) {
  if (!among(token[i - 1], "; ) : begin end else") && token[i - 2] != ":") return false;
  while (token[++i] == "[") i = token.closing(i, "[", "]");
  // In the head of a `for`, a `)` comes before the second `;`.
  const std::size_t next = token.closing(i, "", ";") + 1;
  return token[i] == "<=" && token[token.closing(next, "", "; ( )")] != ")";
}

// The first declaration with an initial value in the function or task that starts at `first`.
std::optional<std::size_t> initialiser_in(const Tokens& token, std::size_t first) {
  const std::size_t last = token.closing(first, "", "endfunction endtask");
  for (std::size_t i = token.closing(first, "", ";") + 1; i < last; ++i) {
    if (token[i] == "(") i = token.closing(i, "(", ")");
    const bool typed = among(token[i], "logic reg bit int integer byte shortint longint") ||
                       (token[i].ends_with("_t") && token.is_name(i + 1));
    if (!typed || (!among(token[i - 1], "; begin") && token[i - 2] != ":")) continue;
    if (token[token.closing(i, "", "= ;")] == "=") return i;
  }
  return std::nullopt;
}

}  // namespace

void keep_lines(std::string& kept, std::string_view gone) {
  const auto lines = split(gone, '\n');
  for (std::size_t i = 1; i < lines.size(); ++i)
    kept += '\n' + (lines[i].starts_with("`line ") ? lines[i] : "");
}

std::string without_simulator_only(std::string_view text, Names checkers, Remarks& remarks) {
  const Tokens token(text);
  for (std::size_t i = 0; i < token.size(); ++i) {
    if (token[i] == "checker" && token.is_name(i + 1)) checkers.emplace(token[i + 1]);
  }
  std::string kept;
  std::size_t done = 0;
  for (std::size_t i = 0; i < token.size(); ++i) {
    const auto omission = omission_at(token, i, checkers);
    if (!omission) continue;
    const auto [begin, end] = token.span(i, omission->last);
    if (omission->remark != nullptr) remarks.emplace(omission->remark, begin);
    kept.append(text.substr(done, begin - done)).append(omission->stand_in);
    keep_lines(kept, text.substr(begin, end - begin));
    done = end;
    i = omission->last;
  }
  kept.append(text.substr(done));
  for (const char* pragma : {"/*verilator full_case*/", "/*verilator parallel_case*/"}) {
    if (const auto at = text.find(pragma); at != std::string::npos)
      remarks.emplace(kQualifiers, at);
    kept = replace_all(std::move(kept), pragma, "");
  }
  return without_unused_lets(kept);
}

void find_simulation_mismatches(std::string_view text, Names& two_state_types, Remarks& remarks) {
  const Tokens token(text);
  Names two_state;
  for (std::size_t i = 0; i < token.size(); ++i) {
    const std::string_view word = token[i];
    if (among(word, "bit byte int shortint longint") || two_state_types.contains(word) ||
        (word == "enum" && token[i + 1] == "{")) {
      const bool is_type = token[i - 1] == "typedef" || token[i - 2] == "typedef";
      add_declared(token, i, is_type ? two_state_types : two_state);
    } else if (two_state.contains(word) && is_assigned(token, i)) {
      remarks.emplace(
          "a register of a two-state type powers up as 0 here, which hardware need not do, so a "
          "missing reset of it cannot show",
          token.span(i, i).begin);
    } else if (among(word, "function task") && token[i + 1] != "automatic" &&
               token[1] != "automatic" && token[0] != "class") {
      if (const auto at = initialiser_in(token, i)) {
        remarks.emplace(
            "by the standard, an initialiser in a static function runs only once, but Verilator "
            "may run it at each call; declare the function automatic",
            token.span(*at, *at).begin);
      }
    }
  }
}

}  // namespace eccsim::rtl
