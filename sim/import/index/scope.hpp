// The constants and the instances of one module, entity or package, as its text has them.
#pragma once

#include <map>

#include "import/verilog/outline.hpp"

namespace eccsim::rtl {

/// Tokens. A literal, an operator and `package::name` are one each.
using Expression = std::vector<std::string>;

/// For what cannot be told from the text.
inline const Expression kUnknownExpression = {"?"};

struct Scope {
  struct Instance {
    std::string module;
    std::size_t offset = 0;
    std::vector<std::pair<std::string, Expression>> actuals = {};  ///< No name, if by position.
    std::vector<Expression> conditions = {};  ///< It exists only if all of these hold.
  };

  /// Parameters too, with their defaults. In VHDL, all names are in lower case.
  std::map<std::string, Expression> constants;
  std::vector<std::string> parameters;  ///< In their order, as they are spelled.
  bool hides_parameters = false;        ///< A macro or an `include may declare more.
  std::vector<Instance> instances;
  Names packages;
  Names includes;

  /// A name with two definitions, in two branches, is unknown.
  void define(const std::string& name, const Expression& value) {
    const auto [entry, added] = constants.try_emplace(name, value);
    if (!added && entry->second != value) entry->second = kUnknownExpression;
  }
};

/// By name. The text between the units has none; its constants include each macro of the file,
/// with its backtick.
using Scopes = std::map<std::string, Scope>;

Scopes verilog_scopes(std::string_view text);
Scopes vhdl_scopes(std::string_view text);

/// As for the value of -D.
Expression verilog_expression(std::string_view text);

/// `!(condition)`.
Expression negated(Expression condition);

}  // namespace eccsim::rtl
