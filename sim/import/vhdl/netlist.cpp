#include "import/vhdl/netlist.hpp"

#include <fmt/ranges.h>

#include <cstdio>

#include "import/netlist/synthesis.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

// Those of SystemVerilog that VHDL neither reserves nor defines in its standard packages.
constexpr std::string_view kVerilogKeywords =
    "always always_comb always_ff always_latch assign automatic before bind bins binsof break buf "
    "bufif0 "
    "bufif1 byte casex casez cell chandle checker class clocking cmos config const constraint "
    "continue "
    "covergroup coverpoint cross deassign defparam design disable dist do edge endcase enum "
    "eventually expect "
    "export extends extern final first_match foreach forever fork forkjoin genvar global highz0 "
    "highz1 iff "
    "ifnone implements implies import incdir include initial input inside instance int "
    "interconnect interface "
    "intersect join large let liblist local localparam logic longint matches medium modport module "
    "negedge "
    "nettype nexttime nmos output packed pmos posedge primitive priority program pull0 pull1 "
    "pulldown pullup "
    "rand randc realtime ref reg repeat scalared shortint shortreal small soft solve specify "
    "static strong "
    "strong0 strong1 struct super supply0 supply1 table tagged task this throughout tran tri tri0 "
    "tri1 triand "
    "trior trireg typedef union unique untyped uwire var vectored virtual void wand weak weak0 "
    "weak1 wildcard "
    "wire within wor default parameter property sequence";

// VHDL's standard packages define these, so they can be renamed only in the netlist.
constexpr std::string_view kSharedKeywords = "bit event integer real signed string time unsigned";

// Also without attributes, which later releases pass on.
std::string with_legal_names(const std::string& verilog) {
  const auto is_letter = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '$';
  };
  std::string text;
  for (std::size_t at = 0, end = 0; at < verilog.size(); at = end) {
    for (end = at; is_letter(verilog[end]);) ++end;
    const std::string_view word = std::string_view(verilog).substr(at, end - at);
    text.append(word).append(among(word, kSharedKeywords) ? kRenamedSuffix : "");
    if (!word.empty()) continue;
    const bool is_attribute = verilog.compare(at, 3, "(* ") == 0;
    end = is_attribute ? std::min(verilog.find("*) ", at), verilog.size()) + 3 : at + 1;
    if (!is_attribute) text += verilog[at];
  }
  return text;
}

// Whether the token is the label of an instance, there or in "for u1, u2 : c use ...".
bool is_instance_label(const std::vector<Token>& tokens, std::size_t i) {
  const auto at = [&](std::size_t k) {
    return k < tokens.size() ? std::string_view(tokens[k].text) : "";
  };
  if (!tokens[i].is_name() || among(at(i), "all others") || at(i - 1) == "of") return false;
  if (at(i + 1) == ":" &&
      (among(at(i + 2), "entity component configuration") || at(i + 4) == "map"))
    return true;
  std::size_t first = i;
  while (at(first - 1) == ",") first -= 2;
  return at(first - 1) == "for" && among(at(i + 1), ", :");
}

std::string mark_of(const Place& place) {
  return fmt::format("`line {} \"{}\" 0\n", place.line, marked(place.file));
}

// A name, "0101", '1' or (7 downto 0 => 'X').
std::string as_verilog(const std::string& value) {
  const std::size_t tick = value.find('\'');
  if (tick == std::string::npos) return value;
  int high = 0;
  std::sscanf(value.c_str(), "(%d downto", &high);
  return fmt::format("{{{}{{1'b{}}}}}", high + 1, value.at(tick + 1));
}

// The `when others` of each selected assignment, by entity and target.
using Defaults = std::map<std::pair<std::string, std::string>, std::string>;

Defaults defaults_in(const std::string& vhdl) {
  constexpr std::string_view kOthers = " when others;";
  Defaults defaults;
  std::string entity;
  std::string target;
  for (const std::string& whole : split(vhdl, '\n')) {
    const std::string line(trim(whole));
    const auto words = split(line, ' ');
    if (words[0] == "entity" && words.size() > 1) entity = words[1];
    if (words[0] == "with" && words.size() > 3) target = words[3];
    if (line.ends_with(kOthers))
      defaults[{entity, target}] = as_verilog(line.substr(0, line.size() - kOthers.size()));
  }
  return defaults;
}

// A constant of over 32 bits comes as a string.
std::string with_numbers(std::string line) {
  for (auto open = line.find('"'); open != std::string::npos; open = line.find('"', open)) {
    const std::size_t size = line.find('"', open + 1) - open - 1;
    line.replace(open, size + 2, fmt::format("{}'b{}", size, line.substr(open + 1, size)));
  }
  return line;
}

// These come without their signs: "assign n = a / b; // sdiv", and "$signed(a) >> b".
std::string with_signs(const std::string& line) {
  const auto words = split(trim(line), ' ');
  if (words.size() >= 6 && words[3].starts_with("$signed(") && words[4] == ">>")
    return replace_all(line, " >> ", " >>> ");
  if (words.size() != 8 || !among(words[7], "sdiv srem smod") || words[3].starts_with('$'))
    return line;
  const std::string a = "$signed(" + words[3] + ')';
  const std::string b = "$signed(" + words[5].substr(0, words[5].size() - 1) + ')';
  const char* form =
      words[7] == "smod"
          ? "assign {0} = {1} % {3} != 0 && ({1} < 0) != ({3} < 0) ? {1} % {3} + {3} : {1} % {3};"
          : "assign {0} = {1} {2} {3};";
  return fmt::format(fmt::runtime(form), words[1], a, words[4], b);
}

// A port with a null range becomes one bit that nothing reads, but its value is no Verilog.
std::string without_null_values(const std::string& line) {
  return line.ends_with(" (-1 downto 0);") ? "" : replace_all(line, " = 0'bZ;", " = 1'b0;");
}

}  // namespace

std::string synthesized_name(const std::string& name) {
  return among(lowercase(name), kVerilogKeywords) ? name + std::string(kRenamedSuffix) : name;
}

std::string for_synthesis(const std::string& unit, bool pragmas) {
  const auto tokens = tokens_of(unit);
  std::string text;
  std::size_t done = 0;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Span span = tokens[i].span;
    std::string between = unit.substr(done, span.begin - done);
    for (char& c : between) c = pragmas || c == '\n' ? c : ' ';
    const std::string word = unit.substr(span.begin, span.end - span.begin);
    text.append(between).append(is_instance_label(tokens, i) ? word + std::string(kRenamedSuffix)
                                                             : synthesized_name(word));
    done = span.end;
  }
  return text + '\n';
}

std::string mended(const std::string& verilog, const std::string& vhdl, const Library& library) {
  const auto defaults = defaults_in(with_legal_names(vhdl));
  const auto lines = split(with_legal_names(verilog), '\n');
  std::string text;
  const std::string top_mark = mark_of(library.place);
  std::string mark = top_mark;
  std::string module;
  std::string target;  // of the open `case`, until it has a default
  for (std::size_t i = 0; i < lines.size(); ++i) {
    std::string line = without_null_values(with_signs(with_numbers(lines[i])));
    const auto words = split(trim(line), ' ');
    if (words[0] == "module") module = words.at(1), mark = top_mark;
    if (among(words[0], "/* /*#") && words.size() > 1) {
      const auto place = split(words[1], ':');
      if (place.size() == 3 && place[0].starts_with("eccsim"))
        mark = mark_of({library.reworded(place[0]), std::stoul(place[1])});
      continue;
    }
    if (words[0].ends_with(':') && words.size() > 2) {
      target = words[0] == "default:" ? "" : words[1];
      line = replace_all(line, " <= ", " = ");
    }
    if (words[0] == "endcase" && !target.empty()) {
      const auto known = defaults.find({module, target});
      line = fmt::format("default: {} = {}; endcase", target,
                         known == defaults.end() ? "'x" : with_numbers(known->second));
    }
    // A signal with an initial value only repeats its register, which has that value too.
    if (words[0] == "initial" && i > 0 && lines[i - 1].ends_with("(isignal)")) {
      ++i;
      continue;
    }
    if (i > 0 && trim(lines[i - 1]) == "initial") line = replace_all(line, " <= ", " = ");
    text += mark + line + '\n';
  }
  return text;
}

// GHDL makes a port of each field of a record, as a_b or later as \a[b], and packs what lies deeper
// with its first field lowest.
std::string port_wrapper(const std::string& verilog, const std::vector<Port>& ports,
                         const Library& library) {
  const auto key_of = [](std::string_view name) {
    std::string key = replace_all(lowercase(name), "[", "_");
    for (const std::string_view extra : {kRenamedSuffix, {"\\"}, {"]"}})
      key = replace_all(key, extra, "");
    return key;
  };
  const std::string text = '\n' + with_legal_names(verilog);
  const Tokens header(std::string_view(text).substr(text.rfind("\nmodule ")));
  std::vector<std::string> declarations;
  std::map<std::string, std::string> parts;
  for (const Port& port : ports) {
    for (const Pin& pin : port.pins) {
      const auto path = split(pin.name, '.');
      std::string& bits = parts[key_of(path[0] + (path.size() > 1 ? '_' + path[1] : ""))];
      const std::string name = library.spelled(pin.name);
      bits.insert(0, fmt::format("\\{} {}", name, bits.empty() ? "" : ", "));
      declarations.push_back(fmt::format("{} [{}:0] \\{} ", port.is_input ? "input" : "output",
                                         pin.width() - 1, name));
    }
  }
  std::vector<std::string> pins;
  for (std::size_t i = 2; i < header.size() && header[i] != ";"; ++i) {
    const auto bits = parts.find(key_of(header[i]));
    if (bits != parts.end() && among(header[i + 1], ", )"))
      pins.push_back(fmt::format(".{} ({{{}}})", header[i], bits->second));
  }
  if (pins.size() != parts.size())
    throw Error("GHDL's netlist has other ports than its simulation");
  return fmt::format("module eccsim({});\n  {} eccsim_top({});\nendmodule\n",
                     fmt::join(declarations, ", "), header[1], fmt::join(pins, ", "));
}

}  // namespace eccsim::rtl::vhdl
