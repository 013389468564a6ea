// Sends frames to a module whose outputs are not yet understood, and records all of those.
#pragma once

#include "learn/stream/side.hpp"

namespace eccsim::stream {

/// What one newly powered-up instance is sent, in the packing of its side.
struct Run {
  std::vector<Word> frames;
  std::optional<int> beats = {};  ///< Each frame stops after so many.
  std::size_t tight = 0;          ///< So many of the last frames follow with no rest.
};

/// The outputs just before each rising edge.
struct Trace {
  std::vector<dut::Outputs> cycles = {};
  std::vector<int> taken = {};  ///< The cycle of each beat that went in.

  /// The cycles in which an output of one bit is on.
  [[nodiscard]] std::vector<int> on(const Side& side, const Pin& pin) const;

  /// The cycles that have a beat, by the side's way to announce them.
  [[nodiscard]] std::vector<int> beats(const Side& side) const;

  /// An output in those cycles, lane by lane in sending order, and with any padding.
  [[nodiscard]] Symbols symbols(const Side& side, const Pin& pin, std::span<const int> beats) const;
};

class Recorder {
public:
  /// It is spent after so many cycles. That bounds a search alike on any machine.
  explicit Recorder(std::int64_t cycles) : cycles_left_(cycles) {}

  /// After a frame, it waits until no output has changed for `quiet` cycles, or until some while
  /// after the module's `valid` was last on. Throws Died.
  std::vector<Trace> record(const Side& side, const std::vector<Run>& runs, int quiet);
  Trace record(const Side& side, const Run& run, int quiet) {
    return std::move(record(side, std::vector{run}, quiet)[0]);
  }

  [[nodiscard]] Recorder half() const { return Recorder(cycles_left_ / 2); }
  [[nodiscard]] bool is_spent() const { return cycles_left_ <= 0; }

private:
  std::int64_t cycles_left_;
};

/// The outputs that may be its `valid`, each with a level, those with such a name first.
std::vector<Pin> valid_candidates(const Side& side);

/// Whether a name or the user says which that is.
bool has_named_valid(const Side& side);

/// The outputs as wide as its data input that may carry the frames.
std::vector<Pin> data_candidates(const Side& side);

/// `side` with this output pin in place of the one of the same label.
Side with_pin(Side side, const Pin& pin);

/// The least number from `from` to `most` for which `holds` is true, as it then is for all above.
std::optional<int> least(int from, int most, const std::function<bool(int)>& holds);

}  // namespace eccsim::stream
