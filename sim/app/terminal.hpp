// What is shown to a person at a terminal.
#pragma once

#include <optional>
#include <string>

#include "support/process.hpp"

namespace eccsim {

/// True if standard output is a terminal, and NO_COLOR is unset or empty.
bool use_colour();

/// The first few lint warnings of a build.
void print_warnings(const std::vector<std::string>& warnings, std::ostream& log);

/// The rate and the time left of one long task, on standard error. A terminal gets a bar that is
/// redrawn; a log gets a plain line now and then.
class Progress {
public:
  ~Progress() { finish(); }

  void update(const std::string& title, std::uint64_t done, std::uint64_t total,
              std::string_view unit = "frames");

  /// Removes the bar. The next update() begins a new task.
  void finish();

private:
  std::optional<Stopwatch> task_;
  Stopwatch since_shown_;
  bool drawn_ = false;
};

}  // namespace eccsim
