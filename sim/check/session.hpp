// Runs suites one after another, and shares the limits on frames and time between them.
#pragma once

#include "check/supervisor.hpp"

namespace eccsim {

struct Settings {
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> frames;  ///< For each suite.
  std::optional<std::uint64_t> frame;   ///< Judge only this frame.
  std::optional<Seconds> time;          ///< For all suites together.
  unsigned jobs = 1;
  Shard shard;
  bool fail_fast = false;
  fs::path out = "eccsim-out";  ///< The folder for the waveforms of failures.
  fs::path vcd;                 ///< If set, the whole run is recorded here.
  /// The command that repeats this run, less the choice of core, suite, seed and frame.
  std::vector<std::string> replay;
  std::vector<std::string> full_check;  ///< The command for this run without its limits.
};

struct Observer {
  std::function<void(const Suite&, std::uint64_t done, std::uint64_t total)> on_progress;
  std::function<void(const SuiteResult&)> on_suite;
};

/// Takes "I/N". Throws Error on anything else.
Shard parse_shard(std::string_view text);

/// Gives the suite's parts their frame numbers and random keys.
void lay_out(Suite& suite, std::uint64_t seed);

/// Adds a result for every suite to `run`, whether it ran or not. A suite runs the essential frames
/// of all its parts, and then the rest for as long as its share of the time lasts. Throws Error if
/// `settings.frame` is not a frame of the suite.
void run_suites(std::vector<Suite> suites, const Settings& settings, const Observer& observer,
                RunResult& run);

}  // namespace eccsim
