#include "import/vhdl/library.hpp"

#include <fmt/ranges.h>

#include <deque>

#include "import/vhdl/generics.hpp"
#include "import/vhdl/matching_case.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

class Librarian {
public:
  Librarian(Preprocessor& sources, const Request& request)
      : sources_(sources),
        request_(request),
        has_libraries_(std::ranges::any_of(
            request.ghdl_args, [](const std::string& word) { return word.starts_with("-P"); })) {}

  Library run(const std::string& top) {
    const std::string key = lowercase(top);
    const fs::path first = files_defining(sources_, top).at(0);
    is_named_ = !sources_.named_vhdl().with(&Mentions::vhdl_units, key).empty() ||
                !sources_.named_vhdl().with(&Mentions::vhdl_functions, key).empty();
    std::string wrapper;
    for (const Unit& unit : file_at(first).units) {
      for (const Function& function : unit.functions) {
        if (lowercase(function.name) != key || !wrapper.empty() || !files_with(key, first).empty())
          continue;
        need(lowercase(unit.name), first);
        library_.name = function.name;
        library_.entity = "eccsim_" + key;
        library_.place = place_of(first, function.offset);
        wrapper = wrapper_of(function, unit, first);
      }
    }
    if (wrapper.empty()) {
      const auto [file, unit] = need(key, first).value();
      library_.entity = key;
      library_.name = unit->name;
      library_.place = place_of(file, unit->start);
      top_ = unit;
      take_generics();
      staged(file, *unit);  // so that its own spellings come first
    }
    for (; !secondaries_.empty(); secondaries_.pop_front()) add(secondaries_.front());
    for (const auto& [file, unit] : order_) library_.files.push_back({file, staged(file, *unit)});
    if (!wrapper.empty()) library_.files.push_back({first, in_work(wrapper, first)});
    return std::move(library_);
  }

private:
  struct Text {
    std::string text;
    std::vector<Unit> units;
  };
  using Found = std::pair<fs::path, const Unit*>;

  const Text& file_at(const fs::path& path) {
    const auto [entry, added] = texts_.try_emplace(path);
    if (!added) return entry->second;
    // GHDL reads Latin-1, and refuses some bytes of UTF-8 even in a comment.
    std::string& text = entry->second.text = read_source(path);
    std::ranges::replace_if(
        text, [](unsigned char c) { return c >= 0x80; }, '?');
    std::ranges::replace(text, '\t', ' ');  // so that GHDL's columns count characters
    text = without_matching_cases(text);
    entry->second.units = units_of(text);
    return entry->second;
  }

  Place place_of(const fs::path& file, std::size_t offset) {
    const std::string& text = file_at(file).text;
    return {file,
            static_cast<std::size_t>(std::count(text.data(), text.data() + offset, '\n')) + 1};
  }

  std::vector<Found> units_named(const std::string& name, const std::vector<fs::path>& files,
                                 bool secondary) {
    std::vector<Found> found;
    for (const fs::path& file : files) {
      for (const Unit& unit : file_at(file).units) {
        if (lowercase(unit.name) == name && (unit.kind == Unit::Kind::secondary) == secondary)
          found.emplace_back(file, &unit);
      }
    }
    return found;
  }

  // Those with the primary unit, from the first place that has any.
  std::vector<fs::path> files_with(const std::string& name, const fs::path& user,
                                   bool anywhere = false) {
    std::vector<const SourceTree*> trees = {&sources_.named_vhdl(), &sources_.tree()};
    for (std::size_t i = 0; i < trees.size() && trees[i] != nullptr; ++i) {
      std::vector<fs::path> files;
      for (const auto& [file, unit] :
           units_named(name, paths_of(trees[i]->with(&Mentions::vhdl_units, name)), false)) {
        if (i < 2 || unit->kind == Unit::Kind::package) files.push_back(file);
      }
      if (i == 2) borrowed_from_[name] = trees[i];
      if (!files.empty()) return is_named_ || i == 2 ? nearest_to(user, files) : files;
      if (i == 1 && anywhere) trees.push_back(sources_.repository(user));
    }
    return {};
  }

  // Places the primary unit after all that it needs.
  std::optional<Found> need(const std::string& name, const fs::path& user, bool anywhere = false) {
    if (const auto known = primaries_.find(name); known != primaries_.end()) return known->second;
    const auto found = units_named(name, files_with(name, user, anywhere), false);
    if (found.empty()) return std::nullopt;
    const auto& [file, unit] = primaries_[name] = found[0];
    const auto secondaries = secondaries_of(name, file);
    for (const auto& [other, twin] : found) {
      const auto wording = [](const Found& each) { return each.second->wording; };
      if (twin->wording == unit->wording &&
          std::ranges::equal(secondaries, secondaries_of(name, other), {}, wording, wording))
        continue;
      throw Error(
          "{} is defined twice:\n  {}\n  {}\nWhich one is meant? Give --rtl the files, or the "
          "folder, of that one alone.",
          unit->name, place_of(file, unit->start).text(), place_of(other, twin->start).text());
    }
    if (borrowed_from_.contains(name))
      library_.notes.push_back("taken from the repository: " + file.string());
    if (secondaries.size() > 1 && unit->kind == Unit::Kind::entity)
      note_architectures(*unit, secondaries);
    add(found[0]);
    secondaries_.insert(secondaries_.end(), secondaries.begin(), secondaries.end());
    return found[0];
  }

  // GHDL binds the last that it analyses. The files of a folder have no order of their own.
  void note_architectures(const Unit& entity, const std::vector<Found>& all) {
    const auto& file = all.back().first;
    const std::string place = place_of(file, all.back().second->start).text();
    library_.notes.push_back(
        fmt::format("{} has {} architectures; where none is named, that at {} counts", entity.name,
                    all.size(), place));
    const auto& given = sources_.arguments().vhdl_files;
    const auto is_given = [&](const fs::path& each) { return each.lexically_normal() == file; };
    if (all.front().first != file && std::ranges::none_of(given, is_given))
      library_.unchecked.push_back(fmt::format(
          "the architectures of {} other than that at {} (give --rtl the files in order)",
          entity.name, place));
  }

  // Those in the file of the primary unit, and then those in files that have no such unit.
  std::vector<Found> secondaries_of(const std::string& name, const fs::path& primary) {
    std::vector<Found> found = units_named(name, {primary}, true);
    const bool is_entity =
        units_named(name, {primary}, false).at(0).second->kind == Unit::Kind::entity;
    if (!found.empty() && !is_entity) return found;
    const SourceTree* far = borrowed_from_.contains(name) ? borrowed_from_[name] : &sources_.tree();
    for (const SourceTree* tree : {&sources_.named_vhdl(), far}) {
      std::vector<fs::path> primaries;
      std::vector<fs::path> apart;
      for (const fs::path& file : paths_of(tree->with(&Mentions::vhdl_units, name)))
        (units_named(name, {file}, false).empty() ? apart : primaries).push_back(file);
      // Where the entity has copies, an architecture belongs to the nearest.
      std::erase_if(apart, [&](const fs::path& file) {
        return std::ranges::count(primaries, primary) > 0 &&
               std::ranges::count(nearest_to(file, primaries), primary) == 0;
      });
      for (const Found& each :
           units_named(name, is_entity ? apart : nearest_to(primary, apart), true))
        found.push_back(each);
      if (!apart.empty() || (!found.empty() && !primaries.empty())) break;
    }
    return found;
  }

  [[nodiscard]] bool is_users(const std::string& library) const {
    return library == "work" || (libraries_.contains(library) && !among(library, "ieee std"));
  }

  void add(const Found& found) {
    const auto& [file, unit] = found;
    libraries_.insert(unit->libraries.begin(), unit->libraries.end());
    for (const auto& [prefix, name] : unit->selected) {
      if (is_users(prefix) && name != "all" && !need(name, file, true)) refuse_verilog(name, found);
    }
    for (const std::string& name : unit->components) {
      if (!need(name, file)) refuse_verilog(name, found);
    }
    order_.push_back(found);
  }

  void refuse_verilog(const std::string& name, const Found& user) {
    const auto refuse = [&](const fs::path& verilog) {
      throw Error(
          "{} ({}) holds {}, which is in Verilog ({}): a design that mixes VHDL and Verilog is not "
          "supported",
          user.second->name, user.first.string(), name, verilog.string());
    };
    for (const Token& token : tokens_of(file_at(user.first).text)) {
      if (token.text != name) continue;
      const std::string spelled = file_at(user.first).text.substr(token.span.begin, name.size());
      for (const Mentions* file : sources_.tree().with(&Mentions::units, spelled))
        refuse(file->path);
      if (const auto named = sources_.named_verilog_with(spelled)) refuse(*named);
    }
  }

  // The user's libraries become `work`. A clause for a vendor's, which is not there, is left out.
  std::string in_work(std::string text, const fs::path& file) {
    const auto tokens = tokens_of(text);
    const auto at = [&](std::size_t i) { return i < tokens.size() ? tokens[i].text : ""; };
    bool in_clause = false;
    std::vector<std::pair<Span, std::string>> changes;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      const auto& [word, span] = tokens[i];
      if (tokens[i].is_name())
        library_.spellings.emplace(word, text.substr(span.begin, word.size()));
      if (among(word, "library ;")) in_clause = word == "library";
      if (word[0] == '"' && word.size() > 2) note_data_file(text, span, file, changes);
      if (word == "work" || !is_users(word) || at(i - 1) == "." || (!in_clause && at(i + 1) != "."))
        continue;
      const bool is_known = primaries_.contains(at(i + 2)) || at(i + 2) == "all";
      if (has_libraries_ && (in_clause ? !is_all_ours(word) : !is_known)) continue;
      if (in_clause || is_known || at(i - 1) != "use" || at(i + 5) != ";") {
        changes.emplace_back(span, "work");
        continue;
      }
      const Span clause{tokens[i - 1].span.begin, tokens[i + 5].span.end};
      changes.emplace_back(
          clause, std::string(std::count(&text[clause.begin], &text[clause.end], '\n'), '\n'));
      library_.notes.push_back(
          fmt::format("{}: left out {}.{}, which is missing", file.string(), word, at(i + 2)));
    }
    std::ranges::reverse(changes);
    for (const auto& [span, change] : changes)
      text.replace(span.begin, span.end - span.begin, change);
    return text;
  }

  [[nodiscard]] bool is_all_ours(const std::string& library) const {
    return std::ranges::all_of(order_, [&](const Found& found) {
      return std::ranges::all_of(found.second->selected, [&](const auto& name) {
        return name.first != library || primaries_.contains(name.second);
      });
    });
  }

  // GHDL runs in a folder of its own, so the name of a file that the design reads must be whole.
  void note_data_file(const std::string& text, Span span, const fs::path& file,
                      std::vector<std::pair<Span, std::string>>& changes) {
    const std::string name = text.substr(span.begin + 1, span.end - span.begin - 2);
    const auto reads = [](const Found& each) {
      return each.second->wording.find(" file ") != std::string::npos;
    };
    if (name.find('.') == std::string::npos || std::ranges::none_of(order_, reads)) return;
    std::error_code ignored;
    const auto path =
        fs::is_regular_file(name, ignored) ? fs::path(name) : sources_.find(file, name);
    if (!path || text.find("write_mode") != std::string::npos) return;
    library_.data_files.push_back(*path);
    changes.emplace_back(span, '"' + replace_all(fs::absolute(*path), "\"", "\"\"") + '"');
  }

  void take_generics() {
    for (const auto& [name, type] : top_->generics) {
      const std::string key = lowercase(name);
      for (const std::string& setting : request_.parameters) {
        const std::string name_given = lowercase(setting.substr(0, setting.find('=')));
        if (name_given == key || name_given == library_.entity + '.' + key)
          values_[key] = setting.substr(name_given.size() + 1);
      }
      if (values_.contains(key)) {
        library_.set_generics.insert(key);
      } else if (type.find(":=") == std::string::npos) {
        library_.unset_generics.push_back(name);
      }
    }
  }

  std::string staged(const fs::path& file, const Unit& unit) {
    std::string text = file_at(file).text.substr(0, unit.span.end);
    if (&unit == top_) text = with_generics(std::move(text), unit, values_);
    return std::string(place_of(file, unit.span.begin).line - 1, '\n') +
           in_work(text.substr(unit.span.begin), file) + '\n';
  }

  // A result without a range has that of a call with zeros, where all the inputs are vectors; or
  // else that of the old CRC.
  static std::pair<std::string, std::string> result_of(const Function& function) {
    if (!is_unsized(function.type)) return {function.type, ""};
    const auto is_state = [](const Function::Input& input) {
      return std::ranges::any_of(split("crc fcs state rem lfsr sum seed", ' '),
                                 [&](const std::string& word) {
                                   return lowercase(input.name).find(word) != std::string::npos;
                                 });
    };
    if (const auto state = std::ranges::find_if(function.inputs, is_state);
        state != function.inputs.end())
      return {state->type, ""};
    std::string constants;
    std::vector<std::string> names;
    for (const auto& [name, type] : function.inputs) {
      names.push_back("eccsim_zero_" + name);
      constants += fmt::format("constant {} : {} := (others => '0'); ", names.back(), type);
    }
    return {function.type + "(eccsim_result'range)",
            fmt::format("{}constant eccsim_result : {} := {}({});", constants, function.type,
                        function.name, fmt::join(names, ", "))};
  }

  std::string wrapper_of(const Function& function, const Unit& package, const fs::path& file) {
    const auto [result, constants] = result_of(function);
    std::string ports;
    std::vector<std::string> names;
    for (const auto& [name, type] : function.inputs) {
      ports += fmt::format("{} : in {}; ", name, type);
      names.push_back(name);
    }
    const std::string clauses = fmt::format(
        "{} use work.{}.all;",
        file_at(file).text.substr(package.span.begin, package.start - package.span.begin),
        package.name);
    return fmt::format(
        "{0}{1} package eccsim_shape is {2} end;\n"
        "{1} use work.eccsim_shape.all;\nentity {3} is port ({4}{5}_out : out {6}); end;\n"
        "architecture wrapper of {3} is begin {5}_out <= {5}({7}); end;\n",
        std::string(place_of(file, package.span.begin).line - 1, '\n'), clauses, constants,
        library_.entity, ports, function.name, result, fmt::join(names, ", "));
  }

  Preprocessor& sources_;
  const Request& request_;
  bool has_libraries_;  // GHDL has compiled ones, so their clauses stay
  const Unit* top_ = nullptr;
  std::map<std::string, std::string> values_;  // of its generics
  bool is_named_ =
      false;  // the user named the file of the top, so of several copies the nearest counts
  Library library_;
  std::map<fs::path, Text> texts_;
  std::map<std::string, Found> primaries_;
  std::map<std::string, const SourceTree*> borrowed_from_;
  std::deque<Found> secondaries_;
  std::vector<Found> order_;
  Names libraries_;
};

}  // namespace

std::string Library::name_of_file(std::size_t index) { return fmt::format("eccsim{}.vhd", index); }

std::vector<std::string> Library::texts() const {
  std::vector<std::string> all;
  std::ranges::transform(files, std::back_inserter(all), &File::text);
  return all;
}

std::string Library::spelled(const std::string& lower) const {
  std::vector<std::string> parts = split(lower, '.');
  for (std::string& part : parts) part = spellings.contains(part) ? spellings.at(part) : part;
  return fmt::format("{}", fmt::join(parts, "."));
}

std::string Library::reworded(std::string message) const {
  for (std::size_t i = 0; i < files.size(); ++i)
    message = replace_all(std::move(message), name_of_file(i), files[i].origin.string());
  return message;
}

std::vector<fs::path> files_defining(const Preprocessor& sources, const std::string& top) {
  for (const SourceTree* tree : {&sources.named_vhdl(), &sources.tree()}) {
    for (const auto names : {&Mentions::vhdl_units, &Mentions::vhdl_functions}) {
      auto files = tree->with(names, lowercase(top));
      std::erase_if(files, [&](const Mentions* file) {
        return std::ranges::none_of(file->tops, [&](const Mentions::Top& each) {
          return lowercase(each.name) == lowercase(top);
        });
      });
      if (!files.empty()) return paths_of(files);
    }
  }
  return {};
}

Library library_for(Preprocessor& sources, const Request& request, const std::string& top) {
  return Librarian(sources, request).run(top);
}

}  // namespace eccsim::rtl::vhdl
