// What the user says of a design, by flags and by a binding file.
#pragma once

#include "families/families.hpp"
#include "import/user_design.hpp"

namespace eccsim {

inline constexpr std::size_t kMostVariants = 2048;

struct TargetOptions {
  std::string core;  ///< Empty for the command's default.
  rtl::Request rtl;
  Flags flags = {};  ///< The families' own.
  bool strict = false;
  bool for_analysis = false;

  fs::path binding = {};
  std::vector<std::string> ties = {};  ///< PORT=VALUE.
  bool from_instances = false;  ///< Parameters get the values of an instance, if there is one.
  Seconds time{0};              ///< For learning. 0 is no bound.
  bool skips_unknown = false;   ///< A -G may be meant for another design.
  fs::path save_binding = {};
  fs::path out = "eccsim-out";          ///< Where a binding file goes that the user must complete.
  std::optional<Found> found = {};      ///< Spares the search, where a scan has made it.
  std::set<std::string> left_out = {};  ///< Modules of the family that are not to be built.

  [[nodiscard]] bool user_rtl() const { return !rtl.paths.empty(); }

  /// "built-in", or the paths.
  [[nodiscard]] std::string name() const;

  /// The flags that choose this design again, but for --core.
  [[nodiscard]] std::vector<std::string> words() const;

  /// The files that those name, but for the RTL.
  [[nodiscard]] std::vector<fs::path> files() const;
};

/// NAME=VALUE for each value of "W=8", "W=8,16" or "W=4..64". Throws Error on anything else.
std::vector<std::string> values_of_parameter(const std::string& setting);

/// How the names of the instances end that -G chooses of the project's RTL. Throws Error if the
/// family has no such build.
std::string build_meant(const Family& family, const std::vector<std::string>& parameters);

/// The binding file, if any, and over it the flags.
learn::Binding given_binding(const TargetOptions& options);

/// The families that the design may be of, the likeliest first. Throws Error if the flags and the
/// binding are not all for one family.
std::vector<const Family*> families_meant(const TargetOptions& options,
                                          const learn::Binding& given);

/// `binding` with each --tie, on each module that has that input. The design must be built.
learn::Binding with_ties(learn::Binding binding, const std::vector<std::string>& ties,
                         const rtl::UserDesign& design);

/// Makes the suite `code` fail unless the plan has this code, if that is not empty.
void hold_to_code(const std::string& code, Plan& plan);

}  // namespace eccsim
