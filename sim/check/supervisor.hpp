// Runs a part in a child process, so that a design that crashes or hangs still gets a verdict.
#pragma once

#include "check/runner.hpp"
#include "support/process.hpp"

namespace eccsim {

/// A design that spends this long on one clock cycle is taken to loop for ever.
inline constexpr Seconds kHangTime{10};

struct Limits {
  std::optional<Seconds> time = {};
  Seconds timeout = kHangTime;
  std::function<void(std::uint64_t frames_done)> on_progress = {};
};

struct Supervised {
  PartResult result;
  std::string output;  ///< What the design printed.
  bool died = false;   ///< It crashed or hung; the result holds that as its failure.
};

/// The calling process must have no other thread.
Supervised supervise(const Part& part, const Job& job, const Limits& limits = {});

/// Runs the batch of `failure` again with tracing on, writes the cycles around the failure to
/// `vcd`, and fills in its waveform and timeline. Throws Error if the file cannot be written.
void record_failure(const Part& part, const Slice& slice, const fs::path& vcd, Failure& failure);

/// Says how a child ended that gave no result: its cause and message.
Finding death_of(const Outcome& outcome);

}  // namespace eccsim
