// Frames that cross the pins a beat at a time, in both directions. It knows where each symbol lies
// and when the status is read, and no code. docs/streams.md has the rules.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "dut/design.hpp"
#include "support/bits.hpp"

namespace eccsim::stream {

inline constexpr int kLongestFrame = 65'535;  ///< In bits.

/// A pin of one bit that tells where in its frame a beat is.
enum class Mark : std::uint8_t { first, last, last_data, first_check, is_data };

/// Which lane of which beat has each symbol of a frame. The other lanes are padding.
struct Packing {
  int symbols = 1;
  int data_symbols = 1;  ///< Those ahead of the parity.
  int lanes = 1;
  bool low_first = false;  ///< The lowest lane has the earliest symbol.
  bool aligned = false;    ///< The parity starts a new beat.
  int spare_beats = 0;     ///< Beats of zeros after the symbols, in which an encoder sends parity.

  [[nodiscard]] int data_beats() const { return (data_symbols + lanes - 1) / lanes; }
  [[nodiscard]] int beats() const { return beat_of(symbols - 1) + 1 + spare_beats; }
  [[nodiscard]] int beat_of(int symbol) const {
    return (symbol + (symbol >= data_symbols ? padding() : 0)) / lanes;
  }

  /// Empty for padding. Lane 0 has the lowest bits of a port.
  [[nodiscard]] std::optional<int> symbol_at(int beat, int lane) const {
    int slot = beat * lanes + (low_first ? lane : lanes - 1 - lane);
    if (aligned && slot >= data_symbols && (slot -= padding()) < data_symbols) return {};
    return slot < symbols ? std::optional(slot) : std::nullopt;
  }

  [[nodiscard]] bool has(Mark mark, int beat) const {
    switch (mark) {
      case Mark::first: return beat == 0;
      case Mark::last: return beat == beats() - 1;
      case Mark::last_data: return beat == data_beats() - 1;
      case Mark::first_check: return beat == data_beats();
      default: return beat < data_beats();
    }
  }

private:
  [[nodiscard]] int padding() const { return aligned ? data_beats() * lanes - data_symbols : 0; }
};

/// A port with so many bits for each symbol. `pin` counts in the word of the interface, and
/// `lowest` in that of a frame, which has the earliest symbol highest.
struct Track {
  int pin = 0;
  int bits = 1;
  int lowest = 0;
};

struct MarkPin {
  Mark mark = Mark::first;
  int pin = 0;
};

/// The ports of one direction.
struct Link {
  Packing packing = {};
  std::vector<Track> tracks = {};
  std::vector<MarkPin> marks = {};
  Word idle = {};  ///< The pins that are active low.

  [[nodiscard]] int place_of(const Track& track, int symbol) const {
    return track.lowest + (packing.symbols - 1 - symbol) * track.bits;
  }

  /// The pins of the tracks, for one beat of a frame.
  [[nodiscard]] Word symbols_at(const Word& frame, int beat) const;
  /// The marks that are on in it.
  [[nodiscard]] Word marks_at(int beat) const;
  [[nodiscard]] Word track_pins() const;
  [[nodiscard]] Word mark_pins() const;
};

/// An output that has one value for each frame.
struct StatusPin {
  enum class When : std::uint8_t { last_beat, first_beat, strobe };

  int pin = 0;
  int width = 1;
  int lowest = 0;
  When when = When::last_beat;
  int delay = 0;  ///< Clock edges after the last beat.
};

/// The moves that a module can take, and how it shows its results. Times are in enabled edges.
struct Timing {
  enum class Announce : std::uint8_t {
    valid,
    mark,       ///< `first` starts the beats of a frame, which then follow at the interval.
    each_beat,  ///< Each beat comes `latency` after that of the input, and any more in turn.
    last_beat,  ///< They start `latency` after the last beat of the input.
  };

  Announce announce = Announce::valid;
  int latency = 0;
  int lead = 0;              ///< `first` comes so long before the first beat.
  int interval = 1;          ///< From one beat to the next, at least.
  int gap = 0;               ///< The idle edges that it needs between frames.
  bool handshake = false;    ///< Each beat waits for `ready`. If not, only a frame does.
  bool pauses = true;        ///< `valid` may be off within a frame.
  bool idle_data = true;     ///< The data pins may have any value between beats,
  bool idle_marks = true;    ///< and so may the marks.
  bool lazy_sink = false;    ///< In random traffic, `ready` comes only once a beat is shown.
  bool pushed = false;       ///< A result comes out only as later frames go in.
  bool free_output = false;  ///< The clock enable holds up only the input.
};

struct Format {
  Link in = {};
  Link out = {};
  std::vector<StatusPin> status = {};
  std::optional<int> strobe = {};  ///< An output that rises once for each frame.
  Timing timing = {};
  bool continuous = false;  ///< Each enabled edge from the reset on takes a beat.
  /// The parts of a frame's input and of its result: the tracks, and then the status.
  dut::Ports frame_inputs = {};
  dut::Ports frame_outputs = {};

  /// The input pins for a beat of a frame, and for the start pulse that leads one.
  [[nodiscard]] Word beat_of(const Word& input, int beat) const;
  [[nodiscard]] Word lead_pulse() const;
};

/// Where a result is first wrong: at a symbol of a track, or else in the status.
struct Difference {
  std::size_t port = 0;  ///< Of Format::frame_outputs.
  std::optional<int> symbol = {};
};

/// `wrong` must have a bit of a result.
Difference first_difference(const Format& format, const Word& wrong);

/// Tells the cycles in which the outputs have a beat.
class Announcer {
public:
  /// `format` must outlive it.
  explicit Announcer(const Format& format) : format_(&format) {}

  /// The module takes this beat of a frame. Call it ahead of shows() for the same edge.
  void took(int beat, std::uint32_t edge) {
    if (format_->timing.announce >= Timing::Announce::each_beat) schedule_after(beat, edge);
  }

  /// Call it once for each enabled edge. `on` is the pin that announces, if there is one.
  bool shows(std::uint32_t edge, bool on) {
    return format_->timing.announce == Timing::Announce::valid ? on : is_due(edge, on);
  }

private:
  void schedule_after(int beat, std::uint32_t edge);
  void schedule(int beats, std::uint32_t first);
  bool is_due(std::uint32_t edge, bool marked);

  const Format* format_;
  std::deque<std::uint32_t> due_;
};

/// As Word::slice(), for up to 64 bits, with no copy of the word.
inline std::uint64_t bits_at(const Word& word, int lowest, int width) {
  const int shift = lowest % 64;
  std::uint64_t value = word.limb(lowest / 64) >> shift;
  if (shift + width > 64) value |= word.limb(lowest / 64 + 1) << (64 - shift);
  return value & low_bits(width);
}

/// Builds a long word from many short pieces.
class WordBuilder {
public:
  explicit WordBuilder(int width) : limbs_(width / 64 + 2) {}

  void add(int lowest, std::uint64_t value) {
    limbs_[lowest / 64] |= value << lowest % 64;
    if (lowest % 64 != 0) limbs_[lowest / 64 + 1] |= value >> (64 - lowest % 64);
  }

  [[nodiscard]] Word word() const;

private:
  std::vector<std::uint64_t> limbs_;
};

}  // namespace eccsim::stream
