#include "import/vhdl/matching_case.hpp"

#include "import/vhdl/units.hpp"

namespace eccsim::rtl::vhdl {
namespace {

class Rewriter {
public:
  explicit Rewriter(const std::string& text) : text_(text), tokens_(tokens_of(text)) {}

  std::string run() {
    std::vector<std::string> selectors;  // of the open cases; empty for a plain one
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      const bool in_matching = !selectors.empty() && !selectors.back().empty();
      if (at(i) == "case" && at(i - 1) == "end") {
        if (in_matching) replace(i, at(i + 1) == "?" ? i + 1 : i, "if");
        if (!selectors.empty()) selectors.pop_back();
      } else if (at(i) == "case") {
        selectors.push_back(open_case(i));
      } else if (in_matching && at(i) == "when" && among(at(i - 1), "; is >")) {
        rewrite_choices(i, selectors.back());
      }
    }
    return result_ + text_.substr(done_);
  }

private:
  [[nodiscard]] std::string_view at(std::size_t i) const {
    return i < tokens_.size() ? std::string_view(tokens_[i].text) : "";
  }

  // The line ends among the tokens stay, after the new text.
  void replace(std::size_t first, std::size_t last, const std::string& text) {
    if (tokens_[first].span.begin < done_) return;
    result_.append(text_, done_, tokens_[first].span.begin - done_).append(text);
    done_ = tokens_[last].span.end;
    result_.append(std::count(&text_[tokens_[first].span.begin], &text_[done_], '\n'), '\n');
  }

  std::string open_case(std::size_t first) {
    std::size_t last = first;
    while (last < tokens_.size() && !among(at(last), "is generate ;")) ++last;
    if (at(first + 1) != "?" || at(last) != "is") return "";
    std::string selector;
    for (std::size_t i = first + 2; i < last; ++i)
      selector.append(tokens_[i].span.begin > tokens_[i - 1].span.end ? " " : "").append(at(i));
    replace(first, last, "if false then");
    return selector;
  }

  void rewrite_choices(std::size_t when, const std::string& selector) {
    const bool is_others = at(when + 1) == "others";
    const std::string test = "((" + selector + ") ?= (";
    replace(when, is_others ? when + 1 : when, is_others ? "else" : "elsif " + test);
    int depth = 0;
    for (std::size_t i = when + 1; i < tokens_.size() && at(i) != ";"; ++i) {
      depth += (at(i) == "(" ? 1 : 0) - (at(i) == ")" ? 1 : 0);
      if (depth == 0 && at(i) == "|") replace(i, i, ")) or " + test);
      if (depth == 0 && at(i) == "=" && at(i + 1) == ">")
        return replace(i, i + 1, is_others ? " " : ")) then ");
    }
  }

  const std::string& text_;
  std::vector<Token> tokens_;
  std::string result_;
  std::size_t done_ = 0;
};

}  // namespace

std::string without_matching_cases(const std::string& text) {
  return text.find('?') == std::string::npos ? text : Rewriter(text).run();
}

}  // namespace eccsim::rtl::vhdl
