// A core is a description. The driver, the scoreboard and the reports know nothing else of it.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "check/frame.hpp"
#include "check/rng.hpp"
#include "dut/design.hpp"
#include "report/cause.hpp"

namespace eccsim {

/// Every design must take a start this many edges after the edge of its last `done`.
inline constexpr int kRestEdges = 3;

struct Timing {
  int min_latency = 2;
  int max_latency = 2;  ///< At most 126, so that twice as much fits in Frame::latency.
  /// The input may change after edge 0, outputs hold until the next `done`, and the output word
  /// counts even when `valid` is 0. Without this, such properties are reported, not required.
  bool strict = true;
  bool pipelined = true;  ///< A start at any edge is required to work.
};

/// Why a result is wrong.
struct Diagnosis {
  Cause cause = Cause::data;
  std::string message;  ///< Filled only when asked for.
};

enum class Role : std::uint8_t {
  plain,
  decoder,  ///< It receives Frame::sent with Frame::flips on it, and gives data.
  checker,  ///< It receives a codeword with Frame::flips on it, and only accepts or rejects.
};

struct Core {
  std::string name;
  dut::Interface interface;
  Timing timing;
  dut::Factory factory = nullptr;  ///< Null if the user's RTL lacks this module.
  Role role = Role::plain;

  /// Sets the expected result of each frame of one block, from its inputs alone.
  std::function<void(std::span<Frame>)> reference;

  /// Sets the inputs of a typical frame that does not depend on the frames before it.
  std::function<void(Frame&, Rng&)> sample;

  /// Optional. Names the cause of a wrong result.
  std::function<Diagnosis(const Frame&, bool with_message)> diagnose = {};
};

using CorePtr = std::shared_ptr<const Core>;

/// A Core::reference from a function of one frame.
template <class Function>
auto each_frame(Function function) {
  return [function](std::span<Frame> frames) {
    for (Frame& frame : frames) function(frame);
  };
}

}  // namespace eccsim
