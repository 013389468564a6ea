#include "import/scan.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "support/encoding.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

bool is_word_char(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '$';
}

bool is_name(std::string_view token) {
  return !token.empty() && (std::isalpha(static_cast<unsigned char>(token[0])) != 0 ||
                            token[0] == '_' || token[0] == '\\');
}

bool is_one_of(std::string_view token, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, token) != words.end();
}

// Verilator refuses a comment that starts with its name and is no command, so prose must go.
bool is_verilator_command(std::string_view comment) {
  comment = trim(comment.substr(2));
  if (!comment.starts_with("verilator ")) return false;
  comment = trim(comment.substr(comment.find(' ')));
  constexpr std::array<std::string_view, 9> kCommands = {"lint_",    "public",    "split_var",
                                                         "isolate_", "no_inline", "inline_",
                                                         "tracing_", "coverage_", "unroll_"};
  return std::ranges::any_of(kCommands, [&](auto command) { return comment.starts_with(command); });
}

// One past the closing quote, or the end of the line if there is none.
std::size_t end_of_string(std::string_view text, std::size_t open) {
  std::size_t at = open + 1;
  while (at < text.size() && text[at] != '"' && text[at] != '\n') at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

void replace_double_bytes(std::string& text, std::size_t open) {
  for (std::size_t at = open + 1; at + 1 < text.size() && text[at] != '"' && text[at] != '\n';
       ++at) {
    if (text[at] == '\\') {
      ++at;
    } else if (static_cast<unsigned char>(text[at]) >= 0x80) {
      text[at] = '?';
      if (static_cast<unsigned char>(text[at + 1]) >= 0x40) text[++at] = '?';
    }
  }
}

std::size_t end_of_comment(std::string_view text, std::size_t open) {
  if (text[open + 1] == '/') return std::min(text.find('\n', open), text.size());
  const auto close = text.find("*/", open + 2);
  return close == std::string_view::npos ? open + 2 : close + 2;
}

std::vector<std::string_view> tokenize(std::string_view text) {
  std::vector<std::string_view> tokens;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    const char c = text[at];
    const std::string_view pair = text.substr(at, 2);
    end = at + 1;
    if (std::isspace(static_cast<unsigned char>(c)) != 0) continue;
    if (pair == "//" || pair == "/*") {
      end = end_of_comment(text, at);
      continue;
    }
    if (c == '"') {
      end = end_of_string(text, at);
    } else if (pair == "::") {
      ++end;
    } else if (c == '\\') {
      end = std::min(text.find_first_of(" \t\n", at), text.size());
    } else if (c == '`' || is_word_char(c)) {
      while (end < text.size() && is_word_char(text[end])) ++end;
    }
    tokens.push_back(text.substr(at, end - at));
  }
  return tokens;
}

// The nest of `ifdef, in three-valued logic: a branch is skipped only if it is surely not taken.
class Conditions {
public:
  void open() { nest_.emplace_back(); }
  void close() {
    if (!nest_.empty()) nest_.pop_back();
  }

  void branch(std::optional<bool> holds) {
    if (nest_.empty()) return;
    Level& level = nest_.back();
    level.skipped = level.taken || holds == false;
    level.unsure = level.unsure || !holds;
    level.taken = level.taken || holds == true;
  }

  [[nodiscard]] bool skipped() const { return std::ranges::any_of(nest_, &Level::skipped); }
  [[nodiscard]] bool unsure() const { return std::ranges::any_of(nest_, &Level::unsure); }

private:
  struct Level {
    bool skipped = false;
    bool taken = false;
    bool unsure = false;
  };
  std::vector<Level> nest_;
};

class Scanner {
public:
  Scanner(const std::string& text, const MacroOracle& defined)
      : text_(text), defined_(defined), tokens_(tokenize(text)) {}

  Scan run() {
    for (at_ = 0; at_ < tokens_.size(); ++at_) {
      const bool in_macro = span(0).begin < macro_end_;
      if (!in_macro && read_directive()) continue;
      if (conditions_.skipped()) continue;
      if (!in_macro) read_unit_boundary();
      if (!in_macro) read_simulator_only(needs());
      read_needs(in_macro ? scan_.outside : needs());
    }
    return std::move(scan_);
  }

private:
  [[nodiscard]] std::string_view token(std::ptrdiff_t offset) const {
    const std::size_t index = at_ + static_cast<std::size_t>(offset);
    return index < tokens_.size() ? tokens_[index] : std::string_view();
  }

  // From this token to the end of the one `offset` further on.
  [[nodiscard]] Span span(std::size_t offset) const {
    const std::string_view last = tokens_[std::min(at_ + offset, tokens_.size() - 1)];
    return {static_cast<std::size_t>(tokens_[at_].data() - text_.data()),
            static_cast<std::size_t>(last.data() - text_.data()) + last.size()};
  }

  Needs& needs() { return closer_.empty() ? scan_.outside : scan_.units.back().needs; }

  bool read_directive() {
    const std::string_view word = token(0);
    const std::string name(token(1));
    if (is_one_of(word, {"`ifdef", "`ifndef", "`elsif"})) {
      if (!conditions_.skipped()) needs().tested_macros.insert(name);
      if (word != "`elsif") conditions_.open();
      std::optional<bool> holds = is_name(name) ? defined_(name) : std::nullopt;
      if (holds && word == "`ifndef") holds = !*holds;
      conditions_.branch(holds);
    } else if (word == "`else") {
      conditions_.branch(true);
    } else if (word == "`endif") {
      conditions_.close();
    } else if (word == "`define") {
      if (!conditions_.skipped()) scan_.defines.insert(name);
      macro_end_ = span(0).end;
      while (macro_end_ < text_.size() &&
             (text_[macro_end_] != '\n' || text_[macro_end_ - 1] == '\\'))
        ++macro_end_;
    } else if (word != "`undef") {
      return false;
    }
    const std::size_t operands = is_one_of(word, {"`else", "`endif"}) ? 0 : 1;
    scan_.directives.push_back({span(0).begin, std::max(span(operands).end, macro_end_)});
    at_ += operands;
    return true;
  }

  void read_unit_boundary() {
    const std::string_view word = token(0);
    if (!closer_.empty()) {
      if (word != closer_) return;
      scan_.units.back().span.end = span(token(1) == ":" ? 2 : 0).end;
      closer_.clear();
      return;
    }
    if (!is_one_of(word,
                   {"module", "macromodule", "package", "interface", "program", "primitive"}) ||
        is_one_of(token(-1), {"extern", "virtual"})) {
      return;
    }
    const std::string_view name = token(is_one_of(token(1), {"automatic", "static"}) ? 2 : 1);
    if (!is_name(name) || name == "class") return;
    closer_ = word == "macromodule" ? "endmodule" : "end" + std::string(word);
    scan_.units.push_back(
        {std::string(name), word == "package", {span(0).begin, text_.size()}, {}});
  }

  // How far on the first `last` at nesting depth 0 is, from `offset`; empty if there is none.
  [[nodiscard]] std::optional<std::ptrdiff_t> find_ahead(
      std::ptrdiff_t offset, std::initializer_list<std::string_view> last) const {
    constexpr std::ptrdiff_t kFarthest = 2000;
    for (int depth = 0; offset < kFarthest && !token(offset).empty(); ++offset) {
      depth += is_one_of(token(offset), {"(", "begin"}) ? 1 : 0;
      depth -= is_one_of(token(offset), {")", "end"}) ? 1 : 0;
      if (depth == 0 && is_one_of(token(offset), last)) return offset;
    }
    return std::nullopt;
  }

  void read_simulator_only(Needs& needs) const {
    const std::string_view word = token(0);
    const bool is_assertion =
        is_one_of(word, {"assert", "assume", "cover"}) && token(1) == "property";
    if (is_one_of(word, {"unique", "unique0", "priority"}) &&
        is_one_of(token(1), {"case", "casez", "casex", "if"})) {
      needs.case_qualifiers.push_back(span(0));
    } else if (word.starts_with("$dump")) {
      if (const auto last = find_ahead(0, {";"})) needs.dump_calls.push_back(span(*last));
    } else if (is_one_of(word, {"property", "sequence"}) && is_name(token(1))) {
      const auto last = find_ahead(0, {"endproperty", "endsequence"});
      if (last)
        needs.concurrent_assertions.push_back(span(*last + (token(*last + 1) == ":" ? 2 : 0)));
    } else if (is_assertion) {
      auto last = find_ahead(0, {";", "end"});
      if (last && token(*last + 1) == "else") last = find_ahead(*last + 1, {";", "end"});
      if (!last) return;
      Span whole = span(*last);
      if (token(-1) == ":" && is_name(token(-2)))
        whole.begin = static_cast<std::size_t>(token(-2).data() - text_.data());  // its label
      needs.concurrent_assertions.push_back(whole);
    }
  }

  void read_needs(Needs& needs) const {
    const std::string_view word = token(0);
    if (word.size() > 2 && word.starts_with('"') && word.ends_with('"')) {
      const Quoted quoted{std::string(word.substr(1, word.size() - 2)), span(0),
                          conditions_.unsure()};
      if (token(-1) == "`include") needs.includes.push_back(quoted);
      if (token(-2).starts_with("$readmem")) needs.data_files.push_back(quoted);
    } else if (word.starts_with('`')) {
      needs.macros.emplace(word.substr(1));
    } else if (is_name(word) && token(1) == "::") {
      needs.packages.emplace(word);
    } else if (is_name(word)) {
      // `name #(`, `name instance (`, or an interface port: `name port,` or `name.modport port`.
      const bool instance = is_name(token(1)) && is_one_of(token(2), {"(", "[", ",", ")", ";"});
      const bool modport = token(1) == "." && is_name(token(2)) && is_name(token(3));
      const bool by_macro = token(1).starts_with('`');
      if (token(1) == "#" || by_macro || instance || modport) needs.modules.emplace(word);
    }
  }

  const std::string& text_;
  const MacroOracle& defined_;
  std::vector<std::string_view> tokens_;
  std::size_t at_ = 0;
  std::size_t macro_end_ = 0;
  std::string closer_;  // the keyword that ends the unit we are in
  Conditions conditions_;
  Scan scan_;
};

}  // namespace

void blank(std::string& text, Span span) {
  for (std::size_t at = span.begin; at < span.end; ++at) {
    if (text[at] != '\n') text[at] = ' ';
  }
}

std::string strip_comments(std::string text) {
  const bool legacy = !is_utf8(text);
  bool in_macro = false;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view pair = std::string_view(text).substr(at, 2);
    std::size_t end = at + 1;
    if (pair == "//" || pair == "/*") {
      end = end_of_comment(text, at);
      const std::string_view comment = std::string_view(text).substr(at, end - at);
      const bool continues = in_macro && comment.ends_with('\\');  // it carries the macro on
      if (comment != "/*" && !is_verilator_command(comment))
        blank(text, {at, continues ? end - 1 : end});
    } else if (text[at] == '\n') {
      in_macro = in_macro && text[at - 1] == '\\';
    } else if (text[at] == '`') {
      in_macro = in_macro || std::string_view(text).substr(at).starts_with("`define");
    } else if (text[at] == '"') {
      if (legacy) replace_double_bytes(text, at);
      end = end_of_string(text, at);
    }
    at = end;
  }
  return text;
}

Scan scan(const std::string& text, const MacroOracle& defined) {
  return Scanner(text, defined).run();
}

}  // namespace eccsim::rtl
