// The preprocessed text of one module and all that it needs, ready for a tool. Its `line marks
// keep the tool's messages pointing at the user's files.
#pragma once

#include "import/verilog/parameters.hpp"
#include "import/verilog/selection.hpp"

namespace eccsim::rtl {

struct StagedFile {
  std::string name;  ///< It has the extension of the user's file, which may choose the language.
  std::string text;
};

struct Staging {
  std::string module;
  std::string scope;  ///< If `module` is a wrapper, the path to the user's, with its final dot.
  std::vector<StagedFile> files;     ///< In the order in which to compile them.
  std::vector<std::string> options;  ///< None of them sets a parameter.
  Parameters parameters;
  Parameters defaults;   ///< Of the module, where they are plain numbers.
  std::string top_text;  ///< The module itself.
  std::vector<fs::path> inputs;
  std::vector<std::string> notes;
  std::vector<std::string> initialisers;  ///< A sentence on each that was taken out.
  std::vector<Place> extras;              ///< What Extras::without would leave out.

  [[nodiscard]] Place place() const { return place_in(top_text, top_text.find('\n') + 1); }
  [[nodiscard]] bool mentions(std::string_view text) const;

  /// Makes a new top module of these pieces of Verilog, around one instance of the old one.
  void wrap(std::string_view ports, std::string_view body, std::string_view pins);

  /// A hash of what the tool gets. Without `paths`, it does not depend on where the files lie.
  [[nodiscard]] std::string hash(bool paths) const;

  /// Puts the user's paths back into a tool's message.
  [[nodiscard]] std::string with_original_paths(std::string message) const;
};

/// Empty if no file defines `module`. Throws Error if what it needs cannot be read.
std::optional<Staging> stage(Preprocessor& preprocessor, const std::string& module,
                             Extras extras = Extras::with);

}  // namespace eccsim::rtl
