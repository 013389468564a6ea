#include "import/verilog/pieces.hpp"

#include "import/tools/cache.hpp"
#include "import/verilog/functions.hpp"
#include "import/vhdl/units.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

Piece piece_of(std::string_view text, const Item& item) {
  const Tokens token(text.substr(item.span.begin, item.span.end - item.span.begin));
  Piece piece;
  std::string wording;
  for (std::size_t i = 0; i < token.size(); ++i) {
    const std::string_view word = token[i];
    if (token[i + 1] == "(" && token.is_name(i) && token[i - 1] != ".") piece.calls.emplace(word);
    if (word == "`include" && token[i + 1].size() > 2)
      piece.includes.emplace(token[i + 1].substr(1, token[i + 1].size() - 2));
    piece.has_xor = piece.has_xor || word == "^" || word == "xor" || word == "xnor";
    wording.append(word).push_back(' ');
  }
  piece.units = item.instances;
  piece.units.insert(item.scopes.begin(), item.scopes.end());
  if (!wording.empty()) piece.digest = hash_of({wording});
  return piece;
}

}  // namespace

Pieces vhdl_pieces_of(std::string_view text) {
  Pieces pieces;
  Names packages;
  for (const vhdl::Unit& unit : vhdl::units_of(text)) {
    if (unit.kind == vhdl::Unit::Kind::package) packages.insert(lowercase(unit.name));
    Piece piece{unit.name, {}, unit.components, {}, {}, unit.has_xor, hash_of({unit.wording})};
    // A package declares its functions, and that is no call.
    if (!packages.contains(lowercase(unit.name))) piece.calls = unit.calls;
    for (const auto& [library, name] : unit.selected) {
      if (!among(library, "ieee std"))
        (library == "work" ? piece.units : piece.maybe_units).insert(name);
    }
    pieces.emplace(lowercase(unit.name), piece);
    // A function stands for its whole package.
    for (const vhdl::Function& function : unit.functions)
      pieces.emplace(lowercase(function.name),
                     Piece{function.name, {}, {lowercase(unit.name)}, {}, {}, false, ""});
  }
  return pieces;
}

Pieces pieces_of(std::string_view text) {
  Pieces pieces;
  for (const Item& item : outline(text)) {
    if (item.kind != Item::Kind::bind) pieces.emplace(item.name, piece_of(text, item));
  }
  if (text.find("function") == std::string::npos) return pieces;
  for (const Function& function : bare_functions(Tokens(text)))
    pieces.emplace(function.name, piece_of(text, {.span = function.span}));
  return pieces;
}

}  // namespace eccsim::rtl
