// How frames cross the pins of a module. A protocol knows no code; docs/protocols.md has the rules.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

namespace eccsim {

/// The idle edges that a module may need after a reset, and a start/done module after its `done`.
inline constexpr int kRestEdges = 3;

inline constexpr int kLongestLatency = 65'535;

struct Protocol {
  enum class Kind : std::uint8_t {
    combinational,
    pipeline,     ///< A result is due a fixed number of enabled edges after its word.
    start_done,   ///< `done` announces the result of each `start`.
    valid_ready,  ///< A word or a result passes when its `valid` and its `ready` are both on.
    stream,       ///< A frame takes many beats, in and out, as a stream::Format says.
    memory,       ///< A frame is some reads and writes, on the ports of a memory::Format.
  };

  Kind kind = Kind::start_done;
  /// In clock edges. Valid/ready and a stream promise no latency: there the first is that of a
  /// lone word, and the second sets the timeout.
  int min_latency = 2;
  int max_latency = 2;
  bool pipelined = true;  ///< It takes a word at every edge; or a stream, frames back to back.

  // For start/done.
  /// The input may change after the start, and the outputs hold until the next `done`. Without
  /// this, such properties are reported, not required.
  bool strict = false;
  bool clears_at_once = false;  ///< A reset must clear `done` without a clock edge.

  // For valid/ready.
  /// The module has a `valid` for its results. If not, each is due `min_latency` edges after its
  /// word was taken.
  bool announced = true;
  /// A result waits for the sink's `ready`. If not, that pin is for a stream that passes through.
  bool result_waits = true;

  bool packets = false;  ///< The frames are the beats of packets, with any Transfer.

  static constexpr Protocol pipeline(int latency) {
    return {latency == 0 ? Kind::combinational : Kind::pipeline, latency, latency};
  }

  /// Start/done as the project's own cores have it, at a fixed latency.
  static constexpr Protocol strict_start_done(int latency, bool pipelined = true) {
    return {Kind::start_done, latency, latency, pipelined, true, true};
  }

  /// Start/done for any design: one frame at a time, whose input is held.
  static constexpr Protocol start_done(int min_latency, int max_latency, bool clears_at_once) {
    return {Kind::start_done, min_latency, max_latency, false, false, clears_at_once};
  }

  static constexpr Protocol valid_ready(int latency, int max_latency) {
    return {Kind::valid_ready, latency, max_latency, false};
  }

  /// A result is read just before an edge that the latency gives, as a register would read it.
  [[nodiscard]] constexpr bool fixed() const { return kind <= Kind::pipeline; }

  /// The source must hold a word until its result has come.
  [[nodiscard]] constexpr bool holds_input() const { return kind == Kind::start_done && !strict; }

  /// A frame is lost if nothing happens for this many edges.
  [[nodiscard]] constexpr int timeout() const {
    constexpr int kLeastTimeout = 64;
    return std::max(kLeastTimeout, 2 * max_latency);
  }
};

/// As reports and bindings have it.
std::string_view name_of(Protocol::Kind kind);

/// Also takes `_` for `/`. Throws Error if there is no such protocol.
Protocol::Kind protocol_named(std::string_view name);

}  // namespace eccsim
