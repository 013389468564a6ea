#include "import/vhdl/constructs.hpp"

#include <fmt/ranges.h>

#include <set>

#include "import/verilog/tokens.hpp"
#include "import/vhdl/hazards.hpp"
#include "import/vhdl/values.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

constexpr std::string_view kPackages = "package_declaration package_body";
constexpr std::string_view kSubprograms = "function_declaration procedure_declaration";

// They mean nothing to a netlist, or count only where something refers to them.
bool is_passed_over(Node node) {
  return node.kind().starts_with("psl_") ||
         node.is(
             "assertion_statement concurrent_assertion_statement report_statement aggregate_info "
             "attribute_declaration attribute_specification attribute_value use_clause "
             "library_clause context_reference context_declaration non_object_alias_declaration "
             "function_body procedure_body package_declaration package_body") ||
         node.is(kSubprograms);
}

// GHDL has one implementation of an implicit operator for all the types of a class.
std::string class_of(Node type) {
  const Node base = base_type(type);
  const std::string name(base["type_declarator"].name());
  if (base.is("enumeration_type_definition")) {
    if (base.position() || !among(name, "std_ulogic bit boolean")) return "enumeration";
    return name == "std_ulogic" ? "std_logic" : name;
  }
  if (base.is("array_type_definition")) {
    const std::string element = class_of(base["element_subtype"]);
    const bool is_vector =
        among(element, "std_logic bit") && base.list("index_subtype_definition_list").size() < 2;
    return is_vector ? element + "_vector" : "array";
  }
  if (base.is("floating_type_definition")) return "real";
  return std::string(base.kind().substr(0, base.kind().find('_')));
}

// As the package declares it, with one name for what VHDL-93 and VHDL-2008 call differently.
std::string type_name(Node type) {
  const std::string name = replace_all(name_of_type(type), "unresolved_", "");
  if (among(name, "x01 x01z ux01 ux01z")) return "std_logic";
  return replace_all(name, "std_ulogic", "std_logic");
}

std::string signature_of(Node routine) {
  const std::string_view definition = routine.attribute("implicit_definition");
  const bool is_implicit = definition != "IIR_PREDEFINED_NONE" &&
                           !definition.starts_with("IIR_PREDEFINED_IEEE") &&
                           !routine["return_type_mark"];
  std::vector<std::string> parameters;
  for (const Node parameter : routine.list("interface_declaration_chain")) {
    // An integer has a width of its own, which must become that of the elements.
    const bool is_element = routine.name() == "&" && class_of(parameter["type"]) != "integer" &&
                            base_type(parameter["type"]) != base_type(routine["return_type"]);
    parameters.push_back(is_element    ? "element"
                         : is_implicit ? class_of(parameter["type"])
                                       : type_name(parameter["type"]));
  }
  const std::string name(routine.name());
  const bool is_operator =
      std::isalpha(static_cast<unsigned char>(name[0])) == 0 ||
      among(name, "and or nand nor xor xnor not abs mod rem sll srl sla sra rol ror");
  const std::string result =
      is_implicit ? class_of(routine["return_type"]) : type_name(routine["return_type"]);
  return fmt::format("{}{} [{}{}]",
                     is_implicit ? "" : std::string(routine.inside(kPackages).name()) + '.',
                     is_operator ? '"' + name + '"' : name, fmt::join(parameters, ", "),
                     routine["return_type"] ? " return " + result : "");
}

std::string construct_of(Node node) {
  if (const Node routine = node["implementation"]) {
    if (is_predefined(routine)) return signature_of(routine);
    if (node.kind().ends_with("_operator")) return "overloaded operator";
  }
  if (node.is("type_conversion") &&
      among(node["expression"]["implementation"].name(), "ceil floor round trunc log2") &&
      class_of(node["type"]) == "integer")
    return "conversion to integer of a real that is never a half";
  if (node.is("wait_statement") && !has_clock_edge(node)) return "wait statement without an edge";
  if (node.is("type_conversion") && !node["expression"]) return "conversion of a port";
  if (node.is("type_conversion"))
    return fmt::format("conversion of {} to {}", class_of(node["expression"]["type"]),
                       class_of(node["type"]));
  if (node.attribute("matching_flag") == "true") return "matching case";
  if (node.is("aggregate") && node.field() == "target") return "aggregate as a target";
  if (node.owner().is("aggregate") && node["associated_expr"] &&
      base_type(node["associated_expr"]["type"]) == base_type(node.owner()["type"]))
    return "aggregate of slices";
  if (node.is("pos_attribute val_attribute") && class_of(node["prefix"]["type"]) == "std_logic")
    return "pos or val of std_logic";
  if (node["loop_label"] &&
      node["loop_label"]["named_entity"] != node.inside("for_loop_statement while_loop_statement"))
    return "exit or next of an outer loop";
  if (node["formal_conversion"]) return "conversion on a formal";
  if (node.attribute("shared_flag") == "true") return "shared variable";
  return replace_all(replace_all(std::string(node.kind()), "_", " "), "literal8", "literal");
}

class Finder {
public:
  std::vector<Use> run(const Syntax& syntax) {
    for (const Node unit : syntax.units()) {
      if (!is_passed_over(unit)) reach(unit);
      if (unit.is("package_body")) note_deferred(unit);
    }
    // The list grows as it is read.
    for (std::size_t i = 0; i < reached_.size(); ++i) {  // NOLINT(modernize-loop-convert)
      const Node root = reached_[i];
      root.walk([&](Node node) { return (node == root || !is_passed_over(node)) && visit(node); });
    }
    for (const auto& [construct, node, object] : hazards_in(nodes_)) add(construct, node, object);
    note_architectures();
    for (const Node call : calls_with_visible_bounds(nodes_))
      add(std::string(kBoundsOf) + signature_of(call["implementation"]), call);
    std::ranges::stable_sort(uses_, {}, &Use::at);
    return std::move(uses_);
  }

private:
  void note_deferred(Node body) {
    for (const Node each : body.list("declaration_chain")) {
      if (const Node declared = each["deferred_declaration"]) values_[declared] = each;
    }
  }

  // Synthesis analyses an architecture when it needs it, which makes that one the latest.
  void note_architectures() {
    std::map<std::string_view, int> counts;  // by entity
    const auto entity_of = [](Node node) { return node["entity_name"]["named_entity"].name(); };
    for (const Node node : nodes_) {
      if (node.is("architecture_body") && ++counts[entity_of(node)] == 2)
        add("entity with several architectures", node);
    }
    for (const Node node : nodes_) {
      if (node.is("entity_aspect_entity") && node["architecture"] && counts[entity_of(node)] > 1)
        add("architecture that is named among several", node);
    }
  }

  void reach(Node node) {
    if (node && known_.insert(node).second) reached_.push_back(node);
  }

  void add(const std::string& construct, Node node, Node object = {}) {
    Node placed = node;
    while (placed && !placed.position()) placed = placed.owner();
    uses_.push_back({construct, placed.position().value_or(Position()), node, object});
  }

  void follow(Node declaration, Node use) {
    if (!declaration || declaration.is(kPackages) || is_predefined(declaration)) return;
    if (!declaration.position()) {
      const std::string library(declaration.inside("library_declaration").name());
      if (!library.empty() && !among(library, "ieee std work"))
        add("unit of the compiled library " + library, use);
    } else if (declaration.is(kSubprograms)) {
      reach(declaration);
      reach(declaration["subprogram_body"]);
    } else if (declaration.owner().is(kPackages)) {
      reach(declaration);
      if (values_.contains(declaration)) reach(values_.at(declaration));
    }
  }

  bool visit(Node node) {
    nodes_.push_back(node);
    add(construct_of(node), node);
    follow(node["named_entity"], node);
    follow(node["implementation"], node);
    // Where GHDL has put a value in the place of an expression, that expression is not synthesized.
    return !node["literal_origin"];
  }

  std::map<Node, Node> values_;  // of deferred constants
  std::set<Node> known_;
  std::vector<Node> reached_;
  std::vector<Node> nodes_;
  std::vector<Use> uses_;
};

}  // namespace

std::vector<Use> constructs_in(const Syntax& syntax) { return Finder().run(syntax); }

}  // namespace eccsim::rtl::vhdl
