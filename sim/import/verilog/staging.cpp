#include "import/verilog/staging.hpp"

#include <utility>

#include "import/tools/cache.hpp"
#include "import/verilog/advice.hpp"
#include "import/verilog/gather.hpp"
#include "import/verilog/initialisers.hpp"
#include "import/vhdl/library.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

// With a declaration left out, a use of its name must not become a net that nothing drives.
constexpr const char* kNoImplicitNets = "-Werror-IMPLICIT";

std::string with_mark(const Source& source, const Item& item, std::string_view text) {
  if (item.span.begin == 0) return std::string(text) + '\n';
  const Place place = source.place(item.span.begin);
  return fmt::format("`line {} \"{}\" 0\n{}\n", place.line, marked(place.file), text);
}

bool lies_in(const Place& place, const Source& source, const Item& item) {
  const Place first = source.place(item.span.begin);
  const Place last = source.place(item.span.end);
  return place.file == first.file && place.file == last.file && place.line >= first.line &&
         place.line <= last.line;
}

bool has_neighbour(const Source& source, const Selection& selection) {
  return std::ranges::any_of(
      source.items, [&](const Item& item) { return item.is_unit() && !selection.has(item); });
}

// A missing `include between units may be for a neighbour. If the design needs a macro or a name
// of it, the build fails; only an `ifdef would change the design in silence.
bool is_for_neighbour(const Problem& problem, const Source& source, const Selection& selection) {
  if (subjects_of(kNoInclude, problem.message).empty() || !has_neighbour(source, selection))
    return false;
  for (const Source* each : selection.order()) {
    for (const fs::path& file : selection.needs(*each) ? each->files : std::vector<fs::path>()) {
      const Mentions mentions = mentions_of(file);
      if (!std::ranges::includes(mentions.defines, mentions.tested)) return false;
    }
  }
  return problem.place.file == source.files[0] &&
         std::ranges::none_of(source.items, [&](const Item& item) {
           return item.is_unit() && lies_in(problem.place, source, item);
         });
}

// Whether the problem lies outside all that the design needs, as in a testbench.
bool is_harmless(const Problem& problem, const Preprocessed& text, const Selection& selection,
                 Staging& staging) {
  bool placed = false;
  for (const Source& source : text.sources) {
    if (std::ranges::count(source.files, problem.place.file) == 0) continue;
    placed = true;
    const auto unneeded_unit = [&](const Item& item) {
      return item.is_unit() && !selection.has(item) && lies_in(problem.place, source, item);
    };
    if (!selection.needs(source) || std::ranges::any_of(source.items, unneeded_unit)) continue;
    if (!is_for_neighbour(problem, source, selection)) return false;
    staging.options.emplace_back(kNoImplicitNets);
  }
  return placed;
}

class Writer {
public:
  Writer(const Selection& selection, Staging& staging) : selection_(selection), staging_(staging) {}

  void add(const Source& source) {
    std::string text;
    for (const Item& item : source.items) {
      const std::string_view whole = source.text_of(item);
      const bool empty = item.kind == Item::Kind::loose && Tokens(whole).size() == 0 &&
                         whole.find("/*") == std::string::npos;
      if (selection_.has(item) && !empty) text += with_mark(source, item, cleaned(source, item));
    }
    if (text.empty()) return;
    const std::string extension = marked(source.files[0].extension());
    staging_.files.push_back({fmt::format("{}{}", staging_.files.size(), extension), text});
  }

private:
  std::string cleaned(const Source& source, const Item& item) {
    const std::string_view text = source.text_of(item);
    Remarks remarks;
    std::string kept(text);
    if (item.kind != Item::Kind::bind) {
      kept = without_simulator_only(text, selection_.checkers(), remarks);
      kept = without_initialisers(kept, source, item);
      find_simulation_mismatches(text, two_state_types_, remarks);
      if (item.kind == Item::Kind::loose && has_neighbour(source, selection_))
        drop_missing_imports(kept, remarks);
    } else if (std::ranges::any_of(item.instances, [&](const std::string& name) {
                 return selection_.checkers().contains(name);
               })) {
      remarks.emplace("a bound checker was left out", 0);
      kept.clear();
    }
    for (const auto& [remark, offset] : remarks) {
      const Place place = source.place(item.span.begin + offset);
      if (told_.emplace(place.file, remark).second)
        staging_.notes.push_back(place.text() + ": " + remark);
    }
    return kept;
  }

  std::string without_initialisers(const std::string& text, const Source& source,
                                   const Item& item) {
    Remarks remarks;
    std::string kept = without_signal_initialisers(text, remarks);
    for (const auto& [remark, offset] : remarks) {
      const std::string before = with_mark(source, item, text.substr(0, offset));
      staging_.initialisers.push_back(place_in(before, before.size() - 1).text() + ": " + remark);
    }
    return kept;
  }

  void drop_missing_imports(std::string& text, Remarks& remarks) {
    const std::string whole = text;
    const Tokens token(whole);
    for (std::size_t i = 0; i < token.size(); ++i) {
      const std::string package(token[i + 1]);
      if (token[i] != "import" || token[i + 4] != ";" || !selection_.missing().contains(package))
        continue;
      const auto [begin, end] = token.span(i, i + 4);
      for (std::size_t at = begin; at < end; ++at) text[at] = text[at] == '\n' ? '\n' : ' ';
      remarks.emplace(fmt::format("the import of {}, which is missing, was left out", package),
                      begin);
      staging_.options.emplace_back(kNoImplicitNets);
    }
  }

  const Selection& selection_;
  Staging& staging_;
  Names two_state_types_;
  std::set<std::pair<fs::path, std::string>> told_;
};

}  // namespace

bool Staging::mentions(std::string_view text) const {
  return std::ranges::any_of(
      files, [&](const StagedFile& file) { return file.text.find(text) != std::string::npos; });
}

void Staging::wrap(std::string_view ports, std::string_view body, std::string_view pins) {
  // A -G would reach only the outer module.
  std::string settings;
  for (const auto& [name, value] : std::exchange(parameters, {}))
    settings += fmt::format("{}.{}({})", settings.empty() ? "" : ", ", name, value);
  const std::string outer = module.starts_with("eccsim") ? module + "_outer" : "eccsim";
  files.push_back(
      {marked(outer) + ".sv",
       fmt::format("module {5}({0});\n{1}  {2} {3} {2}({4});\nendmodule\n", ports, body, module,
                   settings.empty() ? "" : "#(" + settings + ")", pins, outer)});
  scope.insert(0, module + '.');
  module = outer;
}

std::string Staging::hash(bool paths) const {
  std::vector<std::string> pieces = {module, hash_of(options)};
  for (const auto& [name, value] : parameters) append(pieces, {name, value});
  for (const StagedFile& file : files) {
    pieces.push_back(file.name);
    for (const std::string& line : paths ? std::vector{file.text} : split(file.text, '\n')) {
      if (paths || (!line.empty() && !line.starts_with("`line "))) pieces.push_back(line);
    }
  }
  return hash_of(pieces);
}

std::string Staging::with_original_paths(std::string message) const {
  for (const fs::path& file : inputs) {
    message = replace_all(std::move(message), marked(file), file.string());
    // A failed assertion gives only the last part of its path.
    if (std::ranges::count(inputs, file.filename(), &fs::path::filename) == 1) {
      message = replace_all(std::move(message), ": " + marked(file.filename()) + ':',
                            ": " + file.string() + ':');
    }
  }
  return message;
}

std::optional<Staging> stage(Preprocessor& preprocessor, const std::string& module, Extras extras) {
  const Preprocessed text = gather(preprocessor, module, extras);
  const Selection selection(text.sources, text.top, extras);
  const auto [top_source, top] = selection.top();
  Staging staging;
  staging.options = preprocessor.build_options();
  for (const Problem& problem : text.problems) {
    if (!is_harmless(problem, text, selection, staging))
      throw Error("Verilator cannot read {}:\n{}{}", module, abridged(problem.message),
                  advice_on(problem.message));
    if (staging.notes.empty())
      staging.notes.push_back("passed over, as the design does not need it: " + problem.message);
  }
  if (top == nullptr) return std::nullopt;
  for (const auto& [name, need] : selection.missing()) {
    for (const fs::path& file : vhdl::files_defining(preprocessor, name))
      throw Error(
          "{} ({}) holds {}, which is in VHDL ({}): a design that mixes VHDL and Verilog is not "
          "supported",
          module, need.user.string(), name, file.string());
  }

  staging.module = text.top;
  staging.top_text = with_mark(*top_source, *top, top_source->text_of(*top));
  staging.defaults = defaults_in(staging.top_text, top->parameters);
  // A list may set the parameters of a testbench, or of just one of our modules.
  staging.parameters = take_parameters(staging.options, top->parameters, text.top);
  Writer writer(selection, staging);
  std::set<fs::path> inputs;
  for (const Source* source : selection.order()) {
    writer.add(*source);
    inputs.insert(source->files.begin(), source->files.end());
  }
  staging.inputs.assign(inputs.begin(), inputs.end());
  for (const fs::path& file : preprocessor.borrowed()) {
    if (inputs.contains(file))
      staging.notes.push_back("taken from the repository: " + file.string());
  }
  for (const Selection::Part& extra : selection.extras()) staging.extras.push_back(extra.place());
  return staging;
}

}  // namespace eccsim::rtl
