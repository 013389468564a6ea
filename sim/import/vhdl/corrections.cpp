#include "import/vhdl/corrections.hpp"

#include <fmt/ranges.h>

#include "import/embedded.hpp"
#include "import/vhdl/hazards.hpp"
#include "import/vhdl/units.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

// GHDL 2.0 cannot compare two constants with /=.
std::string body_for(const std::string& name, const std::string& body) {
  if (name != "/=") return replace_all(body, "@", name);
  return replace_all(replace_all(body, "@", "="), "return", "return false = ");
}

// The statements that stand for each function, by its construct. corrections.txt has the format.
const std::map<std::string, std::string>& function_bodies() {
  static const auto bodies = [] {
    std::map<std::string, std::string> all;
    for (const std::string& line :
         split(replace_all(embedded::kVhdlCorrections, "\n ", " "), '\n')) {
      const auto fields = split(line, '|');
      if (line.starts_with('#') || fields.size() != 4) continue;
      for (const std::string& name : split(trim(fields[1]), ' ')) {
        all[fmt::format("{}.{} [{}]", trim(fields[0]), name, trim(fields[2]))] =
            body_for(replace_all(name, "\"", ""), fields[3]);
      }
    }
    return all;
  }();
  return bodies;
}

// A package with one function, `f`. Its parameters have their IEEE names, for calls that use those.
std::string package_for(const Use& use, const std::string& package) {
  const Node routine = use.node["implementation"];
  const auto formals = routine.list("interface_declaration_chain");
  std::vector<std::string> types;
  types.reserve(formals.size() + 1);
  for (const Node formal : formals) types.push_back(name_of_type(formal["type"]));
  types.push_back(name_of_type(routine["return_type"]));
  const std::string_view ieee_package = routine.inside("package_declaration").name();
  std::string body = replace_all(function_bodies().at(use.construct), "$R", types.back());
  std::string subtypes;
  std::vector<std::string> parameters;
  for (std::size_t i = 0; i < types.size(); ++i) {
    subtypes += fmt::format("subtype t{} is {}; ", i, types[i]);
    if (i >= formals.size()) continue;
    parameters.push_back(fmt::format("{} : {}", formals[i].name(), types[i]));
    body = replace_all(body, fmt::format("${}", i + 1), formals[i].name());
  }
  return fmt::format(
      "library ieee; use ieee.std_logic_1164.all; use ieee.{1}.all; {6}\n"
      "package {0} is {2} function f({3}) return {4}; end;\n"
      "package body {0} is\n"
      "function max(x, y : integer) return integer is begin if x > y then return x; end if; return "
      "y; end;\n"
      "function f({3}) return {4} is {5} end; end;\n",
      package, ieee_package, subtypes, fmt::join(parameters, "; "), types.back(), body,
      ieee_package == "numeric_std" ? "" : "use ieee.numeric_std;");
}

// Assigning a scalar of a variable to itself makes GHDL forget that the whole is a constant.
std::string touch(const std::string& name, Node type) {
  const Node base = base_type(type);
  if (base.is("record_type_definition")) {
    std::string statements;
    for (const Node field : base.list("elements_declaration_list"))
      statements += touch(name + '.' + std::string(field.name()), field["type"]);
    return statements;
  }
  if (!base.is("array_type_definition")) return fmt::format(" {0} := {0};", name);
  std::vector<std::string> indexes;
  while (indexes.size() < base.list("index_subtype_definition_list").size())
    indexes.push_back(fmt::format("{}'left({})", name, indexes.size() + 1));
  return fmt::format(
      " if {}'length > 0 then{} end if;", name,
      touch(fmt::format("{}({})", name, fmt::join(indexes, ", ")), base["element_subtype"]));
}

class Editor {
public:
  explicit Editor(std::string text) : text_(std::move(text)), tokens_(tokens_of(text_)) {}

  /// The first token at or after the position.
  [[nodiscard]] std::size_t token_at(const Position& at) const {
    std::size_t offset = 0;
    for (std::size_t line = 1; line < at.line; ++line) offset = text_.find('\n', offset) + 1;
    return std::ranges::lower_bound(tokens_, offset + at.column, {},
                                    [](const Token& token) { return token.span.end; }) -
           tokens_.begin();
  }

  [[nodiscard]] std::string_view word(std::size_t i) const {
    return i < tokens_.size() ? std::string_view(tokens_[i].text) : "";
  }

  /// The first token from `i` on that is one of `words`.
  [[nodiscard]] std::size_t next(std::string_view words, std::size_t i) const {
    while (i + 1 < tokens_.size() && !among(word(i), words)) ++i;
    return i;
  }

  void add_after(std::size_t i, const std::string& text) {
    edits_.insert({{tokens_.at(i).span.end, tokens_[i].span.end}, text});
  }

  void replace(std::size_t first, std::size_t last, const std::string& text) {
    edits_.insert({{tokens_[first].span.begin, tokens_[last].span.end}, text});
  }

  [[nodiscard]] std::string result() const {
    std::string text = text_;
    for (const auto& [span, change] : edits_)
      text.replace(span.first, span.second - span.first, change);
    return text;
  }

private:
  std::string text_;
  std::vector<Token> tokens_;
  std::set<std::pair<std::pair<std::size_t, std::size_t>, std::string>, std::greater<>> edits_;
};

// The token `begin` of a process or a subprogram.
std::size_t start_of_body(Node owner, const Editor& editor) {
  const auto body = owner.list("sequential_statement_chain");
  std::size_t i = editor.token_at(body.at(0).position().value_or(Position()));
  while (i > 0 && editor.word(i) != "begin") --i;
  return i;
}

bool correct_variable(const Use& use, Editor& editor) {
  editor.add_after(use.node == use.object ? start_of_body(use.node.owner(), editor)
                                          : editor.next(";", editor.token_at(use.at)),
                   touch(std::string(use.object.name()), use.object["type"]));
  return true;
}

// `s <= K` becomes `v := K; touch v; s <= v`, with a new variable.
bool correct_signal(const Use& use, Editor& editor) {
  const Node target = use.node["target"];
  if (!use.node.is("simple_signal_assignment_statement") || !target.is("simple_name")) return false;
  const std::size_t name = editor.token_at(target.position().value_or(use.at));
  Node type = target["type"];
  const bool is_named =
      type["type_declarator"] && type.attribute("index_constraint_flag") != "false";
  while (type && !type["type_declarator"]) type = type["parent_type"];
  if (editor.word(name) != target.name() || editor.word(name + 1) != "<") return false;
  const std::string variable = fmt::format("eccsim_{}_{}", use.at.line, use.at.column);
  const Node process =
      use.node.inside("sensitized_process_statement process_statement procedure_body");
  editor.add_after(start_of_body(process, editor) - 1,
                   fmt::format(" variable {} : {}{};", variable, name_of_type(type),
                               is_named ? "" : fmt::format("({}'range)", target.name())));
  editor.replace(name, name + 2, variable + " :=");
  editor.add_after(editor.next("; after", name) - 1,
                   fmt::format(";{} {} <= {}", touch(variable, type), target.name(), variable));
  return true;
}

// A function is renamed where it is called. An operator is hidden by an alias, which only an
// architecture or the body of a package can keep to itself.
bool correct_call(const Use& use, const std::string& package, Editor& editor) {
  const Node routine = use.node["implementation"];
  if (use.node.is("function_call")) {
    std::size_t last = editor.token_at(use.node["prefix"].position().value_or(use.at));
    if (editor.word(last) == ".") ++last;
    if (replace_all(lowercase(editor.word(last)), "\"", "") != routine.name()) return false;
    std::size_t first = last;
    while (editor.word(first - 1) == ".") first -= 2;
    editor.replace(first, last, "work." + package + ".f");
    return true;
  }
  const Node unit = use.node.inside("design_unit")["library_unit"];
  if (!unit.is("architecture_body package_body")) return false;
  const std::string signature = routine.list("interface_declaration_chain").size() == 1
                                    ? "@.t0 return @.t1"
                                    : "@.t0, @.t1 return @.t2";
  editor.add_after(editor.next("is", editor.token_at(unit.position().value_or(use.at))),
                   replace_all(fmt::format(" alias \"{}\" is @.f [{}];", routine.name(), signature),
                               "@", "work." + package));
  return true;
}

}  // namespace

bool has_correction(const std::string& construct) {
  return construct == kVariableOverwritten || construct == kSignalOverwritten ||
         function_bodies().contains(construct);
}

Corrected corrected(std::vector<std::string> texts, const std::vector<Use>& uses) {
  Corrected result{"", std::move(texts)};
  std::map<std::size_t, Editor> editors;
  std::map<Node, std::string> packages;  // by the function that each stands for
  for (const Use& use : uses) {
    if (!has_correction(use.construct)) continue;
    Editor& editor = editors.try_emplace(use.at.file, result.texts.at(use.at.file)).first->second;
    const Node routine = use.node["implementation"];
    const bool is_call = !use.object;
    if (is_call && !packages.contains(routine)) {
      const std::string name = fmt::format("eccsim_corrected{}", packages.size());
      result.packages += package_for(use, packages[routine] = name);
    }
    const auto correct_object =
        use.construct == kSignalOverwritten ? correct_signal : correct_variable;
    if (!(is_call ? correct_call(use, packages.at(routine), editor) : correct_object(use, editor)))
      result.missed.push_back(use);
  }
  for (const auto& [file, editor] : editors) result.texts[file] = editor.result();
  return result;
}

}  // namespace eccsim::rtl::vhdl
