// What is learned of a protected memory.
#pragma once

#include "contract/memory.hpp"
#include "learn/memory/ports.hpp"
#include "learn/result.hpp"
#include "support/rng.hpp"

namespace eccsim::memory {

/// The clocks that a scrubber gets to reach a word, if the simulator is a quick one.
inline constexpr std::uint64_t kScrubbingTime = 1 << 17;

/// Positions of the stored word that have a code of their own.
struct Lane {
  std::vector<int> positions = {};
  int data_bits = 0;
  int distance = 1;

  /// So many of them at random, or all.
  [[nodiscard]] Word flips(int count, Rng& rng) const;
};

enum class Masks : std::uint8_t { none, supported, ignored, whole_words };

struct Design {
  learn::PortMap map;
  int array_latency = 1;  ///< Of an array outside it.
  Wiring wiring = {};
  Format format = {};  ///< Without its functions.
  Contract contract = {};
  std::uint64_t depth = 0;
  int latency = 0;  ///< Of a lone read of a clean word.

  Masks masks = Masks::none;
  int mask_grain = 1;  ///< So many bits of the mask go together.

  int length =
      0;  ///< The stored bits of a word that can be flipped. If 0, `why_no_flips` says why.
  std::vector<Lane> lanes = {};
  bool scrubs = false;  ///< It has an enable for a scrubber, and that was seen to repair a word.
  std::vector<std::string> arrays = {};
  std::string why_no_flips = {};
  std::string code = {};  ///< As Plan::code.
  std::optional<Finding> finding = {};

  [[nodiscard]] std::vector<std::uint8_t> ports_that(bool write) const;
  /// With its site, if the word has one. A write goes to the first port that can take it.
  [[nodiscard]] Op op(Op::Kind kind, std::uint64_t address, Word data = {}) const;
};

/// `sequence_of` need not annotate. Without `judges`, the answers are only delivered.
Core core_of(const Design& design, std::function<void(const Frame&, Sequence&)> sequence_of,
             bool judges = true);

/// What came of a sequence on a newly powered-up instance.
struct Outcome {
  std::vector<Answer> answers;
  bool lost = false;   ///< A request was not taken, or not answered, or the design stopped.
  bool stray = false;  ///< An answer came that nothing asked for.
};

/// Plays each, and judges nothing. Throws Died.
std::vector<Outcome> ask(const Design& design, const std::vector<Sequence>& sequences);

/// Plays one frame in this process, as the first batch of a part with the key 0 would.
std::optional<Violation> play(const Core& core, const Frame& frame);

/// `array`, if not empty, ends the names of the only arrays to look at. `is_sure` if a name says
/// that it is protected. Throws Error if the binding does not fit.
learn::Result<Design> learn_design(const dut::ModulePtr& module, const learn::Table& given,
                                   const std::string& array, bool is_sure);

/// Finds where some words are stored, and the code that they are stored in.
void find_storage(Design& design, const std::string& array);

/// The words that the arrays which hold word 0 have room for, or 0.
std::uint64_t capacity_of(const Design& design, const std::string& array);

}  // namespace eccsim::memory
