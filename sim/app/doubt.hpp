// What the user is told when eccsim gives no verdict, as its own guess may be at fault.
#pragma once

#include "app/given.hpp"

namespace eccsim {

/// Each side is built with its own defaults, and the user's top may well give both one value. Names
/// a parameter whose defaults differ, if there is one.
std::string differing_defaults(const rtl::UserDesign& design, const Family& family,
                               const learn::Binding& binding);

struct Doubts {
  const TargetOptions& options;
  const learn::Schema& schema;
  std::string differing;  ///< From differing_defaults().
  std::string afterword;  ///< What else was tried, if the design itself is a guess.

  /// Writes the draft, where it replaces nothing but a --save-binding file, and says what to do.
  [[nodiscard]] std::string ask_for_binding(const learn::Refusal& ambiguous) const;

  /// The error for a design that could not be learned.
  [[nodiscard]] std::string explain(const learn::Refusal& refusal, const Found& design,
                                    bool unsure) const;

  /// Takes back the failure of `run` if a guess may be to blame. `played` has the suites that ran.
  void weigh(const Plan& plan, const RunResult& played, RunResult& run) const;
};

}  // namespace eccsim
