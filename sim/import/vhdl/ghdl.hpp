// The GHDL that is installed, and how to run it on a library.
#pragma once

#include "import/vhdl/library.hpp"
#include "support/process.hpp"

namespace eccsim::rtl::vhdl {

struct Ghdl {
  std::string program;
  std::string version;               ///< As "2.0.0".
  std::vector<std::string> options;  ///< The user's.
  std::string standard = "08";

  [[nodiscard]] std::vector<std::string> command(const std::string& verb) const;

  /// The text of a Syntax. It writes the library's units into the folder. Throws Error.
  [[nodiscard]] std::string tree_of(const Library& library, const fs::path& folder,
                                    Seconds time) const;

  /// As "2.0".
  [[nodiscard]] std::string release() const;
};

/// $GHDL, or else the first on the PATH that has the mcode back end. Throws Error with the remedy.
Ghdl find_ghdl(const std::vector<std::string>& user_options);

/// Writes these texts of a library's files, and returns their names.
std::vector<std::string> write_units(const std::vector<std::string>& texts, const fs::path& folder);

/// The errors that GHDL printed, with the user's paths.
std::string errors_of(const std::string& output, const Library& library);

}  // namespace eccsim::rtl::vhdl
