// Runs the batches of one part on several threads, with the same result for any number of them.
#pragma once

#include <array>

#include "check/schedule.hpp"
#include "protocol/driver.hpp"

namespace eccsim {

inline constexpr unsigned kMaxJobs = 256;

/// What a running part and its supervisor share.
struct Vitals {
  alignas(64) std::atomic<bool> stop = false;
  alignas(64) std::atomic<std::uint64_t> frames_done = 0;
  std::array<Heartbeat, kMaxJobs> workers;
};

struct Job {
  Slice slice;
  unsigned threads = 1;
  bool fail_fast = false;
  /// Ends after the first batch at which this holds for the batches so far.
  std::function<bool(const Tally&)> enough = {};
  Recording recording = {};          ///< Needs one thread.
  std::string recorded_design = {};  ///< If set, the only core of the chain to record.
};

/// Fills in the result's tally, first failure and outputs. Its seconds are the processor time
/// that drive_batch() gives, over all threads.
PartResult run_part(const Part& part, const Job& job, Vitals& vitals);

}  // namespace eccsim
