#include "import/verilog/tokens.hpp"

#include <cctype>

namespace eccsim::rtl {
namespace {

bool is_word_char(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
         c == '$';
}

bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

struct Scanned {
  std::size_t end = 0;
  bool counts = true;  // it is no comment and no `line mark
};

Scanned scan_token(std::string_view text, std::size_t at) {
  std::size_t end = at + 1;
  const char first = text[at];
  const char second = end < text.size() ? text[end] : ' ';
  if ((first == '/' && second == '/') || (first == '`' && text.substr(at).starts_with("`line ")))
    return {text.find('\n', at), false};
  if (first == '/' && second == '*')
    return {std::min(text.find("*/", at + 2), text.size()) + 2, false};
  if ((first == ':' && second == ':') || (first == '<' && second == '=')) return {at + 2};
  if (first == '\\') return {text.find_first_of(" \t\n", at)};
  if (first == '"') {
    while (end < text.size() && text[end] != '"' && text[end] != '\n')
      end += text[end] == '\\' ? 2 : 1;
    return {end + 1};
  }
  if (first == '`' || is_word_char(first)) {
    while (end < text.size() && is_word_char(text[end])) ++end;
  }
  return {end};
}

}  // namespace

bool among(std::string_view word, std::string_view list) {
  if (word.empty() || word.size() > list.size()) return false;
  for (auto at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

Tokens::Tokens(std::string_view text) : text_(text) {
  for (std::size_t at = 0; at < text.size();) {
    if (is_blank(text[at])) {
      ++at;
      continue;
    }
    const auto [end, counts] = scan_token(text, at);
    if (counts) tokens_.push_back(text.substr(at, end - at));
    at = end;
  }
}

bool Tokens::is_name(std::size_t i) const {
  if (i >= size()) return false;
  const char first = tokens_[i][0];
  return std::isalpha(static_cast<unsigned char>(first)) != 0 || first == '_' || first == '\\';
}

Span Tokens::span(std::size_t first, std::size_t last) const {
  const std::string_view end = tokens_[std::min(last, size() - 1)];
  return {static_cast<std::size_t>(tokens_[first].data() - text_.data()),
          static_cast<std::size_t>(end.data() - text_.data()) + end.size()};
}

std::size_t Tokens::closing(std::size_t first, std::string_view openers,
                            std::string_view closers) const {
  std::size_t i = first + 1;
  for (int depth = 0; i < size(); ++i) {
    if (among(tokens_[i], closers) && depth-- == 0) break;
    if (among(tokens_[i], openers) && !among(tokens_[i - 1], "typedef extern virtual wait disable"))
      ++depth;
  }
  return i;
}

std::size_t Tokens::with_label(std::size_t last) const {
  return (*this)[last + 1] == ":" && is_name(last + 2) ? last + 2 : last;
}

std::size_t Tokens::statement_end(std::size_t first, int depth) const {
  constexpr int kDeepest = 200;
  const Tokens& token = *this;
  const std::string_view word = token[first];
  const auto from = [&](std::size_t i) { return statement_end(i, depth + 1); };
  if (first >= size() || word == ";" || depth > kDeepest) return first;
  if (word == "begin") return with_label(closing(first, "begin", "end"));
  if (word == "fork") return with_label(closing(first, "fork", "join join_any join_none"));
  if (among(word, "case casez casex")) return closing(first, "case casez casex", "endcase");
  if (among(word, "unique unique0 priority forever")) return from(first + 1);
  if (is_name(first) && token[first + 1] == ":") return from(first + 2);
  const bool has_else = among(word, "if assert assume expect");
  if (!has_else && !among(word, "for foreach while repeat cover restrict"))
    return closing(first, "", ";");
  const std::size_t body = closing(closing(first, "", "("), "(", ")") + 1;
  if (token[body] == "else") return from(body + 1);
  const std::size_t last = from(body);
  const bool takes_else = has_else && (word == "if" || last > body);
  return takes_else && token[last + 1] == "else" ? from(last + 2) : last;
}

}  // namespace eccsim::rtl
