// What can be told of a user's RTL before any of it is built.
#pragma once

#include <functional>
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
  std::string ports = {};  ///< Of a module: their names in lower case, with a space after each.
};

/// A definition with all that it is made of, as the text reads under any `ifdef.
struct Sketch {
  std::set<std::string> inside = {};  ///< The modules and functions in it, without itself.
  bool has_xor = true;
  bool has_namesakes = false;  ///< Some part of it has several definitions.
  std::string digest = {};     ///< The same for identical copies.
};

struct Sources {
  std::vector<Definition> definitions;  ///< By name.
  /// It reads files, so ask only of likely ones.
  std::function<const Sketch&(const Definition&)> sketch;
  /// Those of the definitions of `name` that lie nearest to a file.
  std::function<std::vector<Definition>(const std::string& name, const std::string& file)> nearest;
};

}  // namespace eccsim::dut
