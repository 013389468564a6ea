#pragma once

#include "app/target.hpp"
#include "check/session.hpp"
#include "result/scan.hpp"

namespace eccsim {

inline constexpr Seconds kDefaultRtlTime{30};

/// When to kill a process that builds a design and then has `time` for it. 0 is never. It has
/// deadlines of its own, so this is for whatever does not heed them.
constexpr Seconds time_with_build(Seconds time) {
  return time == Seconds{0} ? time : time + kMostTimeToBuild + 3 * kLeastTimeToLearn;
}

/// Where the reports of a check go. Empty paths are not written.
struct ReportPaths {
  fs::path json;
  fs::path junit;
  fs::path html;
  bool verbose = false;  ///< For the console.

  [[nodiscard]] std::vector<fs::path> all() const { return {json, junit, html}; }

  /// Writes each report, and prints all that follows the table. Returns the exit code.
  [[nodiscard]] int publish(const RunResult& run) const;
  [[nodiscard]] int publish(const Sweep& sweep) const;
  [[nodiscard]] int publish(const Scan& scan) const;
};

struct CheckOptions {
  std::string program;  ///< How the user started us, for replay commands.
  TargetOptions target;
  std::vector<std::string> suites;
  std::optional<int> max_flips;
  Settings settings;
  ReportPaths reports;
  bool require_complete = false;
  bool all = false;  ///< Every pair of modules.
  fs::path save_code;
  fs::path vectors;
  std::string replay;  ///< A counterexample of `prove`, or a case of `upset`.
  bool proves = false;
  bool upsets = false;
  bool require_safe = false;
};

/// `eccsim check`. Returns the exit code. Unless their paths are at fault, the reports are written
/// whatever happens, so that an earlier pass is never left in their place.
int run_check(const CheckOptions& options);

/// The start of any command that takes the same design in the same way.
std::vector<std::string> design_command(const CheckOptions& options, const std::string& command);

/// Adds to `run` what the plan has learned of the design.
void take_over(const Plan& plan, RunResult& run);

/// What a command does with one design, which is built. It tells `log` as it goes.
using Examine = std::function<void(const CheckOptions&, Target&, RunResult&, std::ostream& log)>;

/// That of `check`.
void check_target(const CheckOptions& options, Target& target, RunResult& run, std::ostream& log);

/// A run with all that follows from the options alone.
RunResult blank_run(const CheckOptions& options);

/// Builds one design, and examines it. Throws Error only if a report would replace an input.
RunResult examine_one(const CheckOptions& options, const Examine& examine, std::ostream& log);

/// Examines the design, or each one of a sweep, and publishes the result. Returns the exit code.
int examine_all(const CheckOptions& options, const Examine& examine);

/// `eccsim list`.
void list_suites(const std::string& core);

}  // namespace eccsim
