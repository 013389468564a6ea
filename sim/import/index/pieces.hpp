// What each module, package and bare function of a raw text is made of.
#pragma once

#include <map>

#include "import/verilog/outline.hpp"

namespace eccsim::rtl {

struct Piece {
  std::string spelling = {};  ///< In VHDL, whose names are in lower case everywhere else.
  Names units = {};           ///< Names in the place of a module or a package,
  Names calls = {};           ///< and in that of a function.
  Names includes = {};
  Names macros = {};  ///< Those that it uses or tests.
  bool reads_files = false;
  std::string digest = {};  ///< Of its tokens. Empty if it has none.
};

/// By name. Loose text has none.
using Pieces = std::multimap<std::string, Piece>;

Pieces pieces_of(std::string_view text);
Pieces vhdl_pieces_of(std::string_view text);

}  // namespace eccsim::rtl
