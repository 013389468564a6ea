// What can be told of a user's RTL before any of it is built.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace eccsim::dut {

/// A module, or a bare function. A name may have several, in different files.
struct Definition {
  std::string name;
  std::string file = {};
  std::size_t line = 1;
  bool is_function = false;
  std::string ports = {};  ///< Their names in lower case, with a space after each.
  /// It, or something in it, has an XOR or a table that may stand for one.
  bool has_xor = true;
  bool has_stimulus = false;  ///< It prints, asserts or ends the simulation, as a testbench does.
  bool is_unsized = false;    ///< A VHDL function that takes a vector of any width.

  [[nodiscard]] std::string place() const { return file + ':' + std::to_string(line); }
};

/// A definition with all that it is made of, as the text reads under any `ifdef.
struct Sketch {
  std::set<std::string> inside = {};  ///< The modules and functions in it, without itself.
  /// Those of them that no generate condition and no `ifdef can leave out.
  std::set<std::string> always_inside = {};
  bool has_namesakes = false;  ///< Some part of it has several definitions.
  std::string digest = {};     ///< The same for identical copies.
};

/// The parameters, or generics, of a module as one of its instances has them.
struct Instantiation {
  struct Parameter {
    std::string spelling;
    std::string literal;  ///< For -G. Empty if the parameter has its default.
    /// Equal values have equal text. Empty if the value is not known.
    std::string value;
    std::string default_value;
  };

  std::map<std::string, Parameter> parameters = {};  ///< By name, which in VHDL is in lower case.
  std::string file = {};                             ///< Empty if the module has no instance.
  std::size_t line = 1;
  /// If set, the instance gives this parameter a value that is no constant, and all have their
  /// defaults here.
  std::string variable = {};
};

struct Sources {
  std::vector<Definition> definitions;  ///< By name.

  // These read files, so ask them only of likely definitions.
  std::function<const Sketch&(const Definition&)> sketch;
  /// One for each set of values. There is always at least one.
  std::function<std::vector<Instantiation>(const Definition&)> instances;
  /// Also true if a macro hides its parameters.
  std::function<bool(const Definition&, const std::string& name)> has_parameter;

  /// The modules that instantiate or call it.
  std::function<std::vector<Definition>(const Definition&)> users;
  /// Those of the definitions of `name` that lie nearest to a file, or all if `file` is empty.
  std::function<std::vector<Definition>(const std::string& name, const std::string& file)> nearest;
};

}  // namespace eccsim::dut
