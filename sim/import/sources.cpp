#include "import/sources.hpp"

#include <algorithm>
#include <cstdlib>
#include <regex>
#include <set>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr std::size_t kMostEntries = 200'000;
constexpr std::size_t kLongestListLine = 4096;

bool present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

struct Word {
  std::string text;
  std::string where;  // file:line
};

std::string expand_variables(const Word& word) {
  static const std::regex kVariable(R"(\$(?:\{(\w+)\}|\((\w+)\)|(\w+)))");
  std::string expanded;
  std::string rest = word.text;
  for (std::smatch match; std::regex_search(rest, match, kVariable); rest = match.suffix()) {
    const std::string name = match.str(1) + match.str(2) + match.str(3);
    const char* value = std::getenv(name.c_str());
    if (value == nullptr) throw Error("{}: the variable {} is not set", word.where, name);
    expanded += match.prefix().str() + value;
  }
  return expanded + rest;
}

// Lists come from several tools: paths are relative to the list or to the working folder.
fs::path path_in_list(const fs::path& list, const std::string& text) {
  const fs::path path = replace_all(text, "\\", "/");
  const fs::path beside = list.parent_path() / path;
  return present(beside) || !present(path) ? beside : path;
}

std::vector<Word> words_of_list(const fs::path& list) {
  static const std::regex kToken(R"re(//.*|#.*|/\*|\*/|(?:"[^"]*"|[^\s"])+)re");
  std::vector<Word> words;
  bool in_comment = false;
  int number = 0;
  for (const std::string& line : split(read_text(list, kSourceLimit), '\n')) {
    const std::string where = fmt::format("{}:{}", list.string(), ++number);
    if (line.size() > kLongestListLine) {
      throw Error("{}: the line is longer than {} bytes", where, kLongestListLine);
    }
    const std::string whole(trim(line));
    if (!in_comment && whole.find(' ') != std::string::npos && present(path_in_list(list, whole))) {
      words.push_back({whole, where});  // one path with spaces, not quoted
      continue;
    }
    for (std::sregex_iterator token(line.begin(), line.end(), kToken), end; token != end; ++token) {
      const std::string text = token->str();
      if (in_comment || text == "/*") {
        in_comment = !text.ends_with("*/");
      } else if (!text.starts_with("//") && !text.starts_with('#')) {
        words.push_back({replace_all(text, "\"", ""), where});
      }
    }
  }
  for (Word& word : words) word.text = expand_variables(word);
  return words;
}

class Collector {
public:
  Sources collect(const Request& request) {
    for (const std::string& folder : request.include_dirs) {
      if (!fs::is_directory(folder)) throw Error("-I {}: no such folder", folder);
      sources_.include_dirs.emplace_back(folder);
    }
    sources_.defines = request.defines;
    for (const std::string& argument : request.verilator_args) {
      if (take_option(argument, {})) continue;
      for (const std::string& word :
           argument.starts_with("--") ? split(argument, ' ') : std::vector{argument}) {
        const bool is_path = word.find_first_of("./") != std::string::npos && present(word);
        if (!word.empty())
          sources_.verilator_args.push_back(is_path ? fs::absolute(word).string() : word);
      }
    }
    for (const std::string& path : request.paths) add(path, "--rtl");
    return std::move(sources_);
  }

private:
  // The options that staging must know of, as well as Verilator.
  bool take_option(const std::string& word, const fs::path& list) {
    const bool is_include = word.starts_with("+incdir+") || word.starts_with("-I");
    const bool is_define = word.starts_with("+define+") || word.starts_with("-D");
    if ((!is_include && !is_define) || word.size() == 2) return false;
    for (const std::string& value :
         word[0] == '+' ? split(word.substr(8), '+') : std::vector{word.substr(2)}) {
      if (value.empty()) continue;
      if (is_define) sources_.defines.push_back(value);
      if (is_include) sources_.include_dirs.push_back(path_in_list(list, value));
    }
    return true;
  }

  bool first_visit(const fs::path& path) { return seen_.insert(fs::canonical(path)).second; }

  void add(const fs::path& path, const std::string& where) {
    if (!present(path)) throw Error("{}: no such file or folder: {}", where, path.string());
    if (fs::is_directory(path)) {
      sources_.folders.push_back(path);
      add_folder(path);
    } else if (lowercase(path.extension().string()) == ".f") {
      add_list(path);
    } else {
      add_file(path, true);
    }
  }

  void add_file(const fs::path& path, bool named) {
    if (!fs::is_regular_file(path)) throw Error("{} is not a regular file", path.string());
    if (first_visit(path)) sources_.files.push_back({path.lexically_normal(), named});
    if (sources_.files.size() > kMostSources) {
      throw Error("more than {} source files; name the design's own folder or files",
                  grouped(kMostSources));
    }
  }

  void add_folder(const fs::path& folder) {
    if (!first_visit(folder)) return;
    std::vector<fs::path> entries;
    for (const auto& entry :
         fs::directory_iterator(folder, fs::directory_options::skip_permission_denied)) {
      if (++entries_ > kMostEntries) {
        throw Error("more than {} files to search; name the design's own folder",
                    grouped(kMostEntries));
      }
      if (!entry.path().filename().string().starts_with('.')) entries.push_back(entry.path());
    }
    std::ranges::sort(entries);
    for (const fs::path& entry : entries) {
      std::error_code ignored;
      if (fs::is_directory(entry, ignored)) add_folder(entry);
      if (fs::is_regular_file(entry, ignored) && is_hdl_source(entry)) add_file(entry, false);
    }
  }

  void add_list(const fs::path& list) {
    if (!first_visit(list)) return;
    sources_.lists.push_back(list);
    const std::vector<Word> words = words_of_list(list);
    for (std::size_t i = 0; i < words.size(); ++i) {
      const auto& [text, where] = words[i];
      const auto operand = [&, &option = words[i]] {
        if (++i == words.size()) throw Error("{}: {} needs a value", option.where, option.text);
        return words[i].text;
      };
      if (text == "-f" || text == "-F") {
        const fs::path inner = path_in_list(list, operand());
        if (!present(inner)) throw Error("{}: no such file: {}", where, inner.string());
        add_list(inner);
      } else if (text == "-v" || text == "-y") {
        add(path_in_list(list, operand()), where);
      } else if (text == "-I" || text == "-incdir" || text == "-D") {
        take_option((text == "-D" ? "-D" : "-I") + operand(), list);
      } else if (!text.starts_with('-') && !text.starts_with('+')) {
        add(path_in_list(list, text), where);
      } else if (!take_option(text, list)) {
        const bool has_operand = text.ends_with("-top") || text.ends_with("-top-module") ||
                                 text.ends_with("-timescale") || text == "-work";
        if (has_operand) operand();
        sources_.notes.push_back(fmt::format("{}: ignored the option {}", where, text));
      }
    }
  }

  Sources sources_;
  std::set<fs::path> seen_;
  std::size_t entries_ = 0;
};

}  // namespace

Sources collect_sources(const Request& request) { return Collector().collect(request); }

}  // namespace eccsim::rtl
