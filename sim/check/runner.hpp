// Runs the blocks of one part on several threads, with the same result for any number of them.
#pragma once

#include <array>

#include "check/driver.hpp"
#include "check/suite.hpp"
#include "report/result.hpp"

namespace eccsim {

inline constexpr unsigned kMaxJobs = 256;

/// What a running part and its supervisor share.
struct Vitals {
  alignas(64) std::atomic<Stop> stop = Stop::no;
  alignas(64) std::atomic<std::uint64_t> frames_done = 0;
  std::array<Pulse, kMaxJobs> workers;
};

struct Job {
  std::uint64_t frames = 0;  ///< How many of the part's frames, from its first.
  unsigned threads = 1;
  Shard shard = {};
  bool fail_fast = false;
  /// Judge only this frame of the part. The frames before it in its block run unjudged.
  std::optional<std::uint64_t> focus = {};
  /// Ends after the first block at which this holds for the blocks so far.
  std::function<bool(const Tally&)> enough = {};
  Recording recording = {};          ///< Needs one thread.
  std::string recorded_design = {};  ///< If set, the only core of the chain to record.
};

/// Sets `frames` to the stimulus of the part's block that starts at `first`.
void fill_block(const Part& part, std::uint64_t first, std::uint64_t total,
                std::vector<Frame>& frames);

/// The frames that `job` would run if nothing stopped it.
std::uint64_t frames_in(const Part& part, const Job& job);

/// Fills in the result's tally, first failure and outputs.
PartResult run_part(const Part& part, const Job& job, Vitals& vitals);

}  // namespace eccsim
