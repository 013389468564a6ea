// A core is a description. The driver, the scoreboard and the reports know nothing else of it.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "check/frame.hpp"
#include "check/rng.hpp"
#include "dut/design.hpp"
#include "result/cause.hpp"

namespace eccsim {

struct Timing {
  int min_latency = 2;
  int max_latency = 2;  ///< At most 126, so that twice as much fits in Frame::latency.
  /// The input may change after edge 0, and outputs hold until the next `done`. Without this, such
  /// properties are reported, not required.
  bool strict = true;
  bool pipelined = true;  ///< A start at any edge is required to work.
  /// A result is due after a fixed number of enabled edges, none for combinational logic, and is
  /// read just before the next edge, as a register would. Otherwise `done` announces it.
  bool fixed = false;
  bool clears_at_once = true;  ///< A reset must clear `done` without a clock edge.

  static constexpr Timing after(int edges) {
    return {.min_latency = edges,
            .max_latency = edges,
            .strict = false,
            .fixed = true,
            .clears_at_once = false};
  }
};

/// What is wrong, if anything.
struct Finding {
  std::optional<Cause> cause;
  std::string message;
};

/// A result as its receiver would take it.
struct Received {
  bool accepted = true;
  Word word;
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
  dut::ModulePtr module = {};  ///< Null if the user's RTL lacks it.
  Role role = Role::plain;

  /// Sets the expected result of each frame of one block, from its inputs alone.
  std::function<void(std::span<Frame>)> reference;

  /// Sets the inputs of a typical frame that does not depend on the frames before it.
  std::function<void(Frame&, Rng&)> sample;

  /// Optional. Names the cause of a wrong result.
  std::function<Finding(const Frame&, bool with_message)> diagnose = {};

  /// Optional. For a wrong result, what the frames that fail in the same way share.
  std::function<std::string(const Word& input, const Word& flips)> generalize = {};

  /// Optional. Without it, the first output is the word, and a second one says if it is accepted.
  std::function<Received(const Word& input, const Word& result)> read = {};

  Word idle = {};     ///< The inputs until the first frame.
  Word operand = {};  ///< The inputs beside the word, for commands that give only a word.

  [[nodiscard]] Received received(const Word& input, const Word& result) const {
    if (read) return read(input, result);
    const int width = interface.outputs[0].width;
    return {interface.outputs.size() == 1 || result.test(width), result.slice(0, width)};
  }
};

using CorePtr = std::shared_ptr<const Core>;

/// For a core whose outputs are a word of `width` bits and whether it is accepted. Unless the core
/// is strict, a word that is not accepted may have any value.
inline void expect_verdict(Frame& frame, bool accepted, std::uint64_t word, int width,
                           bool strict) {
  frame.expected = word | static_cast<std::uint64_t>(accepted) << width;
  if (!strict) frame.ignored = accepted ? 0 : low_bits(width);
}

/// A Core::reference from a function of one frame.
template <class Function>
auto each_frame(Function function) {
  return [function](std::span<Frame> frames) {
    for (Frame& frame : frames) function(frame);
  };
}

}  // namespace eccsim
