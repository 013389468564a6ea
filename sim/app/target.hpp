// The design that a command works on: the project's RTL or a user's, ready to run.
#pragma once

#include "cores/family.hpp"
#include "import/user_design.hpp"

namespace eccsim {

struct TargetOptions {
  std::string core;  ///< Empty for the command's default.
  rtl::Request rtl;
  std::string code;  ///< A file, "default", or empty.
  bool strict = false;

  std::string top = {};  ///< For a CRC.
  std::string model = {};

  // For the block family, and some of them for a CRC.
  std::string encoder = {};
  std::string decoder = {};
  fs::path binding = {};
  std::vector<std::string> ties = {};  ///< PORT=VALUE.
  std::string expect = {};
  std::optional<int> symbol = {};
  bool skips_unknown = false;  ///< A -G may be meant for another pair.
  fs::path save_binding = {};
  fs::path out = "eccsim-out";  ///< Where a binding file goes that the user must complete.

  /// Whether a flag was given that only the block family takes; that it or a CRC takes.
  [[nodiscard]] bool asks_for_block() const;
  [[nodiscard]] bool asks_for_binding() const;

  [[nodiscard]] bool user_rtl() const { return !rtl.paths.empty(); }

  /// "built-in", or the paths.
  [[nodiscard]] std::string name() const;

  /// The flags that choose this design again, but for --core.
  [[nodiscard]] std::vector<std::string> flags() const;
};

class Target {
public:
  /// Reads the user's files, but builds nothing yet. Throws Error on bad input.
  explicit Target(TargetOptions options);

  /// The family that --core or other flags name, or else polar; or block, if the user's RTL has no
  /// polar module.
  [[nodiscard]] const Family& family() const { return *family_; }

  /// Every file that was read.
  [[nodiscard]] std::vector<fs::path> inputs() const;

  /// Builds a user's RTL, and tells `log` of the build and its lint warnings.
  void build(std::ostream& log);

  /// Call build() first.
  [[nodiscard]] Plan plan(const Family& family, std::optional<int> max_flips = {}) const;

  /// Builds and plans, for commands that need the main pair. Throws Error if no reference fits.
  [[nodiscard]] Plan ready_plan();

  /// What Yosys is to read of a core's instance.
  [[nodiscard]] rtl::SynthesisInput sources(const std::string& instance) const;

  /// As tool_versions(), with the Verilator that built this design.
  [[nodiscard]] std::map<std::string, std::string> tools() const;

  /// Fills in what `run` says about the design and the tools.
  void describe(RunResult& run) const;

  /// Puts the user's paths into what the simulation said.
  [[nodiscard]] std::string reworded(std::string message) const;

private:
  void check_flags() const;
  void choose_modules();

  TargetOptions options_;
  const Family* family_ = nullptr;
  std::optional<polar::Code> code_;
  binding::Binding binding_;
  std::string guess_;  ///< Follows a refusal.
  std::optional<rtl::UserDesign> user_;
};

/// eccsim, Verilator and the compiler, as this program was built.
std::map<std::string, std::string> tool_versions();

/// The number of cores that this process may use.
unsigned default_jobs();

}  // namespace eccsim
