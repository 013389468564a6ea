#include "import/index/sketcher.hpp"

#include "import/tools/cache.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {

const Pieces& Sketcher::pieces_in(const std::string& file) {
  const auto [entry, added] = files_.try_emplace(file);
  if (added)
    entry->second = (is_vhdl_source(file) ? vhdl_pieces_of : pieces_of)(index_.text_of(file));
  return entry->second;
}

bool Sketcher::is_conditional(const Key& user, const std::string& module) {
  bool is_instantiated = false;
  for (const Scope::Instance& instance : hierarchy_.scope_of(user.first, user.second).instances) {
    if (instance.module == module && instance.conditions.empty()) return false;
    is_instantiated = is_instantiated || instance.module == module;
  }
  return is_instantiated;
}

void Sketcher::add_piece(const Key& key, const Piece& piece, Node& node) {
  const std::string& file = key.first;
  const auto link = [&](const Nearness& files, const std::string& name, bool conditional) {
    for (const std::size_t i : files.nearest_to(file))
      node.links.push_back({{files.files()[i], name}, conditional});
  };
  if (!piece.spelling.empty()) node.spelling = piece.spelling;
  node.digest += piece.digest;
  // The same text in another folder may read another table.
  if (piece.reads_files) node.digest += fs::path(file).parent_path();
  for (const std::string& include : piece.includes) {
    if (const auto found = index_.preprocessor().find(file, include))
      node.links.push_back({{*found, ""}});
  }
  for (const std::string& macro : piece.macros) link(index_.files_defining(macro), "", false);
  for (const std::string& unit : piece.units) {
    const Nearness& files = index_.files_with(unit, is_vhdl_source(file));
    node.has_namesakes = node.has_namesakes || files.files().size() > 1;
    link(files, unit, !files.files().empty() && is_conditional(key, unit));
  }
  for (const std::string& call : piece.calls) {
    if (call != key.second && !piece.units.contains(call))
      link(index_.files_with(call, is_vhdl_source(file)), call, false);
  }
}

const Sketcher::Node& Sketcher::node_at(const Key& key) {
  const auto [entry, added] = nodes_.try_emplace(key);
  Node& node = entry->second;
  if (!added) return node;
  const auto& [file, name] = key;
  node.spelling = name;
  for (auto [piece, end] = pieces_in(file).equal_range(name); piece != end; ++piece)
    add_piece(key, piece->second, node);
  if (!is_vhdl_source(file)) {
    node.links.push_back({{file, ""}});
    return node;
  }
  const Nearness& files = index_.files_with(name, true);  // with its architectures, or its body
  for (const std::size_t i : files.nearest_to(file))
    node.links.push_back({{files.files()[i], name}});
  return node;
}

std::vector<const Sketcher::Node*> Sketcher::reached_from(const Key& top,
                                                          bool under_any_condition) {
  std::vector<const Node*> reached = {&node_at(top)};
  std::set<const Node*> seen = {reached[0]};
  for (std::size_t i = 0; i < reached.size(); ++i) {
    for (const Link& link : reached[i]->links) {
      if (link.is_conditional && !under_any_condition) continue;
      if (const Node* node = &node_at(link.key); seen.insert(node).second) reached.push_back(node);
    }
  }
  return reached;
}

const dut::Sketch& Sketcher::sketch(const dut::Definition& top) {
  const Key key{top.file, is_vhdl_source(top.file) ? lowercase(top.name) : top.name};
  const auto [entry, added] = sketches_.try_emplace(key);
  dut::Sketch& sketch = entry->second;
  if (!added) return sketch;
  sketch.digest = top.file;
  if (!pieces_in(top.file).contains(key.second)) return sketch;  // a macro made it
  sketch.has_namesakes = index_.files_with(top.name, false).files().size() +
                             index_.files_with(lowercase(top.name), true).files().size() >
                         1;
  std::vector<std::string> digests;
  const auto reached = reached_from(key, true);
  std::map<const Node*, std::size_t> numbers;
  for (const Node* node : reached) numbers.emplace(node, numbers.size());
  for (const Node* node : reached) {
    sketch.inside.insert(node->spelling);
    sketch.has_namesakes = sketch.has_namesakes || node->has_namesakes;
    // The links count too: a macro of the module's own file is not one that another file defines.
    std::string& digest = digests.emplace_back(node->digest);
    for (const Link& link : node->links)
      digest += ' ' + std::to_string(numbers.at(&node_at(link.key)));
  }
  for (const Node* node : reached_from(key, false)) sketch.always_inside.insert(node->spelling);
  for (auto* names : {&sketch.inside, &sketch.always_inside})
    names->erase(top.name), names->erase("");
  sketch.digest = hash_of(digests);
  return sketch;
}

}  // namespace eccsim::rtl
