// Plays one batch through each core of a part's chain, and counts what came of it.
#pragma once

#include "check/runner.hpp"

namespace eccsim {

/// One for each thread. It keeps its buffers from batch to batch.
class BatchRunner {
public:
  BatchRunner(const Part& part, const Job& job, const Vitals& vitals, Heartbeat& heartbeat)
      : part_(part), job_(job), vitals_(vitals), heartbeat_(heartbeat) {}

  PartResult run(Batch batch);

private:
  /// Returns how many of the frames count as run.
  std::size_t run_stage(std::size_t stage, std::span<Frame> frames, PartResult& result);

  const Part& part_;
  const Job& job_;
  const Vitals& vitals_;
  Heartbeat& heartbeat_;
  Batch batch_;
  std::optional<std::size_t> focus_;  ///< Within the batch.
  std::vector<Frame> frames_;
  std::vector<bool> failed_;
};

}  // namespace eccsim
