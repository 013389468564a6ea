// Which modules of a user's sources are tried, in which order, and why another is not. It reads
// names and text, and builds nothing.
#pragma once

#include "discover/candidate.hpp"
#include "dut/design.hpp"

namespace eccsim {

/// What one family looks for: the modules of `fixed`, unless it has a function that proposes some.
struct Search {
  std::string family;
  std::vector<dut::Interface> fixed;
  Propose* propose = nullptr;
};

/// The values that one instance of a design gives its parameters.
struct ParameterSet {
  std::vector<std::string> settings = {};  ///< NAME=VALUE. None, if all have their defaults.
  std::string origin = {};                 ///< A sentence for the reports, if there is an instance.

  /// With a space before each.
  [[nodiscard]] std::string text() const;
};

struct Found : Candidate {
  std::string family = {};
  ParameterSet parameters = {};
  /// The files of its tops, if they must be named to tell it from a namesake.
  std::vector<std::string> files = {};
  /// The likelier uses of its modules, by index. A scan tries it only if none of those gets a
  /// verdict.
  std::vector<std::size_t> behind = {};
  /// The designs that hold it, whatever their parameters and macros.
  std::vector<std::size_t> part_of = {};
};

/// Why a candidate is not tried.
enum class Omission : std::uint8_t {
  no_xor,     ///< No name says ECC, and every linear code but plain repetition needs an XOR.
  ports,      ///< No name says ECC, and its ports are those of other logic.
  far_apart,  ///< Across a whole chip, such a pair is mostly two unrelated modules.
  copy,       ///< Of one that is tried.
  container,  ///< It holds a design, as a RAM or a MAC does.
  taken,      ///< A family with fixed names has its module.
  part,       ///< It lies in a design that is tried.
  weaker,     ///< Another has better evidence.
  rival,      ///< It shares a module with the pair that is tried.
  tie,        ///< One design was asked for, and it is as likely as another.
};

struct Discovery {
  std::vector<Found> designs;  ///< To be tried, the best evidence first.
  std::vector<std::pair<Found, Omission>> left_out = {};

  [[nodiscard]] std::vector<Found> omitted(Omission reason) const;

  /// The one protected memory that was left out for another design, if there is just one.
  [[nodiscard]] std::optional<Found> memory_beside() const;

  /// Leaves out each design for which `test` gives a reason. It sees `designs` as they were.
  void sift(const std::function<std::optional<Omission>(const Found&)>& test);
};

enum class Scope : std::uint8_t {
  one,  ///< The likeliest pair; or the likeliest module, once for each kind that it may be of.
  all,  ///< Each design that has the best evidence.
};

/// For the commands that take the designs that the user means.
Discovery discover(const dut::Sources& sources, const std::vector<Search>& searches,
                   const learn::Binding& given, Scope scope);

/// A scan tries at most this many different modules of which no name says anything.
inline constexpr std::size_t kMostUnnamed = 200;

/// For a scan: all that may be a code, at each set of parameters. `given` are the user's -G.
Discovery discover_all(const dut::Sources& sources, const std::vector<Search>& searches,
                       const std::vector<std::string>& given);

/// Those of the design's instances, with the defaults first if they are among them. If the design
/// has a parameter of `given`, the user has chosen, and there is just the empty set.
std::vector<ParameterSet> parameter_sets(const dut::Sources& sources, const Candidate& design,
                                         const std::vector<std::string>& given);

/// Whether a -G, NAME=VALUE or MODULE.NAME=VALUE, is for one of the design's modules.
bool takes_parameter(const dut::Sources& sources, const Candidate& design,
                     const std::string& setting);

}  // namespace eccsim
