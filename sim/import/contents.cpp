#include "import/contents.hpp"

#include "import/tools/cache.hpp"
#include "import/verilog/functions.hpp"
#include "import/verilog/pieces.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

using dut::Definition;
using dut::Sketch;

class Sketcher {
public:
  Sketcher(const Preprocessor& preprocessor, const std::vector<Source>& named)
      : preprocessor_(preprocessor) {
    for (const Source& source : named) {
      files_[source.files[0]] = pieces_of(source.text);
      for (const Item& item : source.items) {
        if (item.is_unit()) named_.emplace(item.name, source.files[0]);
      }
      for (const Function& function : bare_functions(Tokens(source.text)))
        named_.emplace(function.name, source.files[0]);
    }
  }

  const Sketch& sketch(const Definition& top) {
    const auto [entry, added] = sketches_.try_emplace({top.file, top.name});
    Sketch& sketch = entry->second;
    if (!added) return sketch;
    const std::string name = is_vhdl_source(top.file) ? lowercase(top.name) : top.name;
    sketch.digest = top.file;
    if (!file_at(top.file).contains(name)) return sketch;  // a macro made it
    sketch.has_xor = false;
    sketch.digest.clear();
    sketch.has_namesakes =
        files_with(top.name, false).size() + files_with(lowercase(top.name), true).size() > 1;
    std::set<std::pair<std::string, std::string>> seen;
    add(top.file, name, sketch, seen);
    sketch.inside.erase(top.name);
    return sketch;
  }

private:
  // What the user named comes before what lies in the folders.
  [[nodiscard]] std::vector<fs::path> files_with(const std::string& name, bool in_vhdl) const {
    std::vector<fs::path> files;
    const auto add_from = [&](const SourceTree& tree) {
      for (const auto names : in_vhdl ? std::array{&Mentions::vhdl_units, &Mentions::vhdl_functions}
                                      : std::array{&Mentions::units, &Mentions::functions}) {
        for (const Mentions* file : tree.with(names, name)) files.push_back(file->path);
      }
    };
    for (auto [entry, end] = named_.equal_range(name); !in_vhdl && entry != end; ++entry)
      files.push_back(entry->second);
    if (in_vhdl) add_from(preprocessor_.named_vhdl());
    if (files.empty()) add_from(preprocessor_.tree());
    return files;
  }

  const Pieces& file_at(const std::string& path) {
    try {
      if (!files_.contains(path))
        files_[path] = (is_vhdl_source(path) ? vhdl_pieces_of : pieces_of)(read_source(path));
    } catch (const Error&) {
      files_[path] = {};  // the build will tell of that
    }
    return files_.at(path);
  }

  using Seen = std::set<std::pair<std::string, std::string>>;

  // Returns how many files have it.
  std::size_t add_nearest(const std::string& user, const std::string& name, Sketch& sketch,
                          Seen& seen) {
    const auto files = files_with(name, is_vhdl_source(user));
    for (const fs::path& file : nearest_to(user, files)) add(file, name, sketch, seen);
    return files.size();
  }

  void add_uses(const std::string& path, const Piece& piece, Sketch& sketch, Seen& seen) {
    for (const std::string& include : piece.includes) {
      const auto found = preprocessor_.find(path, include);
      if (found) add(*found, "", sketch, seen);
      sketch.has_xor = sketch.has_xor || !found;
    }
    for (const std::string& unit : piece.units) {
      const std::size_t count = add_nearest(path, unit, sketch, seen);
      sketch.has_xor = sketch.has_xor || count == 0;  // it may well have one
      sketch.has_namesakes = sketch.has_namesakes || count > 1;
    }
    for (const std::string& unit : piece.maybe_units)
      sketch.has_namesakes = add_nearest(path, unit, sketch, seen) > 1 || sketch.has_namesakes;
    for (const std::string& call : piece.calls) add_nearest(path, call, sketch, seen);
  }

  void add(const std::string& path, const std::string& name, Sketch& sketch, Seen& seen) {
    if (!seen.emplace(path, name).second) return;
    const bool in_vhdl = is_vhdl_source(path);
    for (auto [entry, end] = file_at(path).equal_range(name); entry != end; ++entry) {
      const Piece& piece = entry->second;
      if (!name.empty()) sketch.inside.insert(in_vhdl ? piece.spelling : name);
      sketch.has_xor = sketch.has_xor || piece.has_xor;
      if (!piece.digest.empty()) sketch.digest = hash_of({sketch.digest, piece.digest});
      add_uses(path, piece, sketch, seen);
    }
    if (in_vhdl) {
      add_nearest(path, name, sketch, seen);  // its architectures, or its body
    } else {
      add(path, "", sketch, seen);
    }
  }

  const Preprocessor& preprocessor_;
  std::multimap<std::string, fs::path> named_;
  std::map<std::string, Pieces> files_;
  std::map<std::pair<std::string, std::string>, Sketch> sketches_;
};

using ByName = std::map<std::string, std::vector<Definition>>;

void add_named(const std::vector<Source>& named, ByName& by_name) {
  for (const Source& source : named) {
    // A name that is defined twice here is refused when it is built.
    const auto add = [&](const std::string& name, std::size_t offset, const std::string& ports,
                         bool is_function) {
      const Place place = source.place(offset);
      by_name.try_emplace(
          name, 1,
          Definition{name, source.files[0], place.file == source.files[0] ? place.line : 1,
                     is_function, lowercase(ports)});
    };
    for (const Item& item : source.items) {
      if (item.kind == Item::Kind::module && item.name[0] != '`')
        add(item.name, item.span.begin, ports_at(Tokens(source.text_of(item)), 0), false);
    }
    for (const Function& function : bare_functions(Tokens(source.text)))
      add(function.name, function.span.begin, "", true);
  }
}

// But for the names that are there already.
void add_tree(const SourceTree& tree, ByName& by_name) {
  Names settled;
  for (const auto& [name, definitions] : by_name) settled.insert(name);
  for (const Mentions& file : tree.files()) {
    for (const auto& [name, line, is_function, ports] : file.tops) {
      if (settled.contains(name)) continue;
      auto& definitions = by_name[name];
      if (definitions.empty() || definitions.back().file != file.path.native())
        definitions.push_back({name, file.path, line, is_function, ports});
    }
  }
}

}  // namespace

dut::Sources contents_of(Preprocessor& preprocessor) {
  const std::vector<Source> named = preprocessor.arguments().as_given.empty()
                                        ? std::vector<Source>()
                                        : preprocessor.run({fs::path()}, {}).sources;
  const auto by_name = std::make_shared<ByName>();
  add_named(named, *by_name);
  add_tree(preprocessor.named_vhdl(), *by_name);
  add_tree(preprocessor.tree(), *by_name);
  dut::Sources sources;
  for (const auto& [name, definitions] : *by_name)
    sources.definitions.insert(sources.definitions.end(), definitions.begin(), definitions.end());
  sources.sketch = [sketcher = std::make_shared<Sketcher>(preprocessor, named)](
                       const Definition& top) -> const Sketch& { return sketcher->sketch(top); };
  sources.nearest = [by_name](const std::string& name, const std::string& file) {
    auto definitions = by_name->contains(name) ? by_name->at(name) : std::vector<Definition>();
    if (file.empty() || definitions.size() < 2) return definitions;
    const auto is_foreign = [&](const Definition& each) {
      return is_vhdl_source(each.file) != is_vhdl_source(file);
    };
    if (!std::ranges::all_of(definitions, is_foreign)) std::erase_if(definitions, is_foreign);
    std::vector<fs::path> files;
    files.reserve(definitions.size());
    for (const Definition& each : definitions) files.emplace_back(each.file);
    files = nearest_to(file, std::move(files));
    const bool is_own = std::ranges::count(files, fs::path(file)) > 0;
    std::erase_if(definitions, [&](const Definition& each) {
      return is_own ? each.file != file : std::ranges::count(files, fs::path(each.file)) == 0;
    });
    return definitions;
  };
  return sources;
}

}  // namespace eccsim::rtl
