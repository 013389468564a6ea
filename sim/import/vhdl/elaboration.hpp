// The generics and ports of an elaborated entity, from what `ghdl --dump-rti` prints.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "import/vhdl/syntax.hpp"
#include "reference/word.hpp"

namespace eccsim::rtl::vhdl {

/// One std_ulogic, or a value of another discrete type as a binary number.
struct Scalar {
  std::string path;       ///< From its port, as ".data(3)".
  std::string type = {};  ///< Empty for std_ulogic.
  int width = 1;
  std::int64_t low = 0;  ///< The positions that its subtype allows. Below 0, it is signed.
  std::int64_t high = 1;
};

/// A port, or a field of a record, as one word. The left element of an array is the highest.
struct Pin {
  std::string name;             ///< In lower case, as "result.flags.single".
  std::vector<Scalar> scalars;  ///< The lowest first.
  std::optional<Word> preset;   ///< Its default value, if that can be told from having none.

  [[nodiscard]] int width() const;
};

struct Port {
  std::string name;
  std::string type;  ///< With whole names, so that it needs no `use` clause.
  std::vector<Pin> pins = {};
  bool is_input = false;  ///< The dump does not say.
};

struct Elaboration {
  std::map<std::string, std::string> generics;  ///< Each value as GHDL prints it.
  std::vector<Port> ports;
};

/// Empty if the dump has no entity. Throws Error on a port of a type that is no bits.
/// The dump names a type without its package, so where two types have one name, the tree is
/// asked for.
std::optional<Elaboration> read_elaboration(const std::string& dump,
                                            const std::function<Node()>& entity_declaration);

}  // namespace eccsim::rtl::vhdl
