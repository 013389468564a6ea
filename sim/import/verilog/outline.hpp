// What a preprocessed text defines, and what each part of it needs.
#pragma once

#include <cstdint>
#include <set>

#include "import/verilog/tokens.hpp"

namespace eccsim::rtl {

using Names = std::set<std::string, std::less<>>;

/// A function with more is not taken for a design: data, check bits, a state and a count are four.
inline constexpr std::size_t kMostFunctionInputs = 4;

struct Item {
  enum class Kind : std::uint8_t {
    loose,   ///< The text between two units.
    module,  ///< Also an interface, a program or a primitive.
    scope,   ///< A package or a class.
    checker,
    bind,  ///< It lies inside another item. Its name is that of its target.
  };

  Kind kind = Kind::loose;
  std::string name = {};
  Span span = {};
  Names parameters = {};  ///< Those that -G can set.
  Names scopes = {};      ///< Names before `::`.
  Names instances = {};   ///< Names in the form of an instance's module.
  Names types = {};       ///< Names in the form of a type. Most are no unit's.
  Names macros = {};      ///< Those that were not defined.

  [[nodiscard]] bool is_unit() const { return kind != Kind::loose && kind != Kind::bind; }
};

/// In the order of the text, which all but the binds cover exactly.
std::vector<Item> outline(std::string_view text);

/// The names in the port list of the module that starts at this token, with a space after each.
std::string ports_at(const Tokens& token, std::size_t i);

/// Whether this token has the place of the module in an instance.
bool is_instance(const Tokens& token, std::size_t i);

/// The name of the unit that starts at this token, or nothing. It may be a macro.
std::string_view unit_at(const Tokens& token, std::size_t i);

}  // namespace eccsim::rtl
