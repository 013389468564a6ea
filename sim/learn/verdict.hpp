// Chooses among port maps that have been held to their duties, and says whether a failure under the
// chosen one is the design's, or may be that of a guess.
#pragma once

#include "learn/bench.hpp"
#include "result/result.hpp"
#include "support/error.hpp"

namespace eccsim::learn {

/// The roles of the ports cannot be told. The draft is a binding for the user to complete.
struct Unclear : Error {
  explicit Unclear(const std::string& why, Binding known = {})
      : Error("{}", why), draft(std::move(known)) {}
  Binding draft;
};

/// The modules are some other logic than an error-control code. The message says why.
struct NoCode : Error {
  using Error::Error;
};

/// A module takes or gives its word a piece at a time, and no form is like that.
struct Streamed : Error {
  using Error::Error;
};

/// How a design fared under some port maps, one for each of its modules, in a short trial.
struct Outcome {
  std::vector<PortMap> maps;
  double shortfall = 0;    ///< 0 if it met all its duties, and up to 1 for meeting none.
  bool near_miss = false;  ///< So much is right that no wrong guess could be the cause.
  std::string guess = {};  ///< One that could explain all that is wrong, if there is any.
};

struct Choice {
  std::size_t index = 0;
  std::string guess = {};  ///< If set, a failure is no verdict, as this may be to blame.
};

/// Calls `attempt` with 0, 1 and so on, for candidates in the order of maps_of(); it gives
/// nothing for one that is no such design at all. Takes the first that meets its duties, or else
/// the likeliest. Throws Unclear if other ports serve as well, or if a pin contradicts its name.
std::optional<Choice> choose(const std::vector<int>& names_heeded,
                             const std::function<std::optional<Outcome>(std::size_t)>& attempt);

/// The results of a module, in a trial of the family's own.
using Observe = std::function<std::vector<Word>(const PortMap&, dut::PowerUp)>;

/// For each input that we tied and that matters, the bits of the result that depend on it.
std::map<std::string, Word> reach_of_ties(const PortMap& map, const Observe& observe);

/// Names the ties among those that find_levels() does not try, and that reach `wrong`.
std::string guessed_ties(const PortMap& map, const std::map<std::string, Word>& reach,
                         const Word& wrong);

/// Says which output, of those with a role, keeps the value that it powers up with. Or, without a
/// clock, which depends on such a signal. Empty if none does.
std::string undriven_output(const PortMap& map, const Observe& observe);

/// Why a run that failed is no verdict, or else empty. `guess` is that of the Choice.
std::string doubt_about(const RunResult& run, const std::vector<PortMap>& maps,
                        const std::string& guess);

/// The port map as a table, with "?" for each role that is a guess.
Table draft_of(const PortMap& map);

/// Adds a note for each input that we tied, and to `unchecked` each output without a role, unless
/// `other` gives it one. That is the port map for another job of the same module.
void add_remarks(const PortMap& map, const PortMap* other, std::vector<std::string>& notes,
                 std::vector<std::string>& unchecked);

}  // namespace eccsim::learn
