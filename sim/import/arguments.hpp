// From what a user gives to Verilator's command line.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "import/tools/verilator.hpp"
#include "import/verilog/filter.hpp"

namespace eccsim::rtl {

struct Survey;

struct Request {
  std::vector<std::string> paths;  ///< Folders, files and `.f` file lists.
  std::vector<std::string> include_dirs;
  std::vector<std::string> defines;  ///< NAME or NAME=VALUE.
  std::vector<std::string> verilator_args;
  std::vector<std::string> parameters = {};  ///< NAME=VALUE, for each module that has it.
  std::vector<std::string> excludes = {};    ///< Globs of what is not looked at in the folders.
  std::vector<std::string> ghdl_args = {};
  bool borrows = true;  ///< A missing package or `include may come from the repository around.
  /// If set, that of an earlier request with the same folders and excludes.
  std::shared_ptr<const Survey> survey = {};
  std::optional<Verilator> verilator = {};  ///< Builds the design, in place of the usual one.
};

/// Verilator reads the lists. We look into them only for the options of the build itself, and to
/// have a translation at hand for a list in another tool's dialect.
struct Arguments {
  /// Throws Error on a path that is missing.
  Arguments(const Request& request, Filter& filter);

  std::vector<std::string> as_given;    ///< For the preprocessor.
  std::vector<std::string> translated;  ///< In their place, if Verilator refuses them.
  std::string complaint;                ///< The likely reason, if it refuses those too.

  std::vector<std::string> build_options;
  std::vector<std::string> waivers;  ///< Of lists. They join the build if Verilator knows them all.

  std::vector<fs::path> lists;
  std::vector<fs::path> folders;
  std::vector<fs::path> vhdl_files;
  std::vector<fs::path> libraries;     ///< Of -y.
  std::vector<fs::path> include_dirs;  ///< As another tool would take them.
  std::vector<std::string> notes;
  std::vector<std::string> unchecked;  ///< Ignored options that might change the design.
};

}  // namespace eccsim::rtl
