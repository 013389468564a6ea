// The search that all families share: list the port maps, try them in order, and choose one.
#pragma once

#include "check/probe.hpp"
#include "learn/verdict.hpp"

namespace eccsim::learn {

/// What was learned under one port map, and how the design fared under it.
template <class Design>
struct Tried {
  Design design;
  Fitness fitness = {};
};

/// A family supplies the three private steps. Each may run the design, and so throw Died.
template <class Design>
class Learner {
public:
  /// Empty if the port map gives no such design at all.
  using Attempt = std::optional<Result<Tried<Design>>>;

  virtual ~Learner() = default;

  /// The guess in the result is that of the Choice. Throws Error on a design that is out of scope,
  /// or a binding that does not fit.
  Result<Tried<Design>> search() try {
    const Result<std::vector<int>> names_heeded = list_maps();
    if (!names_heeded) return names_heeded.refusal();
    std::map<std::size_t, Tried<Design>> tried;
    std::optional<Refusal> first_refusal;
    const auto choice = best_of(*names_heeded, [&](std::size_t index) -> std::optional<Fitness> {
      Attempt result = attempt(index);
      if (result && *result) return tried.emplace(index, std::move(**result)).first->second.fitness;
      if (result && !first_refusal) first_refusal = result->refusal();
      return std::nullopt;
    });
    if (!choice) return first_refusal ? *first_refusal : why_none_fits();
    if (!*choice) return choice->refusal();
    Tried<Design>& chosen = tried.at((*choice)->index);
    chosen.fitness.guess = (*choice)->guess;
    return std::move(chosen);
  } catch (const Died& died) {
    return broken(died.finding);
  }

private:
  /// For each port map, the likeliest first, how many names it heeds. Fixed ports make one map.
  virtual Result<std::vector<int>> list_maps() { return std::vector{0}; }

  virtual Attempt attempt(std::size_t index) = 0;

  /// For when every attempt is empty.
  virtual Refusal why_none_fits() { return ambiguous("no port map fits"); }
};

}  // namespace eccsim::learn
