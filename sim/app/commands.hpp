// The options and the entry point of each command but `check`, and what the commands share.
#pragma once

#include "app/check.hpp"

namespace eccsim {

inline constexpr Seconds kDefaultProofTime{300};

/// Adds the claims of one design to `run`. If a check of the same plan is at hand, its frames are
/// not played again, and its failures refute.
void prove_target(const CheckOptions& options, const rtl::Yosys& yosys, Target& target,
                  RunResult& run, std::ostream& log, const RunResult* checked = nullptr);

/// `eccsim prove`. Returns the exit code, and writes its reports as run_check() does.
int run_prove(CheckOptions options);

struct Waiver {
  std::string module = {};  ///< A glob.
  std::string reason = {};
  std::string suite = {};  ///< If set, a glob of the only suites that it covers.
  std::string place;       ///< "file:line".
};

struct ScanOptions {
  CheckOptions each;  ///< For each design. Its bindings are folders.
  bool list = false;
  bool fresh = false;
  fs::path config;
  std::vector<Waiver> waivers;
  std::string bad_config;  ///< If set, what is wrong with that file.
};

/// `eccsim scan`. Returns the exit code, and writes its reports as run_check() does.
int run_scan(ScanOptions options);

struct GradeOptions {
  fs::path folder;
  CheckOptions each;  ///< For each submission. Its reports are those of the class.
  fs::path csv;
};

/// The family whose checks end in a score.
const Family& graded_family();

/// Checks each module of the family that builds from `folder`. The result's `error` has a line for
/// each other one. This changes the working folder, so call it in a process of its own.
RunResult check_submission(const fs::path& folder, CheckOptions options);

/// It is the same for folders whose sources have the same contents, under any names. Empty if there
/// is no source, or one that cannot be read.
std::string digest_of_sources(const fs::path& folder);

/// `eccsim grade`. Returns the exit code, which no score changes.
int run_grade(const GradeOptions& options);

/// `eccsim upset`. Returns the exit code, and writes its reports as run_check() does.
int run_upset(CheckOptions options);

struct MergeOptions {
  std::vector<std::string> files;
  ReportPaths reports;
  bool require_complete = false;
  bool require_safe = false;
};

/// `eccsim merge`. Returns the exit code of the whole run. If it refuses, it writes nothing.
int run_merge(const MergeOptions& options);

struct WordOptions {
  TargetOptions target;
  std::vector<std::string> words;
  std::string flips;  ///< Bit numbers, with commas between them.
  bool explain = false;
  fs::path vcd;
};

/// `eccsim encode` and `decode`. Each prints what the RTL gives, and returns 1 if the reference
/// disagrees.
int run_encode(const WordOptions& options);
int run_decode(const WordOptions& options);

/// Runs `frames` through `core`, and keeps the outputs. Throws Error on Ctrl-C.
PartResult run_words(const CorePtr& core, const std::vector<Frame>& frames,
                     const fs::path& vcd = {});

struct VectorOptions {
  TargetOptions target;
  std::string module = "decoder";
  std::string format = "csv";
  std::uint64_t frames = 1000;
  std::uint64_t seed = 1;
  fs::path output;  ///< Empty for standard output.
};

/// `eccsim vectors`.
int run_vectors(const VectorOptions& options);

/// The suite behind `check --vectors`. Notes the file in `run`. Throws Error on a bad file.
Suite vector_suite(const fs::path& path, const std::string& family, const Plan& plan,
                   RunResult& run);

struct AnalyzeOptions {
  TargetOptions target;
  std::optional<double> p;
  int max_flips = 4;  ///< Of the table that is measured.
  bool full = false;
  fs::path json;
  fs::path html;
};

/// `eccsim analyze`. Returns 1 if the RTL does not bear out the fooling pattern.
int run_analyze(const AnalyzeOptions& options);

/// Only the weights, if its decoder's spheres overlap.
analysis::Analysis analyze_code(const Pair& pair);

struct ChannelOptions {
  TargetOptions target;
  std::string channel;  ///< bsc, awgn or burst; empty to tell from the other options.
  std::vector<double> p;
  std::vector<double> ebn0;
  std::optional<double> burst_length;
  std::optional<double> p_good;
  std::optional<double> p_bad;
  std::optional<std::uint64_t> frames;
  std::optional<std::uint64_t> errors;
  std::uint64_t seed = 1;
  unsigned jobs = 1;
  fs::path csv;
  fs::path json;
  fs::path html;
};

/// `eccsim channel`. Returns 1 if the RTL and the reference disagree on any frame.
int run_channel(const ChannelOptions& options);

}  // namespace eccsim
