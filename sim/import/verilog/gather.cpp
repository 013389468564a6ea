#include "import/verilog/gather.hpp"

#include "import/verilog/functions.hpp"
#include "support/error.hpp"

namespace eccsim::rtl {
namespace {

class Gatherer {
public:
  Gatherer(Preprocessor& preprocessor, const std::string& top, Extras extras)
      : preprocessor_(preprocessor), tree_(preprocessor.tree()), top_(top), extras_(extras) {}

  Preprocessed run() {
    for (const std::string& word : preprocessor_.arguments().translated) {
      if (is_named_ || tree_.files().empty() || !is_hdl_source(word)) continue;
      is_named_ = mentions(word).units.contains(top_) || mentions(word).functions.contains(top_);
    }
    if (!is_named_ && !add_files(tree_.with(&Mentions::units, top_)))
      add_files(tree_.with(&Mentions::functions, top_));
    for (;;) {
      text_ = preprocessor_.run(order_, searched_);
      choose_top();
      const Selection selection(text_.sources, text_.top, extras_);
      if (!add_macros(selection) && !add_units(selection)) return std::move(text_);
    }
  }

private:
  [[nodiscard]] const Source* reader_of(const fs::path& file) const {
    std::error_code ignored;
    for (const Source& source : text_.sources) {
      const auto same = [&](const fs::path& read) { return fs::equivalent(read, file, ignored); };
      if (std::ranges::any_of(source.files, same)) return &source;
    }
    return nullptr;
  }

  // The module of that name, or else a wrapper around the function.
  void choose_top() {
    text_.top = top_;
    for (const Source& source : text_.sources) {
      for (const Item& item : source.items) {
        if (item.kind == Item::Kind::module && item.name == top_) return;
      }
    }
    for (Source& source : text_.sources) {
      const auto functions = bare_functions(Tokens(source.text));
      const auto function = std::ranges::find(functions, top_, &Function::name);
      if (function == functions.end()) continue;
      const Place place =
          source.place(function->host.end > 0 ? function->host.begin : function->span.begin);
      source.text += fmt::format("`line {} \"{}\" 0\n{}", place.line, marked(place.file),
                                 wrapper_of(*function, source.text));
      source.items = outline(source.text);
      text_.top = wrapper_name(top_);
    }
  }

  // With a `user`, only those that are nearest to that file.
  bool add_files(const std::vector<const Mentions*>& files, const fs::path& user = {}) {
    const std::vector<fs::path> paths = paths_of(files);
    const std::size_t before = order_.size();
    for (const fs::path& path : user.empty() ? paths : nearest_to(user, paths)) {
      if (std::ranges::count(order_, path) == 0) order_.push_back(path);
    }
    return order_.size() > before;
  }

  // First from the user's folders, then by Verilator's own search, then from anywhere under -y,
  // and last a package from anywhere in the repository.
  bool add_units(const Selection& selection) {
    bool added = false;
    for (const auto& [name, need] : selection.missing())
      added = add_files(tree_.with(&Mentions::units, name), is_named_ ? need.user : "") || added;
    if (added) return true;
    for (const auto& [name, need] : selection.missing())
      added = (name != top_ && searched_.insert(name).second) || added;
    if (added) return true;
    if (!selection.missing().empty()) {
      const SourceTree libraries(preprocessor_.arguments().libraries);
      for (const auto& [name, need] : selection.missing())
        added = add_files(libraries.with(&Mentions::units, name)) || added;
    }
    if (added) return true;
    for (const auto& [name, need] : selection.missing())
      added = (need.is_scope && add_package(name, need.user)) || added;
    for (const std::string& name : extras_ == Extras::with ? selection.modules() : Names()) {
      auto binders = tree_.with(&Mentions::bound, name);
      std::erase_if(binders,
                    [&](const Mentions* file) { return reader_of(file->path) != nullptr; });
      added = add_files(binders) || added;
    }
    return added;
  }

  bool add_package(const std::string& name, const fs::path& user) {
    const SourceTree* repository = name == "std" ? nullptr : preprocessor_.repository(user);
    if (repository == nullptr || !tree_.with(&Mentions::units, name).empty()) return false;
    // Most lie in a file of their own name, which spares reading all the others.
    std::vector<const Mentions*> files;
    for (const fs::path& path : repository->named(name + ".sv")) {
      if (mentions(path).units.contains(name)) files.push_back(&mentions(path));
    }
    if (files.empty()) files = repository->with(&Mentions::units, name);
    for (const Mentions* file : files) preprocessor_.borrow(file->path);
    return add_files(files, user);
  }

  const Mentions& mentions(const fs::path& file) {
    const auto [entry, added] = mentions_.try_emplace(file);
    if (added && fs::is_regular_file(file)) entry->second = mentions_of(file);
    return entry->second;
  }

  bool defines(const Source& source, const std::string& macro) {
    return std::ranges::any_of(
        source.files, [&](const fs::path& file) { return mentions(file).defines.contains(macro); });
  }

  // A macro may come from a file that the author's tool simply compiled first. Between named files,
  // only a macro without which Verilator would stop can change their order.
  bool add_macros(const Selection& selection) {
    for (const auto& [source, item] : selection.parts()) {
      for (const std::string& macro : item->macros) {
        if (put_first(provider_of(macro, *source, false), *source)) return true;
      }
    }
    for (const Source& source : text_.sources) {
      if (!selection.needs(source) || std::ranges::count(order_, source.files[0]) == 0) continue;
      for (const fs::path& file : source.files) {
        for (const std::string& macro : mentions(file).tested) {
          if (put_first(provider_of(macro, source, true), source)) return true;
        }
      }
    }
    return false;
  }

  fs::path provider_of(const std::string& macro, const Source& user, bool only_tested) {
    if (only_tested && (defines(user, macro) || is_given(macro))) return {};
    for (const Source& source : text_.sources) {
      if (&source == &user || !defines(source, macro)) continue;
      // What a testbench defines must not switch the design into another mode.
      const bool binds = !mentions(source.files[0]).bound.empty();
      return &source < &user || (only_tested && binds) ? fs::path() : source.files[0];
    }
    auto files = tree_.with(&Mentions::defines, macro);
    const auto has_units = [](const Mentions* file) { return !file->units.empty(); };
    std::erase_if(files, [&](const Mentions* file) {
      return only_tested &&
             (has_units(file) ||
              !tree_.with(&Mentions::includes, bare_name(file->path.string())).empty());
    });
    if (!std::ranges::all_of(files, has_units)) std::erase_if(files, has_units);
    std::vector<fs::path> paths = paths_of(files);
    if (is_named_) paths = nearest_to(user.files[0], paths);
    const auto other = std::ranges::find_if(
        paths, [&](const fs::path& path) { return read_source(path) != read_source(paths[0]); });
    if (other != paths.end()) {
      throw Error(
          "macro {} is defined twice:\n  {}\n  {}\nWhich one is meant? Give --rtl the files of "
          "that one alone, or pass -D.",
          macro, paths[0].string(), other->string());
    }
    return paths.empty() ? fs::path() : paths[0];
  }

  [[nodiscard]] bool is_given(const std::string& macro) const {
    return std::ranges::any_of(preprocessor_.arguments().translated, [&](const std::string& word) {
      return word.substr(0, word.find('=')) == "-D" + macro;
    });
  }

  bool put_first(const fs::path& provider, const Source& user) {
    if (provider.empty() || !moves_.emplace(provider, user.files[0]).second) return false;
    std::erase(order_, provider);
    auto place = std::ranges::find(order_, user.files[0]);
    if (place == order_.end()) place = std::ranges::find(order_, fs::path());
    order_.insert(place, provider);
    return true;
  }

  Preprocessor& preprocessor_;
  const SourceTree& tree_;
  const std::string& top_;
  Extras extras_;
  bool is_named_ =
      false;  // the user named the file of the top, so of several copies the nearest counts
  std::vector<fs::path> order_ = {fs::path()};
  Names searched_;
  std::set<std::pair<fs::path, fs::path>> moves_;
  std::map<fs::path, Mentions> mentions_;
  Preprocessed text_;
};

}  // namespace

Preprocessed gather(Preprocessor& preprocessor, const std::string& top, Extras extras) {
  return Gatherer(preprocessor, top, extras).run();
}

}  // namespace eccsim::rtl
