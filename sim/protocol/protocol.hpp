#pragma once

namespace eccsim {

struct Protocol {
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

  static constexpr Protocol after(int edges) {
    return {.min_latency = edges,
            .max_latency = edges,
            .strict = false,
            .fixed = true,
            .clears_at_once = false};
  }
};

}  // namespace eccsim
