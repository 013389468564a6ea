#include "import/verilog/outline.hpp"

namespace eccsim::rtl {
namespace {

// Words that may stand in `module instance (` without being either.
constexpr std::string_view kKeywords =
    "module macromodule interface program primitive checker function task automatic static void "
    "begin end else if for foreach while repeat forever do case casez casex endcase unique unique0 "
    "priority return assign assert assume cover restrict property sequence final iff inside let "
    "always always_ff always_comb always_latch initial generate endgenerate default disable "
    "input output inout logic wire reg bit int integer posedge negedge and or not xor xnor nand "
    "nor buf modport bind new endfunction endtask";

void read_needs(const Tokens& token, std::size_t i, Item& item) {
  const std::string_view word = token[i];
  if (word.starts_with('`')) item.macros.emplace(word.substr(1));
  if (!token.is_name(i)) return;
  if (token[i + 1] == "::") {
    item.scopes.emplace(word);
  } else if (is_instance(token, i)) {
    item.instances.emplace(word);
  } else if ((token.is_name(i + 1) && among(token[i + 2], "[ , ) ;")) ||
             (token[i + 1] == "." && token.is_name(i + 2) && token.is_name(i + 3))) {
    item.types.emplace(word);  // as in the port `bus_if b,` or `bus_if.sink b`
  }
}

// Those of the header's #(...) if there is one, as the body's are then local.
Names parameters_in(const Tokens& token, std::size_t first, std::size_t last) {
  std::size_t i = first;
  while (i < last && !among(token[i], "# (") &&
         (token[i] != ";" || among(token[i - 2], "::") || token[i + 1] == "import"))
    ++i;
  bool open = token[i] == "#";
  if (open) last = token.closing(++i, "(", ")");
  Names names;
  for (++i; i < last; ++i) {
    if (among(token[i], "parameter localparam ;")) open = token[i] == "parameter";
    if (open && among(token[i], "( [ {")) i = token.closing(i, "( [ {", ") ] }");
    if (open && token.is_name(i) && among(token[i + 1], "= , )")) names.emplace(token[i]);
  }
  return names;
}

Item::Kind kind_of(std::string_view keyword) {
  if (keyword == "checker") return Item::Kind::checker;
  return among(keyword, "package class") ? Item::Kind::scope : Item::Kind::module;
}

}  // namespace

bool is_instance(const Tokens& token, std::size_t i) {
  if (among(token[i - 1], "function automatic static :: . : module macromodule interface") &&
      !(token[i - 1] == ":" && !among(token[i - 2], "begin end")))
    return false;
  std::size_t next = i + 2;
  if (token[i + 1] != "#") {
    if (!token.is_name(i + 1)) return false;
    if (token[next] == "[") next = token.closing(next, "[", "]") + 1;
    if (token[next] != "(" || among(token[i + 1], kKeywords)) return false;
  }
  return !among(token[i], kKeywords);
}

std::string ports_at(const Tokens& token, std::size_t i) {
  i += among(token[i + 1], "automatic static") ? 3 : 2;
  std::string ports;
  // A macro, or an `ifdef, may stand for any part of the header.
  for (; i < token.size() && !among(token[i], "( ;"); ++i) {
    if (token[i] == "import") i = token.closing(i, "", ";");
    if (token[i] == "#") i = token.closing(i + 1, "(", ")");
  }
  for (const std::size_t last = token[i] == "(" ? token.closing(i, "(", ")") : i; ++i < last;) {
    if (token[i] == "[") i = token.closing(i, "[", "]");
    if (!token.is_name(i) && !token[i].starts_with('`')) continue;
    std::size_t next = i + 1;
    while (token[next] == "[") next = token.closing(next, "[", "]") + 1;
    if ((token[next].size() == 1 && !token.is_name(next)) || token[next].starts_with('`') ||
        token[i] == "`include")
      ports.append(token[i]).append(" ");
  }
  return ports;
}

std::string_view unit_at(const Tokens& token, std::size_t i) {
  constexpr std::size_t kShortestKeyword = 5;
  if (token[i].size() < kShortestKeyword ||
      !among(token[i], "module macromodule package interface program primitive class checker") ||
      among(token[i - 1], "extern typedef") || (token[i - 1] == "virtual" && token[i] != "class"))
    return {};
  const std::size_t name = i + (among(token[i + 1], "automatic static") ? 2 : 1);
  const bool by_macro = token[name].starts_with('`') && among(token[name + 1], "( # ; import");
  return by_macro || (token.is_name(name) && token[name] != "class") ? token[name] : "";
}

std::vector<Item> outline(std::string_view text) {
  const Tokens token(text);
  std::vector<Item> items(1);
  std::vector<Item> binds;
  std::size_t unit_last = 0;
  const auto begin_item = [&](Item item, std::size_t offset) {
    items.back().span.end = item.span.begin = offset;
    items.push_back(std::move(item));
  };
  for (std::size_t i = 0; i < token.size(); ++i) {
    const std::string word(token[i] == "macromodule" ? "module" : token[i]);
    if (word == "bind" && token.is_name(i + 1)) {
      const std::size_t last = token.statement_end(i);
      binds.push_back({Item::Kind::bind, std::string(token[i + 1]), token.span(i, last)});
      for (++i; i < last;) read_needs(token, ++i, binds.back());
    } else if (const auto name = unit_at(token, i); !name.empty() && !items.back().is_unit()) {
      unit_last = token.closing(i, word == "module" ? word : "", "end" + word);
      unit_last = std::min(token.with_label(unit_last), token.size() - 1);
      const std::size_t first = among(token[i - 1], "virtual interface") ? i - 1 : i;
      begin_item({kind_of(word), std::string(name), {}, parameters_in(token, i, unit_last)},
                 std::max(token.span(first, i).begin, items.back().span.begin));
    } else {
      read_needs(token, i, items.back());
    }
    if (items.back().is_unit() && i >= unit_last)
      begin_item({}, token.span(unit_last, unit_last).end);
  }
  items.back().span.end = text.size();
  items.insert(items.end(), binds.begin(), binds.end());
  return items;
}

}  // namespace eccsim::rtl
