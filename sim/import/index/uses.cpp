#include "import/index/uses.hpp"

#include <fmt/format.h>

#include "import/mentions.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

// A table of a code has a row for each value of at least four bits.
constexpr int kTableRows = 16;

class UsesReader {
public:
  UsesReader(const Tokens& token, const std::string& file_name) : token_(token) {
    all_.push_back({file_name});
  }

  std::vector<Uses> run() {
    for (std::size_t i = 0; i < token_.size(); ++i) {
      const std::string_view word = token_[i];
      if (word.size() == 1 && !token_.is_name(i)) {
        read_sign(i);
      } else if (word[0] == '`' || word[0] == '$') {
        read_directive(i);
      } else if (token_.is_name(i)) {
        read_name(i);
      }
    }
    return std::move(all_);
  }

private:
  static void add(std::vector<std::string>& names, std::string_view name) {
    if (names.empty() || names.back() != name) names.emplace_back(name);
  }

  void open(std::string_view name, std::string_view closer) {
    current_ = all_.size();
    closer_ = closer;
    rows_ = 0;
    all_.push_back({std::string(name)});
  }

  // A row of a table is `8'h1F: y = 8'h03;`.
  void read_sign(std::size_t i) {
    const char sign = token_[i][0];
    const bool is_row = sign == ':' && token_[i + 4] == "'" && among(token_[i + 2], "= <=");
    if (sign == '^' || (is_row && ++rows_ >= kTableRows)) all_[current_].has_xor = true;
  }

  void read_directive(std::size_t i) {
    const std::string_view word = token_[i];
    const std::string_view next = token_[i + 1];
    Uses& uses = all_[current_];
    if (word.starts_with("$readmem")) uses.has_xor = true;
    if (among(word, "$finish $stop $display $monitor $random $urandom $dumpvars"))
      uses.has_stimulus = true;
    if (word[0] == '$') return;
    if (word == "`include" && next.size() > 2) {
      add(uses.others, bare_name(next.substr(1, next.size() - 2)));
    } else if (word == "`define") {
      all_.push_back({.name = '`' + std::string(next), .others = {uses.name}});
    } else {
      add(uses.others, word);
    }
  }

  [[nodiscard]] std::string_view routine_name(std::size_t i) const {
    for (; i < token_.size() && !among(token_[i], "( ;"); ++i) {
      if (token_[i] == "[") i = token_.closing(i, "[", "]");
    }
    return token_[i - 1];
  }

  void read_name(std::size_t i) {
    const std::string_view word = token_[i];
    const std::string_view next = token_[i + 1];
    if (word == closer_) current_ = 0, closer_ = {};
    if (current_ == 0 && word.ends_with("module") && !unit_at(token_, i).empty())
      return open(unit_at(token_, i), "endmodule");
    if (current_ == 0 && among(word, "function task"))
      return open(routine_name(i), word == "task" ? "endtask" : "endfunction");
    Uses& uses = all_[current_];
    if (word == "xor" || word == "xnor") uses.has_xor = true;
    if (word == "assert" || word == "assume") uses.has_stimulus = true;
    if (next == "(") {
      if (token_[i - 1] != "." && word != "if") add(uses.others, word);
    } else if ((next == "#" || token_[i + 2] == "(" || token_[i + 2] == "[") &&
               is_instance(token_, i)) {
      add(uses.instances, word);
    }
  }

  const Tokens& token_;
  std::vector<Uses> all_;
  std::size_t current_ = 0;
  std::string_view closer_;
  int rows_ = 0;
};

}  // namespace

std::vector<Uses> uses_in(const Tokens& token, const std::string& file_name) {
  return UsesReader(token, file_name).run();
}

std::vector<Uses> uses_in(const std::vector<vhdl::Unit>& units) {
  std::vector<Uses> all;
  const auto add = [&](const std::string& name, const vhdl::Logic& logic) -> Uses& {
    return all.emplace_back(Uses{.name = lowercase(name),
                                 .has_xor = logic.has_xor || logic.literals >= kTableRows,
                                 .others = {logic.calls.begin(), logic.calls.end()}});
  };
  for (const vhdl::Unit& unit : units) {
    for (const auto& [name, logic] : unit.routines) add(name, logic);
    if (unit.kind == vhdl::Unit::Kind::package || !unit.routines.empty()) continue;
    Uses& uses = add(unit.name, unit.logic);
    uses.has_stimulus = unit.wording.find(" wait for ") != std::string::npos ||
                        unit.wording.find(" report ") != std::string::npos;
    uses.instances.assign(unit.components.begin(), unit.components.end());
    for (const auto& [library, name] : unit.selected) {
      if (unit.wording.find(fmt::format(" entity {} . {} ", library, name)) != std::string::npos)
        uses.instances.push_back(name);
    }
  }
  return all;
}

}  // namespace eccsim::rtl
