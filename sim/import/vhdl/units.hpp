// The design units of a VHDL file, and the names that each one mentions. It accepts any text.
// GHDL does all other reading.
#pragma once

#include "import/verilog/outline.hpp"

namespace eccsim::rtl::vhdl {

struct Token {
  std::string text;  ///< In lower case, unless it is a literal.
  Span span;

  [[nodiscard]] bool is_name() const;
};

/// Without comments.
std::vector<Token> tokens_of(std::string_view text);

/// A function of a package, with no more than kMostFunctionInputs parameters.
struct Function {
  struct Input {
    std::string name;
    std::string type;
  };

  std::string name;  ///< As it is spelled.
  std::size_t offset = 0;
  std::vector<Input> inputs = {};
  std::string type = {};  ///< Of its result.
};

/// Whether a type is one of the standard vectors, without a range.
bool is_unsized(const std::string& type);

/// What some statements compute with.
struct Logic {
  bool has_xor = false;
  int literals = 0;  ///< Of bit strings.
  Names calls = {};  ///< Each name before a bracket.
};

struct Unit {
  enum class Kind : std::uint8_t {
    entity,
    package,    ///< Also a context or a configuration.
    secondary,  ///< An architecture, or the body of a package. It has the name of its primary unit.
  };

  Kind kind = Kind::entity;
  std::string name = {};  ///< As it is spelled.
  Span span = {};         ///< With its context clauses,
  std::size_t start = 0;  ///< and where those end.
  Names libraries = {};
  std::set<std::pair<std::string, std::string>> selected = {};  ///< Each `a.b` that starts a name.
  Names components = {};                                        ///< Those that it instantiates.
  Logic logic = {};
  std::vector<std::pair<std::string, Logic>> routines = {};  ///< Those of the body of a package.
  std::vector<Function::Input> generics = {};                ///< Each type has its default, if any.
  Span generic_list = {};
  std::string ports = {};  ///< With a space after each.
  std::vector<Function> functions = {};
  std::string wording = {};  ///< Its tokens.
};

std::vector<Unit> units_of(std::string_view text);

}  // namespace eccsim::rtl::vhdl
