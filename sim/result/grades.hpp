// What `grade` found in the submissions of a class.
#pragma once

#include "result/result.hpp"

namespace eccsim {

/// The score cards that a grade has a column for.
inline constexpr std::array kGradeCards = {"smoke", "score", "bonus"};

struct Grade {
  std::string name;  ///< Of the submission's folder.
  /// Its `error` has a line for each module that is missing or does not build.
  RunResult check = {};
  std::vector<std::string> identical_to = {};

  /// An item that was not judged earns nothing.
  [[nodiscard]] int points(std::string_view card) const;

  /// The items whose points rest on a sample, and those that were not judged.
  [[nodiscard]] std::vector<std::string> sampled() const;
  [[nodiscard]] std::vector<std::string> not_judged() const;

  /// One line: what failed or could not be judged, what was sampled, and any identical submission.
  [[nodiscard]] std::string cause() const;
};

struct Grades {
  std::string folder;
  std::vector<Grade> rows = {};  ///< By name.
  std::vector<std::string> notes = {};
  std::string error = {};  ///< Why the class could not be graded to the end.

  [[nodiscard]] std::string summary() const;
};

}  // namespace eccsim
