#include "import/vhdl/values.hpp"

#include <algorithm>

namespace eccsim::rtl::vhdl {
namespace {

bool is_users_call(Node node) {
  return node["implementation"] && !is_predefined(node["implementation"]);
}

// By the subprogram that they call.
std::map<Node, std::vector<Node>> calls_in(const std::vector<Node>& nodes) {
  std::map<Node, std::vector<Node>> calls;
  for (const Node node : nodes) {
    if (is_users_call(node)) calls[node["implementation"]].push_back(node);
  }
  return calls;
}

// Whether the design can see the index range of a value: it may become that of an object.
class Bounds {
public:
  explicit Bounds(const std::vector<Node>& nodes) : calls_(calls_in(nodes)) {}

  bool are_visible(Node value) {
    const Node user = value.owner();
    if (value.field() == "prefix") return true;
    if (value.field() == "default_value" || user.is("object_alias_declaration"))
      return !is_constrained(user["subtype_indication"]) &&
             !is_constrained(user["subtype_indication"]["type"]);
    if (user.is("return_statement")) return shows_result(user.inside("function_body"));
    if (user.is("parenthesis_expression type_conversion qualified_expression"))
      return !is_constrained(user["type_mark"]["type"]) && are_visible(user);
    const Node call = value.field() == "actual" ? user.owner() : user;
    const Node routine = call["implementation"];
    // Some predefined functions give their result the range of an operand.
    if (is_predefined(routine)) return routine.name() != "&" && is_array(call) && are_visible(call);
    if (value.field() != "actual") return static_cast<bool>(routine);
    return !is_constrained(formal_of(user, routine.list("interface_declaration_chain"))["type"]);
  }

  static bool is_array(Node value) { return base_type(value["type"]).is("array_type_definition"); }

private:
  static bool is_constrained(Node type) {
    return type.attribute("index_constraint_flag") == "true";
  }

  bool shows_result(Node body) {
    const Node function = body["subprogram_specification"];
    if (is_constrained(function["return_type"])) return false;
    if (const auto [known, added] = shown_.try_emplace(function, true); !added)
      return known->second;
    return shown_[function] =
               std::ranges::any_of(calls_[function], [&](Node call) { return are_visible(call); });
  }

  std::map<Node, std::vector<Node>> calls_;
  std::map<Node, bool> shown_;
};

}  // namespace

bool is_about_shape(Node node) {
  return node.kind().ends_with("_array_attribute") || node.is("subtype_attribute");
}

bool any_in(Node expression, const std::function<bool(Node)>& test, bool through_calls) {
  bool found = false;
  expression.walk([&](Node node) {
    if (found || is_about_shape(node) || (!through_calls && is_users_call(node))) return false;
    found = test(node);
    return true;
  });
  return found;
}

std::vector<Node> calls_with_visible_bounds(const std::vector<Node>& nodes) {
  Bounds bounds(nodes);
  std::vector<Node> calls;
  std::ranges::copy_if(nodes, std::back_inserter(calls), [&](Node node) {
    return is_predefined(node["implementation"]) && Bounds::is_array(node) &&
           bounds.are_visible(node);
  });
  return calls;
}

Constants::Constants(const std::vector<Node>& nodes) : calls_(calls_in(nodes)) {
  for (const Node node : nodes) {
    const bool is_argument = node.field() == "actual" && node.owner().owner().is("procedure_call");
    if (node.field() == "target" || is_argument) targets_[object_of(node)].push_back(node);
  }
}

bool Constants::is_constant(Node expression) {
  return !any_in(expression, [&](Node node) {
    return node["implementation"].attribute("pure_flag") == "false" ||
           varies(object_of(node["named_entity"]), node);
  });
}

bool Constants::is_in_constant_function(Node node) {
  Node routine = node.inside(kRoutines);
  if (const Node declared = routine["subprogram_specification"]) routine = declared;
  if (routine.attribute("pure_flag") != "true") return false;
  return !calls_[routine].empty() && is_settled(routine, calls_[routine]);
}

bool Constants::varies(Node object, Node use) {
  if (object.is(kSignals)) return true;
  if (object.is("variable_declaration"))
    return !is_in_constant_function(object) && !was_just_set(object, use);
  if (!object.inside(kRoutines)) return false;
  if (object.is("constant_declaration")) return !is_settled(object, {object["default_value"]});
  return object.kind().starts_with("interface_") && !is_constant_parameter(object);
}

// Whether all these values of an object are constant. One that needs the object itself is not.
bool Constants::is_settled(Node object, const std::vector<Node>& values) {
  if (const auto [known, added] = settled_.try_emplace(object, false); !added) return known->second;
  return settled_[object] =
             std::ranges::all_of(values, [&](Node value) { return is_constant(value); });
}

// As by `low := 8 * i;`, its only assignment, on the way to the use.
bool Constants::was_just_set(Node variable, Node use) {
  const std::vector<Node>& targets = targets_[variable];
  if (targets.size() != 1 || is_part(targets[0])) return false;
  const Node assignment = targets[0].owner();
  while (use && use.owner() != assignment.owner()) use = use.owner();
  return assignment.is("variable_assignment_statement") &&
         !assignment.owner().is("case_statement") && use && use.field() == assignment.field() &&
         assignment.position() < use.position() && is_settled(variable, {assignment["expression"]});
}

bool Constants::is_constant_parameter(Node formal) {
  const Node routine = formal.owner();
  std::vector<Node> actuals;
  for (const Node call : calls_[routine]) {
    if (call.kind().ends_with("_operator")) actuals.push_back(call);
    for (const Node each : call.list("parameter_association_chain")) {
      if (formal_of(each, routine.list("interface_declaration_chain")) == formal)
        actuals.push_back(each["actual"]);
    }
  }
  return formal.is("interface_constant_declaration") && !calls_[routine].empty() &&
         is_settled(formal, actuals);
}

}  // namespace eccsim::rtl::vhdl
