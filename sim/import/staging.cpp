#include "import/staging.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

struct Definition {
  std::size_t file;
  const Unit* unit;
};

// The harness makes its own waveforms, Verilator reads few concurrent assertions, and it would end
// the run at a case violation that other simulators only warn of.
void drop_simulator_only(std::string& text, const Needs& needs) {
  for (const Span& span : needs.case_qualifiers) blank(text, span);
  for (const auto* statements : {&needs.dump_calls, &needs.concurrent_assertions}) {
    for (const Span& span : *statements) {
      blank(text, span);
      text[span.end - 1] = ';';
    }
  }
}

// Follows references from the top module, and then writes out what it reached.
class Stager {
public:
  Stager(const Library& library, const std::string& module)
      : library_(library), files_(library.files()), module_(module) {}

  std::optional<Staging> run() {
    const auto top = definitions_of(module_, false, std::nullopt);
    if (top.empty()) return std::nullopt;
    // A named file of bare declarations or macros can only be meant for the files after it.
    for (std::size_t i = 0; i < files_.size(); ++i) {
      if (files_[i].named && is_loose_header(i) &&
          files_[i].text.find("class") == std::string::npos) {
        compile_file(i);
      }
    }
    for (const Definition& definition : top) need(definition);
    for (std::size_t i = 0; i < reached_.size(); ++i) follow_macros(i);

    Staging staging{.files = {},
                    .compile_order = {},
                    .notes = {},
                    .top_file = &files_[top[0].file],
                    .top_span = top[0].unit->span};
    for (const std::size_t file : order_) {
      staging.files.push_back({name_of(file), rewrite(file), files_[file].path});
    }
    for (const auto& [file, needs] : reached_) {
      if (needs->concurrent_assertions.empty()) continue;
      staging.notes.push_back(files_[file].where(needs->concurrent_assertions[0].begin) +
                              ": concurrent assertions were not checked");
    }
    std::set<std::size_t> placed;
    for (const std::size_t file : order_) {
      if (compiled_.contains(file)) place(file, placed, staging.compile_order);
    }
    return staging;
  }

private:
  [[nodiscard]] bool is_loose_header(std::size_t file) const {
    return files_[file].listed && !files_[file].included && files_[file].scan.units.empty();
  }

  [[nodiscard]] bool is_needed(std::size_t file) const {
    return std::ranges::count(order_, file) != 0;
  }

  // Several only where one file has them under different `ifdef branches.
  [[nodiscard]] std::vector<Definition> definitions_of(const std::string& name, bool package,
                                                       std::optional<std::size_t> user) const {
    std::vector<Definition> found;
    for (std::size_t i = 0; i < files_.size(); ++i) {
      if (!files_[i].listed && !is_needed(i)) continue;
      for (const Unit& unit : files_[i].scan.units) {
        if (unit.name == name && unit.package == package) found.push_back({i, &unit});
      }
    }
    // A file that carries or includes its own copy of a package means that one.
    const auto is_own = [&](const Definition& d) {
      return package && user && sees(*user, d.file, true);
    };
    if (std::ranges::any_of(found, is_own)) std::erase_if(found, std::not_fn(is_own));
    if (!found.empty() && found.front().file != found.back().file) {
      const auto where = [&](const Definition& d) {
        return files_[d.file].where(d.unit->span.begin);
      };
      throw Error(
          "{} {} is defined twice:\n  {}\n  {}\nWhich one is meant? Give --rtl the files, or the "
          "folder, of that one alone.",
          package ? "package" : "module", name, where(found.front()), where(found.back()));
    }
    return found;
  }

  // Whether `file` is `target` or includes it.
  [[nodiscard]] bool sees(std::size_t file, std::size_t target, bool even_conditionally) const {
    std::vector<std::size_t> seen = {file};
    for (std::size_t i = 0; i < seen.size(); ++i) {
      for (const auto& [from, to, conditional] : includes_) {
        if (from == seen[i] && (even_conditionally || !conditional) &&
            std::ranges::count(seen, to) == 0) {
          seen.push_back(to);
        }
      }
    }
    return std::ranges::count(seen, target) != 0;
  }

  void need_file(std::size_t file) {
    if (is_needed(file)) return;
    order_.push_back(file);
    follow(file, files_[file].scan.outside);
  }

  void compile_file(std::size_t file) {
    compiled_.insert(file);
    need_file(file);
  }

  void need(const Definition& definition, std::optional<std::size_t> user = {}) {
    if (!user || !sees(*user, definition.file, false)) {
      compile_file(definition.file);
      if (user && definition.unit->package) before_.emplace_back(definition.file, *user);
    }
    if (units_.insert(definition.unit).second) follow(definition.file, definition.unit->needs);
  }

  void follow(std::size_t file, const Needs& needs) {
    reached_.emplace_back(file, &needs);
    for (const Quoted& include : needs.includes) {
      const auto target = files_[file].includes.find(include.name);
      if (target == files_[file].includes.end()) continue;  // Verilator will look, and tell
      includes_.push_back({file, target->second, include.conditional});
      need_file(target->second);
    }
    for (const bool package : {true, false}) {
      for (const std::string& name : package ? needs.packages : needs.modules) {
        for (const Definition& definition : definitions_of(name, package, file))
          need(definition, file);
      }
    }
  }

  // A macro may come from a file that the author's tool simply compiled first.
  void follow_macros(std::size_t index) {
    const auto [file, needs] = reached_[index];
    for (const bool only_tested : {false, true}) {
      for (const std::string& macro : only_tested ? needs->tested_macros : needs->macros) {
        if (const auto source = source_of(macro, file, only_tested)) {
          compile_file(*source);
          before_.emplace_back(*source, file);
        }
      }
    }
  }

  // The file to compile ahead of `user` for the sake of `macro`, if there has to be one.
  [[nodiscard]] std::optional<std::size_t> source_of(const std::string& macro, std::size_t user,
                                                     bool only_tested) const {
    if (library_.predefined(macro)) return std::nullopt;
    std::vector<std::size_t> sources;
    for (std::size_t i = 0; i < files_.size(); ++i) {
      if (!files_[i].scan.defines.contains(macro)) continue;
      const auto sees_both = [&](std::size_t f) { return sees(f, i, true) && sees(f, user, true); };
      if (std::ranges::any_of(order_, sees_both)) return std::nullopt;
      // What a testbench defines must not switch the design into another mode.
      if (is_needed(i) || (only_tested ? is_loose_header(i) : files_[i].listed))
        sources.push_back(i);
    }
    const auto rank = [&](std::size_t i) {
      return is_needed(i) ? 0 : (files_[i].scan.units.empty() ? 1 : 2);
    };
    std::ranges::stable_sort(sources, {}, rank);
    if (sources.size() > 1 && rank(sources[0]) > 0 && rank(sources[0]) == rank(sources[1])) {
      throw Error(
          "macro {} is defined twice:\n  {}\n  {}\nWhich one is meant? Give --rtl the files of "
          "that "
          "one alone, or pass -D.",
          macro, files_[sources[0]].path.string(), files_[sources[1]].path.string());
    }
    return sources.empty() ? std::nullopt : std::optional(sources[0]);
  }

  void place(std::size_t file, std::set<std::size_t>& placed,
             std::vector<std::string>& order) const {
    if (!placed.insert(file).second) return;
    for (const auto& [first, second] : before_) {
      if (sees(file, second, true)) place(first, placed, order);
    }
    order.push_back(name_of(file));
  }

  [[nodiscard]] std::string name_of(std::size_t file) const {
    return fmt::format("staged_{}_{}.sv", module_,
                       std::ranges::find(order_, file) - order_.begin());
  }

  [[nodiscard]] std::string rewrite(std::size_t index) const {
    const File& file = files_[index];
    std::string text = file.text;
    for (const Unit& unit : file.scan.units) {
      if (!units_.contains(&unit)) blank(text, unit.span);
    }
    for (const auto& [owner, needs] : reached_) {
      if (owner == index) drop_simulator_only(text, *needs);
    }
    for (const Span& kept : file.scan.directives) {
      text.replace(kept.begin, kept.end - kept.begin, file.text, kept.begin, kept.end - kept.begin);
    }
    std::map<std::size_t, std::pair<Span, std::string>, std::greater<>> names;  // last first
    for (const auto& [owner, needs] : reached_) {
      if (owner != index) continue;
      for (const Quoted& include : needs->includes) {
        const auto target = file.includes.find(include.name);
        if (target != file.includes.end())
          names[include.span.begin] = {include.span, name_of(target->second)};
      }
      for (const Quoted& data : needs->data_files) {
        const auto path = library_.find(file, data.name);
        if (!path) continue;
        const std::string escaped =
            replace_all(replace_all(fs::absolute(*path).string(), "\\", "\\\\"), "\"", "\\\"");
        names[data.span.begin] = {data.span, escaped};
      }
    }
    for (const auto& [begin, name] : names)
      text.replace(begin, name.first.end - begin, '"' + name.second + '"');

    std::string tidy;
    for (const std::string& line : split(text, '\n'))
      tidy += line.substr(0, line.find_last_not_of(" \t") + 1) + '\n';
    tidy.erase(tidy.find_last_not_of('\n') + 1);
    if (!file.included || file.scan.units.empty()) return tidy + '\n';
    // It may now be read twice, which its author's tool allowed.
    return fmt::format("`ifndef {0}\n`define {0}\n`line 1 \"{1}\" 0\n{2}\n`endif\n",
                       replace_all(name_of(index), ".", "_"), name_of(index), tidy);
  }

  struct Include {
    std::size_t from;
    std::size_t to;
    bool conditional;
  };

  const Library& library_;
  const std::vector<File>& files_;
  const std::string& module_;
  std::vector<std::size_t> order_;  // the needed files, as they were reached
  std::set<std::size_t> compiled_;  // those of them that go on the command line
  std::set<const Unit*> units_;
  std::vector<std::pair<std::size_t, const Needs*>> reached_;
  std::vector<Include> includes_;
  std::vector<std::pair<std::size_t, std::size_t>> before_;
};

}  // namespace

std::string Staging::with_original_paths(std::string message) const {
  for (const StagedFile& file : files)
    message = replace_all(std::move(message), file.name, file.original.string());
  return message;
}

std::optional<Staging> stage(const Library& library, const std::string& module) {
  return Stager(library, module).run();
}

}  // namespace eccsim::rtl
