// Plays one block through each core of a part's chain, and counts what came of it.
#pragma once

#include "check/runner.hpp"

namespace eccsim {

/// One for each thread. It keeps its buffers from block to block.
class BlockRunner {
public:
  BlockRunner(const Part& part, const Job& job, const Vitals& vitals, Pulse& pulse)
      : part_(part), job_(job), vitals_(vitals), pulse_(pulse) {}

  PartResult run(Block block);

private:
  /// Returns how many of the frames count as run.
  std::size_t run_stage(std::size_t stage, std::span<Frame> frames, PartResult& result);

  const Part& part_;
  const Job& job_;
  const Vitals& vitals_;
  Pulse& pulse_;
  Block block_;
  std::optional<std::size_t> focus_;  ///< Within the block.
  std::vector<Frame> frames_;
  std::vector<bool> failed_;
};

}  // namespace eccsim
