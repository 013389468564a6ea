#include "import/gather.hpp"

#include "support/error.hpp"

namespace eccsim::rtl {
namespace {

class Gatherer {
public:
  Gatherer(Preprocessor& preprocessor, const std::string& top, Extras extras)
      : preprocessor_(preprocessor),
        pool_(preprocessor.folder_files()),
        top_(top),
        extras_(extras) {
    for (const Glance& file : pool_) included_.insert(file.includes.begin(), file.includes.end());
  }

  Preprocessed run() {
    add_files_with(pool_, &Glance::units, top_);
    for (;;) {
      text_ = preprocessor_.run(order_, searched_);
      const Selection selection(text_.sources, top_, extras_);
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

  bool add_files_with(const std::vector<Glance>& files, Names Glance::*names,
                      const std::string& name) {
    const std::size_t before = order_.size();
    for (const Glance& file : files) {
      if ((file.*names).contains(name) && std::ranges::count(order_, file.path) == 0 &&
          (names == &Glance::units || reader_of(file.path) == nullptr))
        order_.push_back(file.path);
    }
    return order_.size() > before;
  }

  // First from the user's folders, then by Verilator's own search, then from anywhere under -y.
  bool add_units(const Selection& selection) {
    bool added = false;
    for (const std::string& name : selection.missing())
      added = add_files_with(pool_, &Glance::units, name) || added;
    if (added) return true;
    for (const std::string& name : selection.missing())
      added = (name != top_ && searched_.insert(name).second) || added;
    if (added) return true;
    if (!selection.missing().empty()) {
      std::vector<std::string> unreadable;
      const auto libraries = search_folders(preprocessor_.arguments().libraries, unreadable);
      for (const std::string& name : selection.missing())
        added = add_files_with(libraries, &Glance::units, name) || added;
    }
    for (const std::string& name : extras_ == Extras::with ? selection.modules() : Names())
      added = add_files_with(pool_, &Glance::bound, name) || added;
    return added;
  }

  const Glance& glance(const fs::path& file) {
    const auto [entry, added] = glances_.try_emplace(file);
    if (added && fs::is_regular_file(file)) entry->second = glance_at(file);
    return entry->second;
  }

  bool defines(const Source& source, const std::string& macro) {
    return std::ranges::any_of(
        source.files, [&](const fs::path& file) { return glance(file).defines.contains(macro); });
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
        for (const std::string& macro : glance(file).tested) {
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
      const bool binds = !glance(source.files[0]).bound.empty();
      return &source < &user || (only_tested && binds) ? fs::path() : source.files[0];
    }
    std::vector<const Glance*> files;
    for (const Glance& file : pool_) {
      const bool loose = file.units.empty() && !included_.contains(bare_name(file.path.string()));
      if (file.defines.contains(macro) && (loose || !only_tested)) files.push_back(&file);
    }
    const auto has_units = [](const Glance* file) { return !file->units.empty(); };
    if (!std::ranges::all_of(files, has_units)) std::erase_if(files, has_units);
    if (files.size() > 1) {
      throw Error(
          "macro {} is defined twice:\n  {}\n  {}\nWhich one is meant? Give --rtl the files of "
          "that one alone, or pass -D.",
          macro, files[0]->path.string(), files[1]->path.string());
    }
    return files.empty() ? fs::path() : files[0]->path;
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
  const std::vector<Glance>& pool_;
  const std::string& top_;
  Extras extras_;
  Names included_;
  std::vector<fs::path> order_ = {fs::path()};
  Names searched_;
  std::set<std::pair<fs::path, fs::path>> moves_;
  std::map<fs::path, Glance> glances_;
  Preprocessed text_;
};

}  // namespace

Preprocessed gather(Preprocessor& preprocessor, const std::string& top, Extras extras) {
  return Gatherer(preprocessor, top, extras).run();
}

std::map<std::string, Place> modules_in(Preprocessor& preprocessor) {
  std::map<std::string, Place> modules;
  for (const Source& source : preprocessor.run({fs::path()}, {}).sources) {
    for (const Item& item : source.items) {
      if (item.kind == Item::Kind::module)
        modules.emplace(item.name, source.place(item.span.begin));
    }
  }
  for (const Glance& file : preprocessor.folder_files()) {
    for (const auto& [name, line] : file.module_lines)
      modules.emplace(name, Place{file.path, line});
  }
  return modules;
}

}  // namespace eccsim::rtl
