// The units that one entity needs, in an order in which to analyse them, all in the library `work`.
#pragma once

#include "import/verilog/preprocessor.hpp"
#include "import/vhdl/units.hpp"

namespace eccsim::rtl::vhdl {

struct Library {
  struct File {
    fs::path origin;
    std::string text;  ///< One unit, on the lines that it has there.
  };

  std::string entity;  ///< For a function, that of its wrapper.
  std::string name;    ///< Of the user's entity or function, as it is spelled.
  Place place;
  Names set_generics;                       ///< In lower case.
  std::vector<std::string> unset_generics;  ///< Those that have no default either.
  std::vector<File> files;
  std::map<std::string, std::string> spellings;  ///< Of each name, by its lower case.
  std::vector<fs::path> data_files;
  std::vector<std::string> notes;
  std::vector<std::string> unchecked;

  [[nodiscard]] static std::string name_of_file(std::size_t index);
  [[nodiscard]] std::vector<std::string> texts() const;

  /// A name in lower case, as "status.valid", as the user wrote it.
  [[nodiscard]] std::string spelled(const std::string& lower) const;

  /// Puts the user's paths into a message of GHDL's.
  [[nodiscard]] std::string reworded(std::string message) const;
};

/// The VHDL files that define this entity or function: of those that the user named, or else of
/// those in the folders.
std::vector<fs::path> files_defining(const Preprocessor& sources, const std::string& top);

/// `top` must have such a file. Throws Error if a unit is defined in two ways, or only in Verilog.
Library library_for(Preprocessor& sources, const Request& request, const std::string& top);

}  // namespace eccsim::rtl::vhdl
