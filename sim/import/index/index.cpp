#include "import/index/index.hpp"

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {

Index::Index(Preprocessor& preprocessor) : preprocessor_(preprocessor) {
  if (!preprocessor.arguments().as_given.empty()) {
    for (Source& source : preprocessor.run({fs::path()}, {}).sources) {
      const std::string file = source.files[0];
      named_.push_back(mentions_in(file, source.text));
      sources_[file] = std::move(source);
    }
  }
  std::vector<const Mentions*> files;
  for (const Mentions& file : named_) files.push_back(&file);
  for (const SourceTree* tree : {&preprocessor.named_vhdl(), &preprocessor.tree()}) {
    for (const Mentions& file : tree->files()) {
      if (!sources_.contains(file.path)) files.push_back(&file);
    }
  }
  link(files);
  spread_xor();
  refuse_depth();
  for (Mentions& file : named_) {
    for (Mentions::Top& top : file.tops)
      top.line = line_at(file.path, sources_.at(file.path).text, top.offset);
  }
}

void Index::link(const std::vector<const Mentions*>& files) {
  for (const Mentions* file : files) {
    for (const Uses& uses : file->uses) nodes_[lowercase(uses.name)].has_xor |= uses.has_xor;
  }
  const auto node_of = [&](const std::string& name) {
    const auto node = nodes_.find(lowercase(name));
    return node == nodes_.end() ? nullptr : &node->second;
  };
  for (const Mentions* file : files) {
    for (const Uses& uses : file->uses) {
      Node* user = node_of(uses.name);
      for (const std::string& name : uses.instances) {
        Node* used = node_of(name);
        if (used == nullptr) continue;
        used->users.push_back({{file, &uses}, user});
        user->instances.push_back(used);
      }
      for (const std::string& name : uses.others) {
        Node* used = node_of(name);
        if (used != nullptr) used->users.push_back({{file, &uses}, user});
        // An included file that is not a source has not been read.
        if (used == nullptr && name.find('.') != std::string::npos) user->has_xor = true;
      }
    }
  }
}

void Index::spread_xor() {
  std::vector<Node*> fresh;
  for (auto& [name, node] : nodes_) {
    if (node.has_xor) fresh.push_back(&node);
  }
  while (!fresh.empty()) {
    const Node* node = fresh.back();
    fresh.pop_back();
    for (const auto& [user, above] : node->users) {
      if (!std::exchange(above->has_xor, true)) fresh.push_back(above);
    }
  }
}

// A depth-first search with a stack of its own. A module that holds itself counts once.
void Index::refuse_depth() {
  for (auto& [name, top] : nodes_) {
    std::vector<std::pair<Node*, std::size_t>> path;  // each with its next instance
    if (top.depth == 0) top.depth = 1, path.emplace_back(&top, 0);
    while (!path.empty()) {
      auto& [node, next] = path.back();
      if (next == node->instances.size()) {
        path.pop_back();
      } else if (Node* inner = node->instances[next]; inner->depth == 0) {
        inner->depth = 1;
        path.emplace_back(inner, 0);
      } else {
        if (inner != node) node->depth = std::max(node->depth, inner->depth + 1);
        ++next;
      }
    }
    if (top.depth > kDeepestHierarchy)
      throw Error("the hierarchy under {} is past the limit of {} levels", name,
                  grouped(kDeepestHierarchy));
  }
}

std::string Index::text_of(const std::string& file) const {
  if (const auto source = sources_.find(file); source != sources_.end()) return source->second.text;
  try {
    return read_source(file);
  } catch (const Error&) {
    return {};
  }
}

std::size_t Index::line_at(const std::string& file, std::string_view text,
                           std::size_t offset) const {
  if (!sources_.contains(file)) return 1 + std::ranges::count(text.substr(0, offset), '\n');
  const Place place = place_in(text, offset);
  return place.file == file ? place.line : 1;
}

const Nearness& Index::files_with(const std::string& name, bool in_vhdl) {
  if (const auto known = files_.find({name, in_vhdl}); known != files_.end()) return known->second;
  std::vector<fs::path> files;
  const auto add_from = [&](const SourceTree& tree) {
    for (const auto names : in_vhdl ? std::array{&Mentions::vhdl_units, &Mentions::vhdl_functions}
                                    : std::array{&Mentions::units, &Mentions::functions}) {
      for (const Mentions* file : tree.with(names, name)) files.push_back(file->path);
    }
  };
  for (const Mentions& file : named_) {
    if (!in_vhdl && (file.units.contains(name) || file.functions.contains(name)))
      files.push_back(file.path);
  }
  if (in_vhdl) add_from(preprocessor_.named_vhdl());
  if (files.empty()) add_from(preprocessor_.tree());
  return files_.try_emplace({name, in_vhdl}, std::move(files)).first->second;
}

const Nearness& Index::files_defining(const std::string& macro) {
  const std::pair key{'`' + macro, false};
  if (const auto known = files_.find(key); known != files_.end()) return known->second;
  return files_.try_emplace(key, paths_of(preprocessor_.tree().with(&Mentions::defines, macro)))
      .first->second;
}

bool Index::has_xor(const std::string& name) const {
  const auto node = nodes_.find(lowercase(name));
  return node == nodes_.end() || node->second.has_xor;
}

const std::vector<Index::User>& Index::users_of(const std::string& name, const std::string& file) {
  const bool in_vhdl = is_vhdl_source(file);
  const std::string key = in_vhdl ? lowercase(name) : name;
  const auto [entry, added] = users_.try_emplace(key);
  if (const auto node = nodes_.find(lowercase(name)); added && node != nodes_.end()) {
    for (const auto& [user, above] : node->second.users) {
      if (above == &node->second) continue;
      entry->second[""].push_back(user);
      for (const bool language : {false, true}) {
        const Nearness& files = files_with(language ? lowercase(name) : name, language);
        for (const std::size_t i : files.nearest_to(user.file->path))
          entry->second[files.files()[i]].push_back(user);
      }
    }
  }
  // No file is known to have a routine that can get no wrapper.
  return entry->second[files_with(key, in_vhdl).files().empty() ? "" : file];
}

}  // namespace eccsim::rtl
