#include "import/vhdl/hazards.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "import/verilog/tokens.hpp"

namespace eccsim::rtl::vhdl {
namespace {

constexpr std::string_view kSignals = "signal_declaration interface_signal_declaration";
constexpr std::string_view kRoutines =
    "function_body procedure_body function_declaration procedure_declaration";
constexpr std::string_view kProcesses =
    "sensitized_process_statement process_statement procedure_body";

constexpr std::string_view kComparisons =
    "match_equality_operator match_inequality_operator function_call constant_declaration";

// As `data'range`: it names an object, but does not read it.
bool is_about_shape(Node node) {
  return node.kind().ends_with("_array_attribute") || node.is("subtype_attribute");
}

// `r.data(3)` for its `r`.
Node whole_name_of(Node name) {
  while (name.field() == "prefix") name = name.owner();
  return name;
}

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

// Whether `test` is true of a node that takes part in the value of an expression.
bool any_in(Node expression, const std::function<bool(Node)>& test, bool through_calls = true) {
  bool found = false;
  expression.walk([&](Node node) {
    if (found || is_about_shape(node) || (!through_calls && is_users_call(node))) return false;
    found = test(node);
    return true;
  });
  return found;
}

// As "0000" or (others => (others => '1')).
bool is_uniform(Node value) {
  if (value.is("simple_name selected_name") && value["named_entity"].is("constant_declaration"))
    return is_uniform(value["named_entity"]["default_value"]);
  if (value.is("string_literal8")) {
    const std::string_view text = value["string8_id"].attribute("content");
    return !text.empty() && text.find_first_not_of(text[0]) == std::string_view::npos;
  }
  const auto choices = value.list("association_choices_chain");
  if (choices.size() != 1) return false;
  const Node element = choices[0]["associated_expr"];
  return base_type(element["type"]).is("enumeration_type_definition") || is_uniform(element);
}

// Which values synthesis is sure to know.
class Constants {
public:
  explicit Constants(const std::vector<Node>& nodes) : calls_(calls_in(nodes)) {
    for (const Node node : nodes) {
      const bool is_argument =
          node.field() == "actual" && node.owner().owner().is("procedure_call");
      if (node.field() == "target" || is_argument) targets_[object_of(node)].push_back(node);
    }
  }

  bool is_constant(Node expression) {
    return !any_in(expression, [&](Node node) {
      return node["implementation"].attribute("pure_flag") == "false" ||
             varies(object_of(node["named_entity"]), node);
    });
  }

  /// Whether it lies in a function that is only ever called with constants.
  bool is_in_constant_function(Node node) {
    Node routine = node.inside(kRoutines);
    if (const Node declared = routine["subprogram_specification"]) routine = declared;
    if (routine.attribute("pure_flag") != "true") return false;
    return !calls_[routine].empty() && is_settled(routine, calls_[routine]);
  }

private:
  bool varies(Node object, Node use) {
    if (object.is(kSignals)) return true;
    if (object.is("variable_declaration"))
      return !is_in_constant_function(object) && !was_just_set(object, use);
    if (!object.inside(kRoutines)) return false;
    if (object.is("constant_declaration")) return !is_settled(object, {object["default_value"]});
    return object.kind().starts_with("interface_") && !is_constant_parameter(object);
  }

  // Whether all these values of an object are constant. One that needs the object itself is not.
  bool is_settled(Node object, const std::vector<Node>& values) {
    if (const auto [known, added] = settled_.try_emplace(object, false); !added)
      return known->second;
    return settled_[object] =
               std::ranges::all_of(values, [&](Node value) { return is_constant(value); });
  }

  // As by `low := 8 * i;`, its only assignment, on the way to the use.
  bool was_just_set(Node variable, Node use) {
    const std::vector<Node>& targets = targets_[variable];
    if (targets.size() != 1 || is_part(targets[0])) return false;
    const Node assignment = targets[0].owner();
    while (use && use.owner() != assignment.owner()) use = use.owner();
    return assignment.is("variable_assignment_statement") &&
           !assignment.owner().is("case_statement") && use && use.field() == assignment.field() &&
           assignment.position() < use.position() &&
           is_settled(variable, {assignment["expression"]});
  }

  bool is_constant_parameter(Node formal) {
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

  std::map<Node, std::vector<Node>> targets_;  // by object
  std::map<Node, std::vector<Node>> calls_;
  std::map<Node, bool> settled_;
};

struct Write {
  Node statement;
  bool may_be_part = false;
  bool may_be_constant = false;  // of the whole object, and with bits that differ
};

class Search {
public:
  explicit Search(const std::vector<Node>& nodes) : constants_(nodes) {
    for (const Node node : nodes) {
      look_at_indexes(node);
      look_at_levels(node);
      note_writes(node);
      if (node.is("sensitized_process_statement")) look_at_sensitivity(node);
    }
    for (const auto& [object, writes] : writes_) look_at_writes(object, writes);
    for (const Node name : indexed_writes_) look_for_memory(name);
  }

  std::vector<Hazard> found;

private:
  int variable_indexes(Node name) {
    if (name.is("simple_name") && name["named_entity"].is("object_alias_declaration"))
      return variable_indexes(name["named_entity"]["name"]);
    if (!name.is("indexed_name slice_name selected_element")) return 0;
    std::vector<Node> indexes = name.list("index_list");
    if (name.is("slice_name")) indexes.push_back(name["suffix"]);
    return variable_indexes(name["prefix"]) +
           static_cast<int>(std::ranges::count_if(
               indexes, [&](Node index) { return !constants_.is_constant(index); }));
  }

  void look_at_indexes(Node node) {
    const int count = variable_indexes(node);
    if (count == 0 || count == variable_indexes(node["prefix"])) return;
    found.push_back({node.is("slice_name") ? "variable slice" : "variable index", node});
    if (whole_name_of(node).field() == "target") indexed_writes_.push_back(node);
    if (count > 1) found.push_back({"two variable indexes", node});
  }

  // A netlist has only 0 and 1, but 'H' = '1' is false.
  void look_at_levels(Node node) {
    Node type = node["type"];
    std::string_view text = node.name();
    if (node.is("string_literal8")) {
      type = base_type(type)["element_subtype"];
      text = node["string8_id"].attribute("content");
    } else if (!node.is("character_literal enumeration_literal")) {
      return;
    }
    if (name_of_type(base_type(type)) != "std_ulogic") return;
    if (text.find_first_of("HL") != std::string_view::npos) found.push_back({"weak level", node});
    if (text.find('-') != std::string_view::npos && node.inside(kComparisons))
      found.push_back({"don't-care level", node});
  }

  // Synthesis takes no notice of the list, so its logic may follow what the simulation does not.
  void look_at_sensitivity(Node process) {
    std::set<Node> wholes;
    std::set<Node> parts;
    for (const Node name : process.list("sensitivity_list"))
      (is_part(name) ? parts : wholes).insert(object_of(name));
    if (has_clock_edge(process) || (wholes.empty() && parts.empty())) return;
    process.walk([&](Node node) {
      const Node signal = object_of(node["named_entity"]);
      const Node name = whole_name_of(node);
      if (signal.is(kSignals) && !signal.inside(kRoutines) && !wholes.contains(signal) &&
          name.field() != "target" && !is_written_by_call(name) &&
          !(parts.contains(signal) && is_part(name)))
        found.push_back({"signal that the sensitivity list lacks", node});
      return !is_about_shape(node) &&
             !node.is("assertion_statement report_statement object_alias_declaration");
    });
  }

  static bool is_written_by_call(Node actual) {
    const Node association = actual.owner();
    const Node call = association.owner();
    if (actual.field() != "actual" || !call.is("procedure_call")) return false;
    const auto formals = call["implementation"].list("interface_declaration_chain");
    return formal_of(association, formals).attribute("mode") != "in";
  }

  static bool may_be_mixed_constant(Node value) {
    const auto is_signal = [](Node node) { return object_of(node["named_entity"]).is(kSignals); };
    return !is_uniform(value) && !any_in(value, is_signal, false);
  }

  static bool may_assign_mixed_constant(Node statement) {
    std::vector<Node> values;
    statement.walk([&](Node node) {
      const bool is_value = node.field() == "we_value" ||
                            (node.field() == "expression" && !node.is("conditional_expression"));
      if (is_value) values.push_back(node);
      return !is_value;
    });
    return values.empty() || std::ranges::any_of(values, may_be_mixed_constant);
  }

  void note_writes(Node node) {
    if (node.is("variable_declaration") && node.inside(kRoutines) && node["default_value"])
      writes_[node].push_back({node, false, may_be_mixed_constant(node["default_value"])});
    // With no initial value, the fields of a record may still start at different ones.
    else if (node.is("variable_declaration") && node.inside(kRoutines))
      writes_[node].push_back({node, false, base_type(node["type"]).is("record_type_definition")});
    if (is_written_by_call(node))
      writes_[object_of(node)].push_back({node.owner().owner().owner(), true, !is_part(node)});
    if (node.field() != "target") return;
    const Node statement = node.owner();
    std::vector<Node> targets = {node};
    for (const Node choice : node.list("association_choices_chain"))
      targets.push_back(choice["associated_expr"]);
    for (const Node target : targets) {
      const bool part = is_part(target);
      writes_[object_of(target)].push_back(
          {statement, part, !part && may_assign_mixed_constant(statement)});
    }
  }

  // GHDL 2.0 takes a part of a constant from its wrong end, where it merges two branches.
  void look_at_writes(Node object, const std::vector<Write>& writes) {
    if (!base_type(object["type"]).is("array_type_definition record_type_definition") ||
        constants_.is_in_constant_function(object))
      return;
    for (const Write& whole : writes) {
      const auto overwrites = [&](const Write& part) {
        if (!part.may_be_part || &part == &whole) return false;
        const Node process = whole.statement.inside(kProcesses);
        return !object.is(kSignals) || (process && process == part.statement.inside(kProcesses));
      };
      if (!whole.may_be_constant || std::ranges::none_of(writes, overwrites)) continue;
      found.push_back({object.is(kSignals) ? kSignalOverwritten : kVariableOverwritten,
                       whole.statement, object});
    }
  }

  // Synthesis makes a RAM of it, and may then read the word from before the write.
  void look_for_memory(Node name) {
    const Node object = object_of(name);
    if (object.is("variable_declaration") && !object.inside(kRoutines) &&
        std::ranges::all_of(writes_[object], &Write::may_be_part) && has_clock_edge(object.owner()))
      found.push_back({"memory in a variable", name});
  }

  Constants constants_;
  std::vector<Node> indexed_writes_;
  std::map<Node, std::vector<Write>> writes_;  // by object
};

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
    if (is_predefined(routine)) return is_array(call) && are_visible(call);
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

bool has_clock_edge(Node statement) {
  return any_in(statement, [](Node node) {
    return node.is("event_attribute") ||
           among(node["implementation"].name(), "rising_edge falling_edge");
  });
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

std::vector<Hazard> hazards_in(const std::vector<Node>& nodes) { return Search(nodes).found; }

}  // namespace eccsim::rtl::vhdl
