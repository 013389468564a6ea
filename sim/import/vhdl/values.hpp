// What can be told of a design's values from its tree alone, without elaborating it.
#pragma once

#include <map>

#include "import/vhdl/syntax.hpp"

namespace eccsim::rtl::vhdl {

inline constexpr std::string_view kSignals = "signal_declaration interface_signal_declaration";
inline constexpr std::string_view kRoutines =
    "function_body procedure_body function_declaration procedure_declaration";

/// As `data'range`: it names an object, but does not read it.
bool is_about_shape(Node node);

/// Whether `test` is true of a node that takes part in the value of an expression. Without
/// `through_calls`, the arguments of the user's subprograms do not.
bool any_in(Node expression, const std::function<bool(Node)>& test, bool through_calls = true);

/// Of all the nodes that a design uses: the calls of predefined functions and operators whose
/// result's index range may matter, as where it goes to a parameter without a range.
std::vector<Node> calls_with_visible_bounds(const std::vector<Node>& nodes);

/// Which values synthesis is sure to know. In doubt, a value varies.
class Constants {
public:
  explicit Constants(const std::vector<Node>& nodes);

  bool is_constant(Node expression);

  /// Whether it lies in a function that is only ever called with constants.
  bool is_in_constant_function(Node node);

private:
  bool varies(Node object, Node use);
  bool is_settled(Node object, const std::vector<Node>& values);
  bool was_just_set(Node variable, Node use);
  bool is_constant_parameter(Node formal);

  std::map<Node, std::vector<Node>> targets_;  // by object
  std::map<Node, std::vector<Node>> calls_;
  std::map<Node, bool> settled_;
};

}  // namespace eccsim::rtl::vhdl
