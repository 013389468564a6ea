#include "import/netlist/old_reader.hpp"

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

// Without buffers, these passes take two wires that drive one net to be the same. proc_dlatch drops
// the x's of any multiplexer that it sees; if it sees none, it leaves each latch as a loop.
constexpr const char* kCarefulProc = R"(
insbuf
proc_clean
proc_rmdead
proc_prune
proc_init
proc_arst
proc_mux
chtype -map $mux hidden_mux
chtype -map $pmux hidden_pmux
proc_dlatch
chtype -map hidden_mux $mux
chtype -map hidden_pmux $pmux
)";

class Scan {
public:
  Scan(const YosysText& text, const StagedFile& file)
      : text_(text), file_(file), token_(file.text) {}

  // It folds the indexes into one, so an inner one that is out of range hits a neighbour.
  void refuse_nested_arrays() const {
    for (std::size_t i = 0; i < token_.size(); ++i) {
      if (among(token_[i], "struct union typedef")) refuse(i, "a type of your own");
      if (token_[i] != "[") continue;
      const std::size_t end = token_.closing(i, "[", "]");
      const bool declares = among(token_[i - 2], "] reg wire logic bit int integer signed");
      const bool is_range = token_[token_.closing(i, "[ ?", "] :")] == ":";
      if (token_[end + 1] == "[" && (declares || is_range)) refuse(i, "an array of arrays");
    }
  }

  // It runs the statements of initial blocks in no fixed order.
  void refuse_reads_of_initial_values() const {
    Names written;
    std::vector<std::size_t> reads;
    for (std::size_t first = 0; first < token_.size(); ++first) {
      if (token_[first] != "initial") continue;
      for (std::size_t i = first, last = token_.statement_end(first + 1); i <= last; ++i) {
        if (token_[i] == "for") i = token_.closing(i + 1, "(", ")");
        if (!token_.is_name(i)) continue;
        std::size_t next = i + 1;
        while (token_[next] == "[") next = token_.closing(next, "[", "]") + 1;
        if (among(token_[next], "= <=") || among(token_[i - 4], "$readmemh $readmemb")) {
          written.emplace(token_[i]);
        } else {
          reads.push_back(i);
        }
      }
    }
    for (const std::size_t i : reads) {
      if (written.contains(token_[i])) refuse(i, "an initial block that reads what one has set");
    }
  }

  // -chparam would make each value unsigned, and takes no real. So they replace the defaults.
  [[nodiscard]] std::string with_parameters(const Staging& staging, Parameters& left) const {
    std::string text;
    std::size_t done = 0;
    bool in_top = false;
    bool declaring = false;
    for (std::size_t i = 0; i < token_.size(); ++i) {
      if (token_[i] == "module") in_top = token_[i + 1] == staging.module;
      if (in_top && token_[i] == staging.module && !among(token_[i - 1], "module :") &&
          !staging.parameters.empty())
        refuse(i, "-G for a module that names itself");
      if (token_[i] == "function") i = token_.closing(i, "", "endfunction");
      if (among(token_[i], "parameter localparam ;")) declaring = token_[i] == "parameter";
      const auto setting = left.find(std::string(token_[i]));
      if (!in_top || !declaring || setting == left.end() || token_[i + 1] != "=") continue;
      std::size_t end = i + 2;
      for (; end < token_.size() && !among(token_[end], ", ; )"); ++end) {
        if (among(token_[end], "( {")) end = token_.closing(end, "( {", ") }");
      }
      const Span old = token_.span(i + 2, end - 1);
      const auto lines = std::count(&file_.text[old.begin], &file_.text[old.end], '\n');
      text +=
          file_.text.substr(done, old.begin - done) + setting->second + std::string(lines, '\n');
      done = old.end;
      left.erase(setting);
    }
    return text + file_.text.substr(done);
  }

private:
  [[noreturn]] void refuse(std::size_t i, const char* what) const {
    const auto line = std::count(file_.text.data(), token_[i].data(), '\n') + 1;
    throw Error("{}: its Verilog reader is not trusted with {}",
                text_.origin(fmt::format("{}:{}", file_.name, line)).place, what);
  }

  const YosysText& text_;
  const StagedFile& file_;
  Tokens token_;
};

}  // namespace

std::string old_reader_script(const YosysText& text, const Staging& staging,
                              const fs::path& folder) {
  // A script has no quoting.
  if (!std::ranges::all_of(staging.module,
                           [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; }))
    throw Error("its Verilog reader cannot take the name {}", staging.module);
  std::string script;
  Parameters left = staging.parameters;
  for (const StagedFile& file : text.files()) {
    const Scan scan(text, file);
    scan.refuse_nested_arrays();
    scan.refuse_reads_of_initial_values();
    write_file(folder / file.name, scan.with_parameters(staging, left));
    script += fmt::format("read_verilog -defer {}{}\n", file.name.ends_with(".v") ? "" : "-sv ",
                          file.name);
  }
  if (!left.empty()) throw Error("its Verilog reader needs a default for {}", left.begin()->first);
  return script + fmt::format("hierarchy -check -top {}{}", staging.module, kCarefulProc);
}

void refuse_cut_indexes(const rtlil::Module& module, const YosysText& text) {
  for (const rtlil::Wire& wire : module.wires) {
    // As in "$mem2reg_rd$\table$0.sv:16$25_ADDR".
    const std::size_t at = wire.name.find("$mem2reg_");
    if (at == std::string::npos || !wire.name.ends_with("_ADDR")) continue;
    const auto fields = split(wire.name.substr(at), '$');
    throw Error("{}: its Verilog reader is not trusted with a variable index of {}",
                text.origin(fields.at(3)).place, fields[2].substr(1));
  }
}

}  // namespace eccsim::rtl
