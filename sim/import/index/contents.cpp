#include "import/index/contents.hpp"

#include "import/index/sketcher.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

using dut::Definition;

class Contents {
public:
  Contents(Preprocessor& preprocessor, const std::vector<std::string>& defines)
      : index_(preprocessor), hierarchy_(index_, defines), sketcher_(index_, hierarchy_) {
    // A name that the user's own files define twice is refused when it is built.
    for (const Mentions& file : index_.named()) add_new_names(std::span(&file, 1));
    add_new_names(preprocessor.named_vhdl().files());
    add_new_names(preprocessor.tree().files());
  }

  [[nodiscard]] std::vector<Definition> definitions() const {
    std::vector<Definition> all;
    for (const auto& [name, definitions] : by_name_)
      all.insert(all.end(), definitions.begin(), definitions.end());
    return all;
  }

  const dut::Sketch& sketch(const Definition& top) { return sketcher_.sketch(top); }

  std::vector<dut::Instantiation> instances(const Definition& module) {
    return hierarchy_.instances_of(module);
  }

  bool has_parameter(const Definition& module, const std::string& name) {
    const Scope& scope = hierarchy_.scope_of(module.file, module.name);
    return scope.hides_parameters ||
           std::ranges::any_of(scope.parameters, [&](const std::string& each) {
             return each == name ||
                    (is_vhdl_source(module.file) && lowercase(each) == lowercase(name));
           });
  }

  std::vector<Definition> users(const Definition& module) {
    std::vector<Definition> found;
    for (const auto& [file, uses] : index_.users_of(module.name, module.file)) {
      const auto spelling = spellings_.find(lowercase(uses->name));
      if (spelling == spellings_.end()) continue;
      const std::string& name = by_name_.contains(uses->name) ? uses->name : spelling->second;
      for (Definition& user : nearest(name, file->path)) found.push_back(std::move(user));
    }
    return found;
  }

  // One in the file's own language comes first, and so does one in the file itself.
  std::vector<Definition> nearest(const std::string& name, const std::string& file) {
    const auto all = by_name_.find(name);
    if (all == by_name_.end()) return {};
    if (file.empty() || all->second.size() == 1) return all->second;
    const Namesakes* namesakes = &namesakes_of(name, is_vhdl_source(file));
    if (namesakes->definitions.empty()) namesakes = &namesakes_of(name, !is_vhdl_source(file));
    std::vector<Definition> found;
    for (const std::size_t i : namesakes->files.nearest_to(file)) {
      if (namesakes->definitions[i]->file == file) return {*namesakes->definitions[i]};
      found.push_back(*namesakes->definitions[i]);
    }
    return found;
  }

private:
  struct Namesakes {
    std::vector<const Definition*> definitions;
    Nearness files;
  };

  void add_new_names(std::span<const Mentions> files) {
    Names own;
    for (const Mentions& file : files) {
      for (const Mentions::Top& top : file.tops) {
        if (by_name_.contains(top.name) && !own.contains(top.name)) continue;
        own.insert(top.name);
        spellings_.emplace(lowercase(top.name), top.name);
        auto& definitions = by_name_[top.name];
        if (!definitions.empty() && definitions.back().file == file.path.native()) continue;
        definitions.push_back({top.name, file.path, top.line, top.is_function, top.ports,
                               index_.has_xor(top.name), top.has_stimulus, top.is_unsized});
      }
    }
  }

  const Namesakes& namesakes_of(const std::string& name, bool in_vhdl) {
    if (const auto known = namesakes_.find({name, in_vhdl}); known != namesakes_.end())
      return known->second;
    std::vector<const Definition*> definitions;
    std::vector<fs::path> files;
    for (const Definition& each : by_name_.at(name)) {
      if (is_vhdl_source(each.file) != in_vhdl) continue;
      definitions.push_back(&each);
      files.emplace_back(each.file);
    }
    return namesakes_.emplace(std::pair(name, in_vhdl), Namesakes{definitions, Nearness(files)})
        .first->second;
  }

  Index index_;
  Hierarchy hierarchy_;
  Sketcher sketcher_;
  std::map<std::string, std::vector<Definition>> by_name_;
  std::unordered_map<std::string, std::string> spellings_;  // by the name in lower case
  std::map<std::pair<std::string, bool>, Namesakes> namesakes_;
};

}  // namespace

dut::Sources contents_of(Preprocessor& preprocessor, const std::vector<std::string>& defines) {
  const auto contents = std::make_shared<Contents>(preprocessor, defines);
  return {contents->definitions(),
          std::bind_front(&Contents::sketch, contents),
          std::bind_front(&Contents::instances, contents),
          std::bind_front(&Contents::has_parameter, contents),
          std::bind_front(&Contents::users, contents),
          std::bind_front(&Contents::nearest, contents)};
}

}  // namespace eccsim::rtl
