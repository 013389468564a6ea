// Just enough reading of SystemVerilog to find where things begin and end. It accepts any text:
// files that no compiler would take lie beside the ones that we want.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace eccsim::rtl {

struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// Whether `word` is in `list`, whose words have one space between them.
bool among(std::string_view word, std::string_view list);

/// Words, strings and signs, without comments and `line marks. The text must outlive this.
class Tokens {
public:
  explicit Tokens(std::string_view text);

  [[nodiscard]] std::size_t size() const { return tokens_.size(); }

  /// Empty outside the text, which an index of 0 - 1 is too.
  std::string_view operator[](std::size_t i) const { return i < size() ? tokens_[i] : ""; }

  [[nodiscard]] bool is_name(std::size_t i) const;
  [[nodiscard]] Span span(std::size_t first, std::size_t last) const;

  /// The first `closer` from `first` on that no later one of `openers` has opened.
  [[nodiscard]] std::size_t closing(std::size_t first, std::string_view openers,
                                    std::string_view closers) const;

  /// `last`, or the `: name` after it.
  [[nodiscard]] std::size_t with_label(std::size_t last) const;

  /// The last token of the statement or assertion that starts at `first`.
  [[nodiscard]] std::size_t statement_end(std::size_t first, int depth = 0) const;

private:
  std::string_view text_;
  std::vector<std::string_view> tokens_;
};

}  // namespace eccsim::rtl
