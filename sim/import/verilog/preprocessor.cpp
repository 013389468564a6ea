#include "import/verilog/preprocessor.hpp"

#include <fmt/ranges.h>

#include <charconv>
#include <cstdlib>
#include <utility>

#include "import/verilog/advice.hpp"
#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr Seconds kPreprocessTime{600};
constexpr std::string_view kMark = "`line ";

// An empty file that ends the sources, since the libraries follow without a sign.
constexpr const char* kLastSource = "end-of-sources.sv";

struct Mark {
  Place place;
  char level = '0';  // 1 enters a file, and 2 leaves one
};

Mark mark_at(std::string_view text, std::size_t at) {
  const std::string_view line = text.substr(at, text.find('\n', at) - at);
  const std::size_t name = line.find('"') + 1;
  Mark mark{{unmarked(line.substr(name, line.rfind('"') - name))}, line.back()};
  std::from_chars(line.data() + kMark.size(), line.data() + line.size(), mark.place.line);
  return mark;
}

// Where each file of the command line begins. Some Verilators mark the end of these, and some only
// the end of an included file.
std::vector<std::size_t> source_starts(std::string_view text) {
  std::vector<std::size_t> starts;
  std::vector<std::size_t> open;
  for (auto at = text.find(kMark); at != std::string::npos; at = text.find(kMark, at + 1)) {
    if (at > 0 && text[at - 1] != '\n') continue;
    const char level = text[std::min(text.find('\n', at), text.size()) - 1];
    if (level == '1') open.push_back(at);
    if (level != '2' || open.empty()) continue;
    if (open.size() == 1) starts.push_back(open[0]);
    open.pop_back();
  }
  starts.insert(starts.end(), open.begin(), open.end());
  starts.push_back(text.size());
  return starts;
}

// Keeps the marks that the filter made and those that follow from them, all as plain positions.
Source source_from(std::string_view text) {
  Source source;
  bool entering = false;
  for (std::string& line : split(text, '\n')) {
    if (line.starts_with(kMark)) {
      const Mark mark = mark_at(line, 0);
      if (mark.level == '1' || (entering && !line.ends_with(marked(mark.place.file) + "\" 0"))) {
        entering = true;
        continue;
      }
      if (entering && std::ranges::count(source.files, mark.place.file) == 0)
        source.files.push_back(mark.place.file);
      entering = false;
      line.back() = '0';
    }
    if (!entering) source.text += line.substr(0, line.find_last_not_of(" \t") + 1) + '\n';
  }
  source.items = outline(source.text);
  return source;
}

std::vector<Source> sources_in(std::string_view text) {
  std::vector<Source> sources;
  bool library = false;
  const auto starts = source_starts(text);
  for (std::size_t i = 1; i < starts.size(); ++i) {
    Source source = source_from(text.substr(starts[i - 1], starts[i] - starts[i - 1]));
    if (source.files.empty()) continue;
    source.library = library;
    library = library || source.files[0].filename() == kLastSource;
    const auto same = [&](const Source& other) { return other.text == source.text; };
    if (source.library == library && std::ranges::none_of(sources, same))
      sources.push_back(std::move(source));
  }
  return sources;
}

// "%Error: file:line:column: message". Those without a place are about the command line.
std::vector<Problem> problems_in(const std::string& output, const Names& modules) {
  std::vector<Problem> problems;
  for (const std::string& line : split(output, '\n')) {
    const auto fields = split(line, ':');
    if (!line.starts_with("%Error") || fields.size() < 2) continue;
    const std::string subject = replace_all(std::string(trim(fields.back())), "'", "");
    const auto says = [&](const char* text) { return line.find(text) != std::string::npos; };
    if (says("Exiting due to") || says("meta-comment") || says("This may be because") ||
        (says("library module") && modules.contains(subject)))
      continue;
    Problem problem{{{}, 0}, replace_all(line, fields[1], unmarked(fields[1]).string())};
    if (fields.size() > 3)
      std::from_chars(fields[2].data(), fields[2].data() + fields[2].size(), problem.place.line);
    if (problem.place.line > 0) problem.place.file = unmarked(trim(fields[1]));
    problems.push_back(std::move(problem));
  }
  return problems;
}

// The preprocessor runs many times, and Verilator's Perl front takes far longer than it does.
std::vector<std::string> quick_command(const Verilator& verilator) {
  const fs::path program = verilator.command.back();
  const fs::path binary = program.parent_path() / "verilator_bin";
  if (program.filename() != "verilator" || !fs::exists(binary) ||
      std::getenv("VERILATOR_BIN") != nullptr)
    return verilator.command;
  return {"env", "VERILATOR_ROOT=" + verilator.include_dir.parent_path().string(), binary};
}

// Of files with the name that `from` wants: the one whose folders fit that name, or the nearest.
// Identical copies are one.
std::optional<fs::path> one_of(std::vector<fs::path> files, const fs::path& from,
                               const fs::path& wanted) {
  const auto differs = [&](const fs::path& file) {
    return !("/" + file.string()).ends_with("/" + wanted.string());
  };
  if (!std::ranges::all_of(files, differs)) std::erase_if(files, differs);
  files = nearest_to(from, std::move(files));
  for (std::size_t i = 1; i < files.size(); ++i) {
    if (read_bytes(files[i], kTotalLimit) != read_bytes(files[0], kTotalLimit)) return {};
  }
  return files.empty() ? std::nullopt : std::optional(files[0]);
}

}  // namespace

Place place_in(std::string_view text, std::size_t offset) {
  const std::size_t at = text.substr(0, offset).rfind(kMark);
  if (at == std::string::npos) return {};
  Place place = mark_at(text, at).place;
  place.line += std::ranges::count(text.substr(at, offset - at), '\n') - 1;
  return place;
}

Preprocessor::Preprocessor(const Request& request)
    : arguments_(request, filter_),
      excludes_(request.excludes),
      borrows_(request.borrows),
      survey_(request.survey ? request.survey
                             : std::make_shared<const Survey>(arguments_.folders, excludes_)),
      command_(quick_command(survey_->verilator)) {}

const SourceTree* Preprocessor::repository(const fs::path& file) {
  const fs::path root = borrows_ ? repository_of(file) : fs::path();
  const auto [entry, added] = repositories_.try_emplace(root);
  try {
    if (added && !root.empty()) entry->second.emplace(std::vector{root}, excludes_);
  } catch (const Error&) {
    throw_if_interrupted();
  }
  return entry->second ? &*entry->second : nullptr;
}

Preprocessed Preprocessor::run(const std::vector<fs::path>& files, const Names& modules) {
  const TempDir folder;
  write_file(folder.path() / kLastSource, "");
  std::vector<std::string> command = command_;
  for (const fs::path& file : files) {
    if (file.empty()) append(command, translating_ ? arguments_.translated : arguments_.as_given);
    if (!file.empty()) append(command, {filter_.alias(file)});
  }
  append(command, {"-E", "-Wno-fatal", "--error-limit", "10000", folder.path() / kLastSource});
  for (const std::string& module : modules) append(command, {"-v", module});
  append(command, filter_.options());

  const Outcome outcome = run_program(command, {}, kPreprocessTime, kTotalLimit);
  if (outcome.killed) {
    throw Error("Verilator's preprocessor went past {} MiB or {} s", kTotalLimit / kMebibyte,
                kPreprocessTime.count());
  }
  Preprocessed result{{}, problems_in(outcome.output, modules)};
  const auto refusal = std::ranges::find(result.problems, Place{{}, 0}, &Problem::place);
  const bool ended = outcome.reply.find(kLastSource) != std::string::npos;
  if (refusal != result.problems.end() || (!ended && result.problems.empty())) {
    if (!std::exchange(translating_, true)) return run(files, modules);
    if (!arguments_.complaint.empty()) throw Error("{}", arguments_.complaint);
    throw Error("Verilator cannot read the sources:\n{}",
                printable(abridged(outcome.output, 3000)));
  }
  if (redirect_includes(result.problems)) return run(files, modules);
  if (!ended) {
    const std::string& message = result.problems[0].message;
    throw Error("Verilator cannot read the sources:\n{}{}", message, advice_on(message));
  }
  result.sources = sources_in(outcome.reply);
  return result;
}

// Only what Verilator could not find is looked for elsewhere, so its own choice always wins.
bool Preprocessor::redirect_includes(const std::vector<Problem>& problems) {
  bool any = false;
  for (const auto& [place, message] : problems) {
    const auto names = subjects_of(kNoInclude, message);
    if (names.empty() || !fs::exists(place.file)) continue;
    const std::string& name = names[0];
    const auto target = find_include(place.file, name);
    if (!target) continue;
    // A name that a macro gives may stand in any file.
    const bool here = read_source(place.file).find('"' + name + '"') != std::string::npos;
    any = filter_.redirect(here ? place.file : "", name, *target) || any;
  }
  return any;
}

std::optional<fs::path> Preprocessor::find(const fs::path& from, const std::string& name) const {
  const fs::path wanted = replace_all(replace_all(name, "\\\\", "/"), "\\", "/");
  std::vector<fs::path> folders = {from.parent_path()};
  for (const auto* more : {&arguments_.include_dirs, &arguments_.libraries, &arguments_.folders})
    folders.insert(folders.end(), more->begin(), more->end());
  for (const fs::path& list : arguments_.lists) folders.push_back(list.parent_path());
  folders.emplace_back();
  std::error_code ignored;
  for (const fs::path& folder : folders) {
    if (fs::is_regular_file(folder / wanted, ignored)) return folder / wanted;
  }
  // The author's tool had an include path, or a file system that ignores case.
  std::vector<fs::path> namesakes = tree().named(name);
  for (const std::string& word : arguments_.translated) {
    if (bare_name(word) == bare_name(name) && fs::is_regular_file(word, ignored))
      namesakes.emplace_back(word);
  }
  return one_of(namesakes, from, wanted);
}

std::optional<fs::path> Preprocessor::named_verilog_with(const std::string& unit) const {
  for (const std::string& word : arguments_.translated) {
    if (is_hdl_source(word) && fs::exists(word) && mentions_of(word).units.contains(unit))
      return word;
  }
  return std::nullopt;
}

std::optional<fs::path> Preprocessor::find_include(const fs::path& from, const std::string& name) {
  if (auto near = find(from, name); near || !tree().named(name).empty()) return near;
  const SourceTree* around = repository(from);
  auto far = around == nullptr ? std::nullopt : one_of(around->named(name), from, name);
  if (far) borrow(*far);
  return far;
}

std::vector<std::string> Preprocessor::build_options() const {
  std::vector<std::string> options = arguments_.build_options;
  if (!translating_)
    options.insert(options.end(), arguments_.waivers.begin(), arguments_.waivers.end());
  return options;
}

}  // namespace eccsim::rtl
