#include "import/index/pieces.hpp"

#include "import/tools/cache.hpp"
#include "import/verilog/functions.hpp"
#include "import/vhdl/units.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

Piece piece_of(std::string_view text, const Item& item) {
  const Tokens token(text.substr(item.span.begin, item.span.end - item.span.begin));
  Piece piece{.units = item.instances};
  std::string wording;
  for (std::size_t i = 0; i < token.size(); ++i) {
    const std::string_view word = token[i];
    if (token[i + 1] == "(" && token.is_name(i) && token[i - 1] != ".") piece.calls.emplace(word);
    if (word == "`include" && token[i + 1].size() > 2)
      piece.includes.emplace(token[i + 1].substr(1, token[i + 1].size() - 2));
    if (word[0] == '`')
      piece.macros.emplace(among(word, "`ifdef `ifndef `elsif") ? token[i + 1] : word.substr(1));
    piece.reads_files = piece.reads_files || word.starts_with("$readmem") || word == "$fopen";
    wording.append(word).push_back(' ');
  }
  piece.units.insert(item.scopes.begin(), item.scopes.end());
  if (!wording.empty()) piece.digest = hash_of({wording});
  return piece;
}

}  // namespace

Pieces vhdl_pieces_of(std::string_view text) {
  Pieces pieces;
  for (const vhdl::Unit& unit : vhdl::units_of(text)) {
    Piece piece{.spelling = unit.name,
                .units = unit.components,
                .reads_files = unit.wording.find(" file ") != std::string::npos,
                .digest = hash_of({unit.wording})};
    // A package declares its functions, and that is no call.
    if (unit.kind != vhdl::Unit::Kind::package && unit.routines.empty())
      piece.calls = unit.logic.calls;
    for (const auto& [library, name] : unit.selected) {
      if (!among(library, "ieee std")) piece.units.insert(name);
    }
    pieces.emplace(lowercase(unit.name), piece);
    for (const vhdl::Function& function : unit.functions)
      pieces.emplace(lowercase(function.name), Piece{function.name, {lowercase(unit.name)}});
    for (const auto& [name, logic] : unit.routines)
      pieces.emplace(name, Piece{.calls = logic.calls});
  }
  return pieces;
}

Pieces pieces_of(std::string_view text) {
  Pieces pieces;
  for (const Item& item : outline(text)) {
    if (item.kind == Item::Kind::bind) continue;
    Piece& piece = pieces.emplace(item.name, piece_of(text, item))->second;
    if (item.kind != Item::Kind::module) piece.calls.clear();  // it only declares its functions
  }
  if (text.find("function") == std::string::npos) return pieces;
  for (const Function& function : bare_functions(Tokens(text))) {
    Piece& piece = pieces.emplace(function.name, piece_of(text, {.span = function.span}))->second;
    // The constants that it sees are a part of it.
    if (!function.package.empty()) piece.units.insert(function.package);
    if (function.host.end > 0)
      piece.digest = hash_of({piece.digest, piece_of(text, {.span = function.host}).digest});
  }
  return pieces;
}

}  // namespace eccsim::rtl
