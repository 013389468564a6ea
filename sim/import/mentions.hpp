// What a source file mentions, under any `ifdef. It tells which files are worth preprocessing.
#pragma once

#include "import/index/uses.hpp"
#include "import/verilog/outline.hpp"
#include "support/files.hpp"

namespace eccsim::rtl {

struct Mentions {
  /// What may be the top of a design.
  struct Top {
    std::string name;
    std::size_t offset = 0;
    std::size_t line = 1;
    bool is_function = false;
    std::string ports = {};  ///< In lower case.
    bool has_stimulus = false;
    bool is_unsized = false;
  };

  fs::path path;
  std::vector<Top> tops = {};
  std::vector<Uses> uses = {};
  Names units = {};
  Names functions = {};  ///< Those of bare_functions().
  Names vhdl_units =
      {};  ///< In lower case. An architecture or a body has the name of its primary unit.
  Names vhdl_functions = {};
  Names bound = {};  ///< The targets of its binds.
  Names defines = {};
  Names tested = {};    ///< By `ifdef and its kin.
  Names includes = {};  ///< Without their folders, in lower case.
};

Mentions mentions_in(const fs::path& path, const std::string& text);

/// Throws Error if the file cannot be read.
Mentions mentions_of(const fs::path& path);

/// The last part of a path that may have backslashes, in lower case.
std::string bare_name(std::string_view path);

}  // namespace eccsim::rtl
