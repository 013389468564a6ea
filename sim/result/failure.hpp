// The first frame that went wrong, with all that a report tells of it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "dut/step.hpp"
#include "result/cause.hpp"

namespace eccsim {

struct Failure {
  std::uint64_t frame = 0;
  std::optional<std::uint64_t> cycle;  ///< From the power-up of the frame's batch.
  std::string design;
  dut::Interface interface;
  Cause cause = Cause::data;
  std::string message;
  std::string input;
  std::string expected;
  std::string got;
  Word input_word;
  Word flips;
  std::string shared;  ///< What the frames that fail in this way have in common, if that is known.
  std::string waveform;
  std::string replay;
  std::vector<dut::Step> timeline;
};

}  // namespace eccsim
