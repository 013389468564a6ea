#include "import/arguments.hpp"

#include <cstdlib>
#include <set>

#include "import/file_list.hpp"
#include "import/source_tree.hpp"
#include "import/verilog/tokens.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

// The options of a list that say what the design is, as against how to simulate it.
bool shapes_design(std::string_view option) {
  return option.starts_with("-G") || option.starts_with("-pvalue+") ||
         (option.starts_with('+') && option.find("ext+") != std::string::npos) ||
         among(option,
               "-default-language -language -timescale -timescale-override -unroll-count "
               "-unroll-stmts -bbox-sys -bbox-unsup -max-num-width");
}

// Those that are known to say only how to compile, run or debug. Any other might change the design.
bool is_harmless(std::string_view option) {
  constexpr std::string_view kWhole =
      "-sv -sverilog +v2k -v2k -vlog01compat -v93 -93 -2008 -v200x -g2001 -g2005 -g2009 -g2012 -l "
      "-log "
      "-logfile -o -Mdir -work -top -top-module -full64 -64 -64bit -q -quiet -nologo -nocopyright "
      "-kdb "
      "-lca -R -gui -access -linedebug -cc -sc -exe -build -binary -main -j -threads -lint-only "
      "-assert "
      "-no-assert -timing -no-timing -stats -prefix -CFLAGS -LDFLAGS -x-assign -x-initial -public "
      "-vpi "
      "-error-limit -suppress -nowarn -incr -mfcu -compile -elaborate -clean -relax -cm -notice "
      "+notimingchecks +nospecify -notimingchecks -nospecify";
  constexpr std::array kStarts = {"-W",     "-O",         "-debug", "-trace", "-cover",
                                  "+cover", "+acc",       "+lint",  "+warn",  "-uvm",
                                  "+UVM",   "-timescale", "+vcs+"};
  return among(option, kWhole) ||
         std::ranges::any_of(kStarts, [&](const char* start) { return option.starts_with(start); });
}

bool is_for_preprocessor(const std::string& option) {
  return option.starts_with("-D") || option.starts_with("-U") || option.starts_with("+define+") ||
         option.starts_with("+libext+") || option == "-relative-includes";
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
      const auto search = [&](const std::string& name) {
        add_search_dir(path(name), path_in(list, name, true), option == "-y");
      };
      const auto operand = [&] {
        if (++i == words.size()) throw Error("{}: {} needs a value", word.where, word.text);
        return expanded(words[i]);
      };
      if (among(option, "-f -F")) {
        read_list(path(operand()), word.where, option == "-F", trusted);
      } else if (option == "-v") {
        out_.translated.insert(out_.translated.end(), {"-v", file(path(operand()), word.where)});
      } else if (among(option, "-y -I -incdir") || option.starts_with("-I")) {
        search(among(option, "-y -I -incdir") ? operand() : option.substr(2));
      } else if (option.starts_with("+incdir+")) {
        std::ranges::for_each(split(option.substr(option.find('+', 1) + 1), '+'), search);
      } else if (among(option.substr(0, option.find('=')), "-define -d")) {
        add_foreign_macro(option, operand);
      } else if (is_for_preprocessor(option)) {
        out_.translated.push_back(option == "-D" ? option + operand() : option);
      } else if (is_option(option)) {
        std::vector<std::string> whole = {word.text};
        if (i + 1 < words.size() && is_operand(option, words[i + 1].text, list))
          whole.push_back(operand());
        add_option(whole, option, word.where, trusted);
      } else {
        for (const fs::path& source : sources_meant(word, list, relative))
          add_source(source, word.where, trusted);
      }
    }
  }

  // "-define X" or "-define=X".
  void add_foreign_macro(const std::string& option, const std::function<std::string()>& operand) {
    const std::size_t equals = option.find('=');
    out_.translated.push_back(
        "-D" + (equals == std::string::npos ? operand() : option.substr(equals + 1)));
    is_foreign_ = true;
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

  /// Whether Verilator might misread a list in silence, or read it for ever as it names itself.
  [[nodiscard]] bool is_foreign() const { return is_foreign_; }

private:
  std::vector<fs::path> sources_meant(const ListWord& word, const fs::path& list, bool relative) {
    const fs::path path = path_in(list, word.text, relative);
    if (present(path) || word.text.find_first_of("*?") == std::string::npos) return {path};
    is_foreign_ = true;
    std::vector<fs::path> here = files_matching(path);
    std::vector<fs::path> beside = files_matching((list.parent_path() / path).lexically_normal());
    if (here.empty() && beside.empty())
      throw Error("{}: no file matches {}", word.where, word.text);
    return !beside.empty() && (relative || here.empty()) ? beside : here;
  }

  static bool is_option(const std::string& word) { return word.find_first_of("-+") == 0; }

  // We do not know every tool's options, but a source after one can be told from its value.
  static bool is_operand(const std::string& option, const std::string& next, const fs::path& list) {
    if (is_option(next) || option.starts_with('+') || option.starts_with("-G")) return false;
    const fs::path path = path_in(list, next, false);
    return among(option, "-Mdir -o -top -top-module -work") ||
           (!present(path) && !is_hdl_source(path) && path.extension() != ".f" &&
            next.find_first_of("$*") == std::string::npos);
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
      is_foreign_ = true;
      return;
    }
    out_.lists.push_back(list);
    const FileList contents = read_file_list(list);
    is_foreign_ = is_foreign_ || contents.is_foreign;
    read(contents.words, list, relative, trusted);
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
      if (!is_harmless(option))
        out_.unchecked.push_back(fmt::format("the effect of {} at {}", whole[0], where));
    }
  }

  Arguments& out_;
  Filter& filter_;
  std::set<fs::path> open_lists_;
  bool is_foreign_ = false;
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
  as_given = translator.is_foreign() || !vhdl_files.empty() ? translated : given;
}

}  // namespace eccsim::rtl
