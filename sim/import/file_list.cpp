#include "import/file_list.hpp"

#include <glob.h>

#include <utility>

#include "import/verilog/filter.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

class ListReader {
public:
  explicit ListReader(const fs::path& list) : list_(list) {}

  FileList run() {
    int number = 0;
    const std::string text = read_source(list_);
    result_.is_foreign = text != replace_all(read_bytes(list_, kSourceLimit), "\r\n", "\n");
    for (const std::string& line : split(text, '\n')) {
      where_ = fmt::format("{}:{}", list_.string(), ++number);
      read_line(trim(line));
    }
    end_word();
    if (!open_comment_.empty()) throw Error("{}: this /* is never closed", open_comment_);
    return std::move(result_);
  }

private:
  [[nodiscard]] bool is_path(std::string_view text) const {
    const fs::path path = replace_all(std::string(text), "\\", "/");
    return !text.empty() && (present(path) || present(list_.parent_path() / path));
  }

  void end_word() {
    if (!word_.empty()) result_.words.push_back({std::exchange(word_, {}), where_});
  }

  // In `rtl/*.v` it is a wildcard, but not right after a whole name.
  [[nodiscard]] bool opens_comment(std::string_view rest) const {
    return rest.starts_with("/*") &&
           (word_.empty() || is_hdl_source(word_) ||
            (word_.find_first_of("+-") == 0 && rest.find("*/", 2) != std::string_view::npos));
  }

  void read_line(std::string_view line) {
    const bool continues = line.ends_with('\\') && open_comment_.empty();
    if (continues) line = trim(line.substr(0, line.size() - 1));
    result_.is_foreign = result_.is_foreign || continues;
    if (open_comment_.empty() && word_.empty() && !line.starts_with("//") && is_path(line)) {
      word_ = line;  // even with spaces and no quotes
    } else {
      read_words(line);
    }
    // As in `+incdir+a+\`, the word itself may go on.
    if (!continues || !word_.ends_with('+')) end_word();
  }

  void read_words(std::string_view rest) {
    for (bool quoted = false; !rest.empty(); rest.remove_prefix(1)) {
      if (!open_comment_.empty()) {
        if (rest.starts_with("*/")) open_comment_.clear(), rest.remove_prefix(1);
      } else if (rest[0] == '"') {
        quoted = !quoted;
      } else if (!quoted && opens_comment(rest)) {
        open_comment_ = where_;
        rest.remove_prefix(1);
      } else if (!quoted && word_.empty() && (rest.starts_with("//") || rest[0] == '#')) {
        return;
      } else if (!quoted && trim(rest.substr(0, 1)).empty()) {
        end_word();
      } else {
        word_ += rest[0];
      }
    }
  }

  const fs::path& list_;
  FileList result_;
  std::string where_;
  std::string word_;
  std::string open_comment_;  // where it starts
};

}  // namespace

bool present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

FileList read_file_list(const fs::path& list) { return ListReader(list).run(); }

std::vector<fs::path> files_matching(const fs::path& pattern) {
  glob_t found{};
  std::vector<fs::path> files;
  // NOLINTNEXTLINE(concurrency-mt-unsafe): only the expansion of ~ is, which is off
  if (glob(replace_all(pattern, "[", "\\[").c_str(), 0, nullptr, &found) == 0)
    files.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return files;
}

}  // namespace eccsim::rtl
