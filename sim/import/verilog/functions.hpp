// A function as the top of a design. Generators of CRCs write their step so, to be included, and
// some codes lie in a package.
#pragma once

#include "import/verilog/tokens.hpp"

namespace eccsim::rtl {

struct Function {
  struct Input {
    std::string type;
    std::string name;
  };

  std::string name;
  Span span = {};
  std::string type = {};
  std::vector<Input> inputs = {};
  std::string package = {};  ///< If it lies in one.
  Span host = {};            ///< The body of its module, if it lies in one.
};

/// Those that take a few inputs, give a result, and lie in no class and in no module with ports.
std::vector<Function> bare_functions(const Tokens& token);

std::string wrapper_name(const std::string& function);

/// A module whose ports are the inputs and the result of a function of `text`.
std::string wrapper_of(const Function& function, std::string_view text);

}  // namespace eccsim::rtl
