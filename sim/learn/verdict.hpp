// Chooses among port maps that have been tried, and says whether a failure under the chosen one
// is the design's, or may be that of a guess.
#pragma once

#include "learn/bench.hpp"
#include "learn/result.hpp"
#include "result/result.hpp"
#include "support/error.hpp"

namespace eccsim::learn {

/// How a design fared under some port maps, one for each of its modules, in a short trial.
struct Fitness {
  std::vector<PortMap> maps = {};
  double shortfall = 0;    ///< 0 if it kept every rule, and up to 1 if it kept none.
  bool near_miss = false;  ///< So much is right that no wrong guess could be the cause.
  std::string guess = {};  ///< One that could explain all that is wrong, if there is any.
};

struct Choice {
  std::size_t index = 0;
  std::string guess = {};  ///< If set, a failure is no verdict, as this may be to blame.
};

/// Gives nothing for a port map that makes no such design at all.
using TryMap = std::function<std::optional<Fitness>(std::size_t index)>;

/// Tries port maps 0, 1 and so on, and takes the first that keeps every rule, or else the
/// likeliest. Ambiguous if other ports serve as well, or if a pin contradicts its name. Empty
/// without a trial.
std::optional<Result<Choice>> best_of(const std::vector<int>& names_heeded, const TryMap& attempt);

/// The results of a module, in a trial of the family's own.
using Observe = std::function<std::vector<Word>(const PortMap&, dut::PowerUp)>;

/// Observes the settled result for each word.
Observe holding(std::vector<Word> words);

/// Neither the user nor the module's own default says what value the input has.
bool is_tied_by_us(const Pin& pin);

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

/// Adds a note for each input that we tied; and to `unchecked` each of those, and each output
/// without a role, unless `other` gives it one. That is the port map for another job of the same
/// module.
void add_remarks(const PortMap& map, const PortMap* other, std::vector<std::string>& notes,
                 std::vector<std::string>& unchecked);

}  // namespace eccsim::learn
