// The design that a command works on: the project's RTL or a user's, ready to run.
#pragma once

#include "app/finding.hpp"
#include "import/user_design.hpp"

namespace eccsim {

struct TargetOptions {
  std::string core;  ///< Empty for the command's default.
  rtl::Request rtl;
  Flags flags = {};  ///< The families' own.
  bool strict = false;
  bool for_analysis = false;

  fs::path binding = {};
  std::vector<std::string> ties = {};  ///< PORT=VALUE.
  bool skips_unknown = false;          ///< A -G may be meant for another design.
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

class Target {
public:
  /// Reads the user's files, but builds nothing yet. Throws Error on bad input.
  explicit Target(TargetOptions options);

  /// The family that --core or other flags name, or else the first that the RTL has a design of.
  [[nodiscard]] const Family& family() const { return *family_; }

  /// Every file that was read.
  [[nodiscard]] std::vector<fs::path> inputs() const;

  /// Builds a user's RTL, and tells `log` of the build and its lint warnings. Where one module may
  /// be of several kinds, its behaviour then settles family().
  void build(std::ostream& log);

  /// If `run` failed, adds a note for each lint warning that may be the cause.
  void note_suspect_warnings(RunResult& run) const;

  /// Call build() first.
  [[nodiscard]] Plan plan(const Family& family, std::optional<int> max_flips = {}) const;

  /// Builds and plans, for commands that judge nothing. Throws Error if no reference fits.
  [[nodiscard]] Plan learned_plan();

  /// The same, for those that need Plan::pair.
  [[nodiscard]] Plan ready_plan();

  /// Takes back the failure of `run` if a guess of the plan may be to blame for it. `played`
  /// has the suites that ran.
  void weigh_doubt(const Plan& plan, const RunResult& played, RunResult& run) const;

  /// What Yosys is to read of a core's instance.
  [[nodiscard]] rtl::SynthesisInput sources(const std::string& instance, Seconds time) const;

  /// As tool_versions(), with the simulator of this design.
  [[nodiscard]] std::map<std::string, std::string> tools() const;

  /// Fills in what `run` says about the design and the tools.
  void describe(RunResult& run) const;

  /// Puts the user's paths into what the simulation said.
  [[nodiscard]] std::string reworded(std::string message) const;

private:
  [[nodiscard]] PlanOptions plan_options() const;
  void choose_build();
  [[nodiscard]] std::string built_instance(std::string_view instance) const;
  bool add_fixed_modules(const Family& family);
  void choose_modules(const std::vector<const Family*>& meant);
  void choose_among(const std::vector<Found>& found, const std::vector<const Family*>& meant);
  [[nodiscard]] std::string what_is_lacking(const std::vector<const Family*>& meant);
  void adopt(const Found& design);
  void settle();
  [[nodiscard]] Plan learn(std::optional<int> max_flips) const;
  [[nodiscard]] std::string differing_defaults() const;

  TargetOptions options_;
  std::optional<rtl::UserDesign> user_;
  const Family* family_ = nullptr;
  std::string build_;  ///< Ends the names of the instances that -G chose of the project's RTL.
  learn::Binding given_;
  learn::Binding binding_;  ///< With the modules.
  bool unsure_ = false;
  bool guessed_jobs_ = false;
  std::vector<Found> readings_;      ///< Of one module, in the order in which to try them.
  std::string guess_;                ///< Follows a refusal.
  std::vector<std::string> rivals_;  ///< The labels of other pairs with the same encoder.
  mutable std::map<std::optional<int>, Plan> plans_;  ///< By --max-flips.
};

/// A line for each of the first few modules, each after a line feed.
std::string listing_of(rtl::UserDesign& design);

/// eccsim, Verilator and the compiler, as this program was built.
std::map<std::string, std::string> tool_versions();

/// The number of cores that this process may use.
unsigned default_jobs();

}  // namespace eccsim
