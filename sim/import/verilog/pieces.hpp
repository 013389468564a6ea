// What each module, package and bare function of a raw text uses.
#pragma once

#include <map>

#include "import/verilog/outline.hpp"

namespace eccsim::rtl {

struct Piece {
  std::string spelling;  ///< In VHDL, whose names are in lower case everywhere else.
  Names maybe_units;     ///< In VHDL, those after a name that may be a library's.
  Names units;           ///< Names in the place of a module or a package,
  Names calls;           ///< and in that of a function.
  Names includes;
  bool has_xor = false;
  std::string digest;  ///< Of its tokens. Empty if it has none.
};

/// By name. Loose text has none.
using Pieces = std::multimap<std::string, Piece>;

Pieces pieces_of(std::string_view text);
Pieces vhdl_pieces_of(std::string_view text);

}  // namespace eccsim::rtl
