// Just enough reading of SystemVerilog to tell what a file defines and what it needs.
// It accepts any text: files that no compiler would take lie beside the ones that we want.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace eccsim::rtl {

struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// A file name in quotes.
struct Quoted {
  std::string name;
  Span span;
  bool conditional = false;  ///< Under an `ifdef that may go either way.
};

/// What a stretch of text refers to. Names are candidates: most match no definition.
struct Needs {
  std::set<std::string> packages;
  std::set<std::string> modules;
  std::set<std::string> macros;
  std::set<std::string> tested_macros;
  std::vector<Span> dump_calls;             ///< Whole statements, such as `$dumpvars(0);`.
  std::vector<Span> concurrent_assertions;  ///< Whole statements, and property declarations.
  std::vector<Span> case_qualifiers;        ///< `unique`, `unique0` and `priority`.
  std::vector<Quoted> includes;
  std::vector<Quoted> data_files;  ///< Of $readmemh and $readmemb.
};

/// A module, package, interface, program or primitive.
struct Unit {
  std::string name;
  bool package = false;
  Span span;
  Needs needs;
};

struct Scan {
  std::vector<Unit> units;
  Needs outside;  ///< Of the text between units, and of every macro body.
  std::set<std::string> defines;
  std::vector<Span> directives;  ///< Those that must stay when a unit around them is blanked.
};

/// Whether a macro is defined. Empty if that depends on what else is compiled.
using MacroOracle = std::function<std::optional<bool>(const std::string&)>;

/// Blanks comments, other than Verilator's own, and replaces the double-byte characters of a
/// legacy code page in strings: their second byte may be a backslash. Lines keep their numbers.
std::string strip_comments(std::string text);

/// `text` must have been through strip_comments().
Scan scan(const std::string& text, const MacroOracle& defined);

/// Turns all but the line feeds of `span` into spaces.
void blank(std::string& text, Span span);

}  // namespace eccsim::rtl
