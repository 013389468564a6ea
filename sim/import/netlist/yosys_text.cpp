#include "import/netlist/yosys_text.hpp"

#include <cstdio>
#include <regex>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

// Simulators ignore these. To Yosys they would make a memory, whose addresses wrap, or change what
// a `case` or a module means.
constexpr const char* kSynthesisAttributes =
    "ram_block rom_block ram_style rom_style ramstyle romstyle syn_ramstyle syn_romstyle "
    "full_case parallel_case keep_hierarchy blackbox whitebox lib_whitebox nomem2reg nolatches "
    "nosync init";

constexpr const char* kNameLetters =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";

void add_pulls(const Tokens& token, std::size_t keyword, std::map<std::size_t, bool>& pulls) {
  for (std::size_t i = keyword + 1;
       i < token.size() && !among(token[i], "; ) = input output inout wire logic reg"); ++i) {
    if (token[i] == "[") i = token.closing(i, "[", "]");
    if (!token.is_name(i)) continue;
    pulls[token.span(i, i).begin] = token[keyword] == "tri1";
    // A port of another type may follow.
    if (token[i + 1] != "," || !among(token[i + 3], ", ; )")) break;
  }
}

}  // namespace

YosysText::YosysText(const Staging& staging) {
  for (const StagedFile& staged : staging.files) {
    if (staged.name.ends_with(".vlt")) continue;
    Index& index = indexes_[staged.name] = {&staged};
    // Without the marks, a place that Yosys gives is one offset in one file.
    std::string text = replace_all('\n' + staged.text, "\n`line ", "\n//ine ").substr(1);
    for (auto at = text.find('\n'); at != std::string::npos; at = text.find('\n', at + 1))
      index.line_starts.push_back(at + 1);
    const Tokens token(staged.text);
    bool in_attribute = false;
    for (std::size_t i = 0; i < token.size(); ++i) {
      const std::size_t at = token.span(i, i).begin;
      if (token[i] == "*")
        in_attribute = token[i + 1] != ")" && (in_attribute || token[i - 1] == "(");
      if (in_attribute && among(token[i - 1], "* ,") && among(token[i], kSynthesisAttributes))
        text[at] = '_';
      if (!among(token[i], "tri0 tri1")) continue;
      text.replace(at, 4, "wire");
      add_pulls(token, i, index.pulls);
    }
    files_.push_back({staged.name, text});
  }
}

YosysText::Origin YosysText::origin(const std::string& source) const {
  constexpr std::size_t kLongestQuote = 60;
  // A cell may have several, parted by |. The innermost is the first to slang.
  for (const std::string& one : split(source, '|')) {
    const std::size_t colon = one.find(':');
    const auto found = indexes_.find(one.substr(0, colon));
    if (colon == std::string::npos || found == indexes_.end()) continue;
    const Index& index = found->second;
    std::size_t line = 0;
    std::size_t column = 1;
    std::size_t last_line = 0;
    std::size_t last_column = 0;
    std::sscanf(one.c_str() + colon, ":%zu.%zu-%zu.%zu", &line, &column, &last_line, &last_column);
    if (line == 0 || line > index.line_starts.size()) continue;
    const std::string& text = index.staged->text;
    const std::size_t start = index.line_starts[line - 1];
    std::size_t offset = std::min(start + std::max<std::size_t>(column, 1) - 1, text.size());
    // Yosys's own reader leaves out the name before an index.
    if (text[offset] == '[') offset = text.find_last_not_of(kNameLetters, offset - 1) + 1;
    const Place place = place_in(text, start);
    Origin origin{(place.file.empty() ? Place{found->first, line} : place).text(), ""};
    if (last_line >= line) {
      const std::size_t end = last_line == line ? start + last_column - 1 : text.find('\n', offset);
      origin.quote =
          abridged(trim(text.substr(offset, std::max(end, offset) - offset)), kLongestQuote);
    }
    if (const auto pull = index.pulls.find(offset); pull != index.pulls.end())
      origin.pull = pull->second;
    return origin;
  }
  return {};
}

std::string YosysText::reworded(const std::string& message) const {
  static const std::regex kPlace(R"(\w+\.\w+:\d+)");
  std::smatch found;
  if (!std::regex_search(message, found, kPlace)) return message;
  const std::string place = origin(found.str()).place;
  return found.prefix().str() + (place.empty() ? found.str() : place) + reworded(found.suffix());
}

}  // namespace eccsim::rtl
