#include "import/vhdl/syntax.hpp"

#include <cstdio>
#include <pugixml.hpp>

#include "import/verilog/tokens.hpp"
#include "support/error.hpp"

namespace eccsim::rtl::vhdl {

struct Syntax::Tree {
  std::string xml;
  pugi::xml_document document;
  std::vector<pugi::xml_node> by_id;

  [[nodiscard]] Node node(pugi::xml_node element) const {
    if (const auto reference = element.attribute("ref")) {
      const std::size_t id = reference.as_uint();
      element = id < by_id.size() ? by_id[id] : pugi::xml_node();
    }
    return {this, element.internal_object()};
  }
};

namespace {

pugi::xml_node element_of(void* element) {
  return pugi::xml_node(static_cast<pugi::xml_node_struct*>(element));
}

bool is_node(pugi::xml_node element) { return !element.attribute("kind").empty(); }

constexpr std::string_view kParts = "indexed_name slice_name selected_element";

}  // namespace

std::string_view Node::attribute(const char* name) const {
  return element_of(element_).attribute(name).value();
}

bool Node::is(std::string_view kinds) const { return element_ != nullptr && among(kind(), kinds); }

Node Node::operator[](const char* field) const {
  const pugi::xml_node child = element_of(element_).child(field);
  return child.empty() ? Node() : tree_->node(child);
}

std::vector<Node> Node::list(const char* field) const {
  std::vector<Node> nodes;
  for (const pugi::xml_node child : element_of(element_).child(field).children("el"))
    nodes.push_back(tree_->node(child));
  return nodes;
}

std::vector<Node> Node::parts() const {
  std::vector<Node> nodes;
  for (const pugi::xml_node field : element_of(element_).children()) {
    if (is_node(field)) {
      nodes.push_back(tree_->node(field));
      continue;
    }
    for (const pugi::xml_node child : field.children()) {
      if (is_node(child)) nodes.push_back(tree_->node(child));
    }
  }
  return nodes;
}

Node Node::owner() const {
  pugi::xml_node element = element_of(element_).parent();
  while (!element.empty() && !is_node(element)) element = element.parent();
  return {tree_, element.internal_object()};
}

std::string_view Node::field() const {
  const pugi::xml_node element = element_of(element_);
  return is_node(element.parent()) ? element.name() : element.parent().name();
}

Node Node::inside(std::string_view kinds) const {
  Node outer = owner();
  while (outer && !outer.is(kinds)) outer = outer.owner();
  return outer;
}

// Without recursion, as a sum of thousands of terms is a tree as deep.
void Node::walk(const std::function<bool(Node)>& visit) const {
  std::vector<Node> open = {*this};
  while (!open.empty()) {
    const Node node = open.back();
    open.pop_back();
    if (!node || !visit(node)) continue;
    const std::vector<Node> below = node.parts();
    open.insert(open.end(), below.rbegin(), below.rend());
  }
}

std::optional<Position> Node::position() const {
  const pugi::xml_node element = element_of(element_);
  Position at{0, element.attribute("line").as_uint(), element.attribute("col").as_uint()};
  if (std::sscanf(element.attribute("file").value(), "eccsim%zu.vhd", &at.file) != 1)
    return std::nullopt;
  return at;
}

Syntax::Syntax(std::string xml) : tree_(std::make_unique<Tree>()) {
  tree_->xml = std::move(xml);
  const auto parsed = tree_->document.load_buffer_inplace(tree_->xml.data(), tree_->xml.size(),
                                                          pugi::parse_default, pugi::encoding_utf8);
  if (parsed.status != pugi::status_ok)
    throw Error("GHDL's analysis cannot be read: {}", parsed.description());
  std::vector<pugi::xml_node>& by_id = tree_->by_id;
  tree_->document.find_node([&](pugi::xml_node element) {
    if (const std::size_t id = element.attribute("id").as_uint(); id != 0 && is_node(element)) {
      by_id.resize(std::max(by_id.size(), id + 1));
      by_id[id] = element;
    }
    return false;
  });
}

Syntax::~Syntax() = default;

std::vector<Node> Syntax::units() const {
  std::vector<Node> units;
  for (const pugi::xml_node element : tree_->document.document_element().children()) {
    const Node library = tree_->node(element);
    if (library.name() != "work") continue;
    for (const Node file : library.list("design_file_chain")) {
      for (const Node unit : file.list("first_design_unit")) units.push_back(unit["library_unit"]);
    }
  }
  return units;
}

Node object_of(Node name) {
  while (true) {
    if (name.is(kParts)) {
      name = name["prefix"];
    } else if (name.is("simple_name selected_name")) {
      name = name["named_entity"];
    } else if (name.is("object_alias_declaration")) {
      name = name["name"];
    } else {
      return name;
    }
  }
}

bool is_part(Node name) {
  if (name.is("simple_name selected_name")) return is_part(name["named_entity"]);
  return name.is("object_alias_declaration") ? is_part(name["name"]) : name.is(kParts);
}

std::string name_of_type(Node type) { return std::string(type["type_declarator"].name()); }

bool is_predefined(Node routine) {
  return routine.is("function_declaration procedure_declaration") &&
         (!routine.position() || routine.attribute("implicit_definition") != "IIR_PREDEFINED_NONE");
}

Node formal_of(Node association, const std::vector<Node>& formals) {
  if (association["formal"]) return object_of(association["formal"]);
  const auto all = association.owner().list(std::string(association.field()).c_str());
  const std::size_t place = std::ranges::find(all, association) - all.begin();
  return place < formals.size() ? formals[place] : Node();
}

Node base_type(Node type) {
  while (type["parent_type"]) type = type["parent_type"];
  return type;
}

}  // namespace eccsim::rtl::vhdl
