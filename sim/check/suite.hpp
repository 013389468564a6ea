#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "check/core.hpp"

namespace eccsim {

/// Sets the stimulus of consecutive frames, from the part's frame `first` on. Each must be a pure
/// function of `key` and its own index.
using Fill = std::function<void(std::uint64_t key, std::uint64_t first, std::span<Frame> frames)>;

/// A Fill from a function of (frame, index, generator).
template <class Function>
Fill each_index(Function function) {
  return [function](std::uint64_t key, std::uint64_t first, std::span<Frame> frames) {
    for (Frame& frame : frames) {
      Rng rng(key, first);
      function(frame, first++, rng);
    }
  };
}

/// 0 to count - 1, for Part::essential.
inline std::vector<std::uint64_t> first_indices(std::uint64_t count) {
  std::vector<std::uint64_t> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

struct Suite;

/// Frames of one kind. They run in the fixed batches of a Schedule, each on a newly powered-up
/// instance, so that threads, shards and a replay all see the same thing.
struct Part {
  std::string name;
  /// Usually one core. A later one receives the reading of the one before, XOR Frame::flips.
  std::vector<CorePtr> chain = {};
  std::uint64_t frames = 1;
  Fill fill = {};
  std::uint64_t batch = 1024;
  /// Ascending indices of the frames that show the likely faults. They run first, on no time limit.
  std::vector<std::uint64_t> essential = {};
  bool order_free = false;  ///< No frame needs its neighbours, so a sample may take any of them.
  /// If more than `frames`, the numbers that the part takes up in its suite. The frames past
  /// `frames` run only in a replay, which keeps the numbers in stored commands true.
  std::uint64_t reserved = 0;
  std::string trait = {};  ///< See PartResult.
  bool advisory = false;
  bool check_data = true;
  bool keep_outputs = false;
  std::function<std::string(std::uint64_t index)> label = {};  ///< Goes before a failure's message.
  std::vector<std::string> case_names = {};                    ///< Of all the frames, or empty.
  std::optional<Finding> finding = {};  ///< If set, it is the outcome of all the frames.

  bool keeps_key = false;  ///< It repeats an earlier trial, whatever the seed.
  /// Optional. For a frame that failed, a suite of one simpler frame that fails too; or null.
  std::function<std::shared_ptr<Suite>(const Frame&)> shrink = {};

  // Set when the suite is laid out: frame i of the part is frame `first + i * stride` of its suite.
  std::uint64_t key = 0;
  std::uint64_t first = 0;
  std::uint64_t stride = 1;

  [[nodiscard]] std::uint64_t numbers() const { return std::max(frames, reserved); }
  [[nodiscard]] std::uint64_t number_of(std::uint64_t index) const {
    return first + index * stride;
  }
  [[nodiscard]] std::uint64_t index_of(std::uint64_t number) const {
    return (number - first) / stride;
  }
};

enum class Layout : std::uint8_t {
  finite,   ///< Each part has a range of frame numbers.
  endless,  ///< The parts take turns at frame numbers, and have as many frames as are asked for.
};

/// The suites that other code asks for by name.
namespace suite_name {
inline constexpr const char* kCode = "code";
inline constexpr const char* kSmoke = "smoke";
inline constexpr const char* kSafety = "safety";
inline constexpr const char* kProtocol = "protocol";
inline constexpr const char* kStream = "stream";
inline constexpr const char* kRandom = "random";
inline constexpr const char* kExhaustive = "exhaustive";
inline constexpr const char* kPayloads = "payloads";
inline constexpr const char* kReplay = "replay";
}  // namespace suite_name

struct Suite {
  std::string family;
  std::string name;
  std::string summary;
  std::vector<Part> parts = {};
  Layout layout = Layout::finite;
  int time_weight = 1;
  std::vector<std::string> replay_flags = {};  ///< What a command needs, to have this suite at all.
  std::string skip_reason = {};                ///< If set, the suite does not run.
};

/// Starts `frame` as early as `protocol` allows.
inline void pace_fast(Frame& frame, const Protocol& protocol) {
  frame.overlap = protocol.pipelined || protocol.kind == Protocol::Kind::valid_ready;
  frame.gap = frame.overlap ? 1 : kRestEdges;
}

/// The one by which to pace frames that pass through both.
inline const Protocol& stricter(const Protocol& first, const Protocol& second) {
  return first.pipelined || first.kind == Protocol::Kind::valid_ready ? second : first;
}

/// Leaves the controls around `frame` to chance, among the moves that `protocol` allows.
inline void pace_randomly(Frame& frame, const Protocol& protocol, Rng& rng) {
  pace_fast(frame, protocol);
  frame.random_traffic = true;
  frame.toggling = static_cast<Toggling>(rng.below(protocol.holds_input() ? 2 : 3));
}

/// The same, and now and then a reset while the frame is in flight, or soon after.
inline void pace_with_resets(Frame& frame, const Protocol& protocol, Rng& rng) {
  constexpr std::uint64_t kFramesPerReset = 8;
  constexpr int kUsualLatency = 12;
  pace_randomly(frame, protocol, rng);
  if (rng.below(kFramesPerReset) != 0) return;
  frame.reset = rng.below(2) == 0 ? Reset::held : Reset::held_with_start;
  const int latest =
      rng.below(4) == 0 ? protocol.max_latency + 1 : std::min(protocol.max_latency, kUsualLatency);
  frame.reset_delay = rng.below(3) == 0 ? 0 : rng.between(0, latest);
}

}  // namespace eccsim
