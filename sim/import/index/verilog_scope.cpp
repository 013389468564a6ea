#include <cctype>

#include "import/index/scope.hpp"

namespace eccsim::rtl {
namespace {

constexpr std::string_view kOpeners = "( [ {";
constexpr std::string_view kClosers = ") ] }";

// The tokens from `first` to before `end`.
Expression expression_of(const Tokens& token, std::size_t first, std::size_t end) {
  Expression joined;
  for (std::size_t i = first; i < std::min(end, token.size()); ++i) {
    const std::string word(token[i]);
    const bool after_number =
        i > first && std::isdigit(static_cast<unsigned char>(token[i - 1][0])) != 0;
    const bool joins =
        i > first &&
        (among(token[i - 1], "' ::") || word == "::" || (word == "'" && after_number) ||
         among(joined.back() + word, "** << >> <<< >>> >= == != && ||"));
    if (joins) {
      joined.back() += word;
    } else {
      joined.push_back(word);
    }
  }
  return joined;
}

class VerilogReader {
public:
  VerilogReader(std::string_view text, const Item& item, Scope& scope)
      : token_(text.substr(item.span.begin, item.span.end - item.span.begin)),
        item_(item),
        scope_(scope) {}

  void run() {
    scope_.packages.insert(item_.scopes.begin(), item_.scopes.end());
    const std::size_t header_end = token_.closing(0, "", "input output inout");
    for (std::size_t i = 0; i < token_.size(); ++i) {
      const std::string_view word = token_[i];
      if (word[0] == '`' && (i < header_end || word == "`include")) scope_.hides_parameters = true;
      if (word[0] == '`') read_directive(i);
      if (among(word, "function task")) i = token_.closing(i, "", "endfunction endtask");
      if (among(word, "if case")) read_branches(i);
      if (among(word, "parameter localparam defparam")) i = read_constants(i);
      if (word == "#" && token_[i + 1] == "(" && !is_instance(token_, i - 1) && i < header_end)
        i = read_constants(i + 1);
      if (token_.is_name(i) && item_.instances.contains(token_[i]) && is_instance(token_, i))
        read_instance(i);
    }
    for (const auto& [path, value] : defparams_) {
      const auto named = by_name_.find(path.first);
      if (named != by_name_.end())
        scope_.instances[named->second].actuals.emplace_back(path.second, value);
    }
  }

private:
  struct Branch {
    std::size_t first;
    std::size_t last;
    Expression condition;
  };

  [[nodiscard]] std::size_t end_of_item(std::size_t i) const {
    for (; i < token_.size() && !among(token_[i], ", ; )"); ++i) {
      if (among(token_[i], kOpeners)) i = token_.closing(i, kOpeners, kClosers);
    }
    return i;
  }

  void read_directive(std::size_t i) {
    const std::string_view next = token_[i + 1];
    if (token_[i] == "`include" && next.size() > 2)
      scope_.includes.emplace(next.substr(1, next.size() - 2));
    if (among(token_[i], "`ifdef `ifndef"))
      branches_.push_back({i, token_.closing(i, "`ifdef `ifndef", "`endif"), kUnknownExpression});
  }

  // A procedural `if` is taken for one of generate too. That does no harm, as it holds no instance.
  void read_branches(std::size_t i) {
    if (item_.instances.empty()) return;
    if (token_[i] == "case")
      return branches_.push_back({i, token_.statement_end(i), kUnknownExpression});
    const std::size_t close = token_.closing(i + 1, "(", ")");
    const Expression condition = expression_of(token_, i + 2, close);
    const std::size_t last = token_.statement_end(close + 1);
    branches_.push_back({close, last, condition});
    if (token_[last + 1] == "else")
      branches_.push_back({last + 1, token_.statement_end(last + 2), negated(condition)});
  }

  // Reads `[7:0] A = 1, B = 2` after token `i`, and returns the index of its last token.
  std::size_t read_constants(std::size_t i) {
    const bool is_defparam = token_[i] == "defparam";
    do {
      const std::size_t end = end_of_item(i + 1);
      std::size_t equals = i + 1;
      for (; equals < end && token_[equals] != "="; ++equals) {
        if (token_[equals] == "[") equals = token_.closing(equals, "[", "]");
      }
      const std::string name(token_[std::min(equals, end) - 1]);
      const Expression value = expression_of(token_, equals + 1, end);
      if (is_defparam) {
        defparams_.push_back({{std::string(token_[equals - 3]), name}, value});
      } else {
        if (item_.parameters.contains(name) && !scope_.constants.contains(name))
          scope_.parameters.push_back(name);
        scope_.define(name, value);
      }
      i = end;
    } while (token_[i] == ",");
    return i;
  }

  void read_instance(std::size_t i) {
    Scope::Instance instance{std::string(token_[i]), item_.span.begin + token_.span(i, i).begin};
    for (const auto& [first, last, condition] : branches_) {
      if (first < i && i <= last) instance.conditions.push_back(condition);
    }
    std::size_t at = i + 2;
    if (token_[i + 1] == "#" && token_[at] != "(")
      instance.actuals.emplace_back("", expression_of(token_, at, at + 1));
    while (token_[i + 1] == "#" && among(token_[at], "( ,")) {
      const std::size_t end = end_of_item(at + 1);
      const bool is_named = token_[at + 1] == ".";
      const Expression value =
          is_named ? expression_of(token_, at + 4, end - 1) : expression_of(token_, at + 1, end);
      if (!value.empty()) instance.actuals.emplace_back(is_named ? token_[at + 2] : "", value);
      at = end;
    }
    by_name_[std::string(token_[token_[i + 1] == "#" ? at + 1 : i + 1])] = scope_.instances.size();
    scope_.instances.push_back(std::move(instance));
  }

  Tokens token_;
  const Item& item_;
  Scope& scope_;
  std::vector<Branch> branches_;
  std::map<std::string, std::size_t> by_name_;  // the instances
  std::vector<std::pair<std::pair<std::string, std::string>, Expression>> defparams_;
};

void add_macros(std::string_view text, Scope& scope) {
  const Tokens token(text);
  for (std::size_t i = 0; i + 1 < token.size(); ++i) {
    if (token[i] != "`define") continue;
    const std::string_view rest = text.substr(token.span(i + 1, i + 1).end);
    scope.define('`' + std::string(token[i + 1]),
                 verilog_expression(rest.substr(0, rest.find('\n'))));
  }
}

}  // namespace

Expression verilog_expression(std::string_view text) {
  const Tokens token(text);
  return expression_of(token, 0, token.size());
}

Expression negated(Expression condition) {
  condition.insert(condition.begin(), {"!", "("});
  condition.emplace_back(")");
  return condition;
}

Scopes verilog_scopes(std::string_view text) {
  Scopes scopes;
  for (const Item& item : outline(text)) {
    if (item.kind != Item::Kind::bind) VerilogReader(text, item, scopes[item.name]).run();
  }
  add_macros(text, scopes[""]);
  return scopes;
}

}  // namespace eccsim::rtl
