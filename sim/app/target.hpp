// The design that a command works on: the project's RTL or a user's, ready to run.
#pragma once

#include "app/doubt.hpp"

namespace eccsim {

inline constexpr Seconds kMostTimeToBuild{600};

/// However short --time is. It takes nearly as long to tell that a design hangs.
inline constexpr Seconds kLeastTimeToLearn{12};

class Target {
public:
  /// Reads the user's files, but builds nothing yet. Throws Error on bad input.
  explicit Target(TargetOptions options);

  /// The family that --core or other flags name, or else the first that the RTL has a design of.
  [[nodiscard]] const Family& family() const { return *family_; }

  [[nodiscard]] const Discovery& discovery() const { return discovery_; }

  /// Every file that was read.
  [[nodiscard]] std::vector<fs::path> inputs() const;

  /// Whether it may read files that are not among those.
  [[nodiscard]] bool reads_files() const { return user_ && user_->reads_files(); }

  /// Null if the user's design has no such module. Call build() first.
  [[nodiscard]] dut::ModulePtr module(const std::string& name) const { return user_->module(name); }

  /// Builds a user's RTL, and tells `log` of the build and its lint warnings. Where one module may
  /// be of several kinds, its behaviour then settles family().
  void build(std::ostream& log);

  [[nodiscard]] std::vector<std::string> warnings() const {
    return user_ ? user_->warnings() : std::vector<std::string>();
  }

  /// What comes of learning a user's design, which is done once. Call build() first.
  [[nodiscard]] const learn::Result<Plan>& learned(std::optional<int> max_flips) const;

  [[nodiscard]] Seconds learning_time() const { return learning_time_; }

  /// The same for any design, with a refusal as an Error. It also serves --save-binding.
  [[nodiscard]] Plan plan(const Family& family, std::optional<int> max_flips = {}) const;

  /// Builds and plans, for commands that judge nothing. Throws Error if no reference fits.
  [[nodiscard]] Plan learned_plan();

  /// The same, for those that need Plan::pair.
  [[nodiscard]] Plan ready_plan();

  [[nodiscard]] Doubts doubts() const;

  /// As UserDesign's.
  [[nodiscard]] std::optional<rtl::Verilator> newer_verilator() const {
    return user_ ? user_->newer_verilator() : std::nullopt;
  }

  /// What Yosys is to read of a core's instance.
  [[nodiscard]] rtl::SynthesisInput sources(const std::string& instance, Seconds time) const;

  /// As tool_versions(), with the simulator of this design.
  [[nodiscard]] std::map<std::string, std::string> tools() const;

  /// Fills in what `run` says about the design and the tools.
  void describe(RunResult& run);

  /// Puts the user's paths into what the simulation said.
  [[nodiscard]] std::string reworded(std::string message) const;

private:
  [[nodiscard]] PlanOptions plan_options(std::optional<int> max_flips) const;
  [[nodiscard]] bool is_unsure() const;
  [[nodiscard]] std::string built_instance(std::string_view instance) const;
  bool add_fixed_modules(const Family& family);
  void choose_modules(const std::vector<const Family*>& meant);
  void choose_parameters();
  void adopt(const Found& design);
  void refine();
  void choose_kind();
  void describe_the_rest(RunResult& run);

  TargetOptions options_;
  std::optional<rtl::UserDesign> user_;
  const Family* family_ = nullptr;
  const Family* refinement_meant_ = nullptr;  ///< If the user chose one that refines another.
  std::string why_not_refined_;
  std::string build_;  ///< Ends the names of the instances that -G chose of the project's RTL.
  learn::Binding given_;
  learn::Binding binding_;  ///< With the modules.
  Discovery discovery_;
  Found design_ = {};  ///< The one that is taken. It has no parts if the modules have fixed names.
  std::vector<ParameterSet> parameter_sets_;  ///< Of its instances. The first is taken.
  mutable Seconds learning_time_{0};
  std::string afterword_;                                            ///< For Doubts.
  mutable std::map<std::optional<int>, learn::Result<Plan>> plans_;  ///< By --max-flips.
};

/// eccsim, Verilator and the compiler, as this program was built.
std::map<std::string, std::string> tool_versions();

}  // namespace eccsim
