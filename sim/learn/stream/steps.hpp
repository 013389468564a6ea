// The steps from a guess at the ports to a module with its code, its outputs and its limits.
#pragma once

#include "check/suite.hpp"
#include "learn/stream/trace.hpp"

namespace eccsim::stream {

/// How far the search for one module may go.
struct Reach {
  Recorder* recorder = nullptr;
  int longest = 0;  ///< Of a frame, in bits.
};

/// A module that echoes its data, and what it adds to that.
struct Encoding {
  Side side;
  std::optional<Code> code = {};  ///< Of any length, if the side's is free.
  std::string why_not = {};       ///< If there is none.
  bool is_faulty = false;         ///< It is so near to such a code that `why_not` is a fault.
};

/// Empty if it is no streaming encoder under this guess.
std::vector<Encoding> encodings_of(const Side& guess, const Reach& reach);

/// Gives the encoder frames of this code, and finds what it adds to their parity.
ContractPtr shape_encoder(Side& side, const Code& code, Recorder& recorder);

/// A word for a decoder, and what should come of it.
struct Sample {
  Symbols clean;
  int place = 0;
  galois::Element error = 0;
  int errors = 1;  ///< Of that value, from `place` on.

  [[nodiscard]] Run run(int symbol_bits) const;

  /// Whether the first symbols of the side's main output are those of a decoder that corrects it.
  [[nodiscard]] bool is_corrected_in(const Trace& trace, const Side& side, int symbols) const;
};

/// The output that has the data or else the mask.
const Pin& main_output(const Side& side);

/// Long enough for a decoder to solve a frame.
int decoding_time(const Side& side);

/// Each way to read the decoder's outputs under which the first `symbols` of most samples come out.
std::vector<Side> views_of(const Side& side, const std::vector<Sample>& samples,
                           const std::vector<Trace>& traces, int symbols);

/// The ways in which it may be a decoder of this code. It need not be a sound one.
std::vector<Side> decodings_of(const Side& guess, const Contract& contract, bool aligned,
                               Recorder& recorder);

/// What a decoder shows by itself.
struct LoneCode {
  std::vector<Code> codes = {};  ///< The likeliest first.
  bool free_length = false;
  bool is_framed = false;  ///< It takes frames and gives them back.
  bool is_guess = false;   ///< It corrects nothing at any length that was tried.
};

/// With `known`, only the length is sought. `lengths` are tried first, where that is free.
LoneCode code_of_decoder(const Side& guess, const std::optional<Code>& known,
                         const std::vector<int>& lengths, const Reach& reach);

/// Gives the other outputs their roles, and measures Side::span.
Side with_outputs(Side side, const ContractPtr& contract, Recorder& recorder);

/// How a trial or a suite sends its frames.
enum class Pace : std::uint8_t {
  drained,  ///< Each once the one before is out, with no pause.
  traffic,  ///< The same with every control drawn at random, and resets.
  tight,    ///< As closely as the module allows.
  tight_traffic,
};

void set_pace(Frame& frame, Pace pace, const Core& core, Rng& rng);

/// The frames on one instance. A gap is learned on as many, as a queue may take long to fill.
std::uint64_t batch_size(const Side& side);

struct Fit {
  enum class Level : std::uint8_t { none, wrong_frames, wrong_in_traffic, right };

  Side side = {};
  ContractPtr contract = {};
  Level level = Level::none;
  double shortfall = 0;          ///< The share of plain frames that were wrong.
  bool waits_for_ready = false;  ///< It shows no beat to a sink that waits for one.
  std::optional<Part> failed_trial = {};
  std::string guess = {};  ///< If set, it may be to blame for a failure.
};

/// Finds the moves that the module can take, and the gap that it needs.
Fit with_limits(Side side, const ContractPtr& contract);

}  // namespace eccsim::stream
