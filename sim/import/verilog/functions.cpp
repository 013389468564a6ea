#include "import/verilog/functions.hpp"

#include <optional>

#include "import/verilog/outline.hpp"

namespace eccsim::rtl {
namespace {

// From `first` to before `end`, without a `reg`, which no input of a module may be.
std::string type_in(const Tokens& token, std::size_t first, std::size_t end) {
  std::string type;
  for (std::size_t i = first; i < end; ++i) {
    if (among(token[i], "input const var reg automatic static")) continue;
    type += token[i];
    if (token[i] != "'" && token[i + 1] != "'") type += ' ';
  }
  return type;
}

// Reads `[7:0] a, b, input c` up to its `closer`, whose index it returns.
std::size_t read_inputs(const Tokens& token, std::size_t first, std::string_view closer,
                        Function& function) {
  std::size_t i = first;
  for (std::size_t start = first; i < token.size(); ++i) {
    if (token[i] == "[") i = token.closing(i, "[", "]");
    if (token[i] != "," && token[i] != closer) continue;
    const bool inherits = start + 1 == i && !function.inputs.empty();
    function.inputs.push_back(
        {inherits ? function.inputs.back().type : type_in(token, start, i - 1),
         std::string(token[i - 1])});
    if (token[i] == closer) break;
    start = i + 1;
  }
  return i;
}

std::optional<Function> function_at(const Tokens& token, std::size_t first, std::size_t last) {
  std::size_t open = first;
  for (; open < last && !among(token[open], "( ;"); ++open) {
    if (token[open] == "[") open = token.closing(open, "[", "]");
  }
  if (open >= last || !token.is_name(open - 1) || among(token[open - 2], "void ::")) return {};
  Function function{std::string(token[open - 1]), token.span(first, last),
                    type_in(token, first + 1, open - 1)};
  for (std::size_t i = open; i < last; ++i) {
    if (among(token[i], "output inout ref")) return {};
  }
  std::size_t i = token[open] == "(" && token[open + 1] != ")"
                      ? read_inputs(token, open + 1, ")", function)
                      : open;
  for (; i < last; ++i) {
    if (token[i] == "input") i = read_inputs(token, i, ";", function);
  }
  if (function.inputs.empty() || function.inputs.size() > kMostFunctionInputs) return {};
  return function;
}

}  // namespace

std::vector<Function> bare_functions(const Tokens& token) {
  std::vector<Function> functions;
  std::string package;
  Span host;
  for (std::size_t i = 0; i < token.size(); ++i) {
    if (token[i] == "endpackage" || token[i] == "endmodule") package.clear(), host = {};
    if (token[i] == "function" && !token[i - 1].starts_with('"') && token[i - 1] != "extern") {
      const std::size_t last = token.closing(i, "", "endfunction");
      if (auto function = function_at(token, i, last)) {
        function->package = package;
        function->host = host;
        functions.push_back(std::move(*function));
      }
      i = last;
    }
    const std::string_view unit = unit_at(token, i);
    if (unit.empty()) continue;
    const std::size_t last =
        token.closing(i, "", "end" + std::string(token[i] == "macromodule" ? "module" : token[i]));
    const std::size_t semicolon = token[i + 2] == "(" && token[i + 3] == ")" ? i + 4 : i + 2;
    if (token[i] == "package") {
      package = unit;
    } else if (token[i] == "module" && token[semicolon] == ";" && last > semicolon + 1) {
      host = token.span(semicolon + 1, last - 1);
    } else {
      i = last;
    }
  }
  return functions;
}

std::string wrapper_name(const std::string& function) { return "eccsim_" + function; }

std::string wrapper_of(const Function& function, std::string_view text) {
  std::string inputs;
  for (const auto& [type, name] : function.inputs) inputs += (inputs.empty() ? "" : ", ") + name;
  const std::string result = function.name + "_out";
  std::string module =
      "module " + wrapper_name(function.name) + "(" + inputs + ", " + result + "); ";
  if (!function.package.empty()) module += "import " + function.package + "::*; ";
  module += text.substr(function.host.begin, function.host.end - function.host.begin);
  for (const auto& [type, name] : function.inputs)
    module.append(" input ").append(type).append(name).append(";");
  return module + " output " + function.type + result + "; assign " + result + " = " +
         function.name + "(" + inputs + "); endmodule\n";
}

}  // namespace eccsim::rtl
