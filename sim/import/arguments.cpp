#include "import/arguments.hpp"

#include <cstdlib>
#include <set>
#include <utility>

#include "import/source_tree.hpp"
#include "import/verilog/tokens.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

struct ListWord {
  std::string text;
  std::string where;
};

bool present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

// The options of a list that say what the design is, as against how to simulate it.
bool shapes_design(std::string_view option) {
  return option.starts_with("-G") || option.starts_with("-pvalue+") ||
         (option.starts_with('+') && option.find("ext+") != std::string::npos) ||
         among(option,
               "-default-language -language -timescale -timescale-override -unroll-count "
               "-unroll-stmts -bbox-sys -bbox-unsup -max-num-width");
}

std::vector<ListWord> words_of(const fs::path& list) {
  std::vector<ListWord> words;
  bool in_comment = false;
  int number = 0;
  for (const std::string& whole : split(read_source(list), '\n')) {
    const std::string where = fmt::format("{}:{}", list.string(), ++number);
    const std::string line(trim(whole));
    const std::string path = replace_all(line, "\\", "/");
    if (!in_comment && !line.empty() && (present(path) || present(list.parent_path() / path))) {
      words.push_back({line, where});  // even with spaces and no quotes
      continue;
    }
    std::string word;
    bool quoted = false;
    for (std::size_t i = 0; i <= line.size(); ++i) {
      const std::string_view rest = std::string_view(line).substr(i);
      if (rest.starts_with(in_comment ? "*/" : "/*") && !quoted) {
        in_comment = !in_comment;
        ++i;
      } else if (word.empty() && !in_comment && (rest.starts_with("//") || rest.starts_with('#'))) {
        break;
      } else if (rest.empty() || (!quoted && trim(rest.substr(0, 1)).empty())) {
        if (!word.empty()) words.push_back({std::exchange(word, {}), where});
      } else if (!in_comment && rest[0] == '"') {
        quoted = !quoted;
      } else if (!in_comment) {
        word += rest[0];
      }
    }
  }
  return words;
}

class Translator {
public:
  Translator(Arguments& arguments, Filter& filter) : out_(arguments), filter_(filter) {}

  // `trusted` words come from --verilator-arg, and none of them is ignored.
  void read(const std::vector<ListWord>& words, const fs::path& list, bool relative, bool trusted) {
    for (std::size_t i = 0; i < words.size(); ++i) {
      const ListWord word{expanded(words[i]), words[i].where};
      const std::string option = word.text.substr(word.text.starts_with("--") ? 1 : 0);
      const auto path = [&](const std::string& text) { return path_in(list, text, relative); };
      const auto operand = [&] {
        if (++i == words.size()) throw Error("{}: {} needs a value", word.where, word.text);
        return expanded(words[i]);
      };
      if (among(option, "-f -F")) {
        read_list(path(operand()), word.where, option == "-F", trusted);
      } else if (option == "-v") {
        out_.translated.insert(out_.translated.end(), {"-v", file(path(operand()), word.where)});
      } else if (among(option, "-y -I -incdir") || option.starts_with("-I")) {
        const std::string name = among(option, "-y -I -incdir") ? operand() : option.substr(2);
        add_search_dir(path(name), path_in(list, name, true), option == "-y");
      } else if (option.starts_with("+incdir+")) {
        for (const std::string& name : split(option.substr(option.find('+', 1) + 1), '+'))
          add_search_dir(path(name), path_in(list, name, true), false);
      } else if (option.starts_with("-D") || option.starts_with("-U") ||
                 option.starts_with("+define+") || option.starts_with("+libext+") ||
                 option == "-relative-includes") {
        out_.translated.push_back(option == "-D" ? option + operand() : option);
      } else if (is_option(option)) {
        std::vector<std::string> whole = {word.text};
        if (i + 1 < words.size() && is_operand(option, words[i + 1].text, list))
          whole.push_back(operand());
        add_option(whole, option, word.where, trusted);
      } else {
        add_source(path(word.text), word.where, trusted);
      }
    }
  }

  void add_source(const fs::path& path, const std::string& where, bool trusted) {
    const std::string extension = lowercase(path.extension().string());
    if (fs::is_directory(path)) {
      out_.folders.push_back(path);
    } else if (is_vhdl_source(path)) {
      if (!present(path)) throw Error("{}: no such file or folder: {}", where, path.string());
      out_.vhdl_files.push_back(path);
    } else if (extension == ".f") {
      read_list(path, where, false, trusted);
    } else if (among(extension, ".c .cc .cpp .cxx .a .o .so")) {
      out_.notes.push_back(fmt::format("{}: {} is not built", where, path.string()));
    } else {
      out_.translated.push_back(file(path, where));
    }
  }

  /// Whether a list names itself, which Verilator would read for ever.
  [[nodiscard]] bool circular() const { return circular_; }

private:
  static bool is_option(const std::string& word) { return word.find_first_of("-+") == 0; }

  // We do not know every tool's options, but a source after one can be told from its value.
  static bool is_operand(const std::string& option, const std::string& next, const fs::path& list) {
    if (is_option(next) || option.starts_with('+') || option.starts_with("-G")) return false;
    const fs::path path = path_in(list, next, false);
    return among(option, "-Mdir -o -top -top-module -work") ||
           (!present(path) && !is_hdl_source(path) && path.extension() != ".f" &&
            next.find('$') == std::string::npos);
  }

  static fs::path path_in(const fs::path& list, const std::string& text, bool relative) {
    const fs::path here = present(text) ? text : replace_all(text, "\\", "/");
    const fs::path beside = (list.parent_path() / here).lexically_normal();
    return present(beside) && (relative || !present(here)) ? beside : here;
  }

  std::string expanded(const ListWord& word) {
    std::string text = word.text;
    for (auto at = text.find('$'); at != std::string::npos; at = text.find('$', at + 1)) {
      const std::size_t brackets = text[at + 1] == '{' || text[at + 1] == '(' ? 1 : 0;
      std::size_t end = at + 1 + brackets;
      while (std::isalnum(static_cast<unsigned char>(text[end])) != 0 || text[end] == '_') ++end;
      const std::string name = text.substr(at + 1 + brackets, end - at - 1 - brackets);
      if (const char* value = std::getenv(name.c_str())) {
        text.replace(at, end + brackets - at, value);
        at += std::string_view(value).size() - 1;
      } else if (!present(word.text)) {
        complain(fmt::format("{}: the variable {} is not set", word.where, name));
      }
    }
    return text;
  }

  void complain(const std::string& message) {
    if (out_.complaint.empty()) out_.complaint = message;
  }

  std::string file(const fs::path& path, const std::string& where) {
    if (present(path)) return filter_.alias(path);
    complain(fmt::format("{}: no such file or folder: {}", where, path.string()));
    return path.string();
  }

  void read_list(const fs::path& list, const std::string& where, bool relative, bool trusted) {
    if (!present(list)) throw Error("{}: no such file: {}", where, list.string());
    if (!open_lists_.insert(fs::canonical(list)).second) {
      circular_ = true;
      return;
    }
    out_.lists.push_back(list);
    read(words_of(list), list, relative, trusted);
    open_lists_.erase(fs::canonical(list));
  }

  void add_search_dir(const fs::path& folder, const fs::path& beside_list, bool is_library) {
    if (folder.empty() || !fs::is_directory(folder)) return;
    out_.translated.push_back("-I" + filter_.alias(folder));
    (is_library ? out_.libraries : out_.include_dirs).push_back(beside_list);
  }

  void add_option(const std::vector<std::string>& whole, const std::string& option,
                  const std::string& where, bool trusted) {
    if (trusted || shapes_design(option)) {
      out_.build_options.insert(out_.build_options.end(), whole.begin(), whole.end());
    } else if (option.starts_with("-Wno-")) {
      out_.waivers.push_back(option);
    } else {
      out_.notes.push_back(fmt::format("{}: ignored the option {}", where, whole[0]));
    }
  }

  Arguments& out_;
  Filter& filter_;
  std::set<fs::path> open_lists_;
  bool circular_ = false;
};

}  // namespace

Arguments::Arguments(const Request& request, Filter& filter) {
  std::vector<std::string> given;
  for (const std::string& folder : request.include_dirs) {
    if (!fs::is_directory(folder)) throw Error("-I {}: no such folder", folder);
    given.push_back("-I" + filter.alias(folder));
    include_dirs.emplace_back(folder);
  }
  for (const std::string& define : request.defines) given.push_back("-D" + define);
  translated = given;

  std::vector<ListWord> words;
  for (const std::string& argument : request.verilator_args) {
    for (const std::string& word :
         argument.starts_with("--") ? split(argument, ' ') : std::vector{argument}) {
      if (word.empty()) continue;
      words.push_back({word, "--verilator-arg"});
      given.push_back(word);
    }
  }
  Translator translator(*this, filter);
  translator.read(words, {}, false, true);

  for (const fs::path path : request.paths) {
    if (!present(path)) throw Error("--rtl: no such file or folder: {}", path.string());
    if (is_excluded(path, request.excludes)) continue;
    translator.add_source(path, "--rtl", false);
    if (fs::is_directory(path)) continue;
    if (lowercase(path.extension().string()) == ".f") given.emplace_back("-f");
    given.push_back(filter.alias(path));
    (void)read_source(path);  // refuses it at once if it is too large
  }
  for (const std::string& parameter : request.parameters) build_options.push_back("-G" + parameter);
  as_given = translator.circular() || !vhdl_files.empty() ? translated : given;
}

}  // namespace eccsim::rtl
