#include "import/vhdl/hazards.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "import/verilog/tokens.hpp"
#include "import/vhdl/values.hpp"

namespace eccsim::rtl::vhdl {
namespace {

constexpr std::string_view kProcesses =
    "sensitized_process_statement process_statement procedure_body";
constexpr std::string_view kComparisons =
    "match_equality_operator match_inequality_operator function_call constant_declaration";

// `r.data(3)` for its `r`.
Node whole_name_of(Node name) {
  while (name.field() == "prefix") name = name.owner();
  return name;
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

}  // namespace

bool has_clock_edge(Node statement) {
  return any_in(statement, [](Node node) {
    return node.is("event_attribute") ||
           among(node["implementation"].name(), "rising_edge falling_edge");
  });
}

std::vector<Hazard> hazards_in(const std::vector<Node>& nodes) { return Search(nodes).found; }

}  // namespace eccsim::rtl::vhdl
