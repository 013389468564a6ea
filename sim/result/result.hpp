// What a run found. Every report is written from this alone.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "result/card.hpp"
#include "result/proof.hpp"
#include "result/upsets.hpp"

namespace eccsim {

/// Counts over frames. They add up, in any order, across batches, threads and shards.
struct Tally {
  std::uint64_t frames = 0;
  std::uint64_t failures = 0;              ///< Frames that broke at least one rule.
  std::map<Cause, std::uint64_t> causes;   ///< Frames by the rule that they broke.
  std::map<int, std::uint64_t> latencies;  ///< Frames by the latency seen.
  // The rest is counted for decoders only.
  std::map<int, std::uint64_t> flips;  ///< Frames by their number of flips.
  Word positions;                      ///< Every bit that was flipped at least once,
  Word failed_positions;               ///< and those that were in a frame that failed.
  std::uint64_t rejected = 0;
  std::uint64_t wrong = 0;  ///< Accepted, with other data than was sent.

  void add(const Tally& other);
  bool operator==(const Tally&) const = default;
};

/// A frame that has a name, and so gets a line of its own in the reports: a smoke case.
struct CaseResult {
  std::string name;
  std::uint64_t frame = 0;  ///< In its suite.
  bool ran = false;
  std::string stimulus = {};        ///< "flips 0,63", or the inputs of a frame without flips.
  std::string outputs = {};         ///< "valid=1 data_out=ABCDEF". Empty if no result came.
  std::optional<int> latency = {};  ///< Likewise.
  std::string fault = {};           ///< Empty if it broke no rule.
};

struct PartResult {
  std::string name;
  std::string design;
  std::string trait;      ///< The optional property that this part shows, if any.
  bool advisory = false;  ///< It only finds out about `trait`, and cannot fail the run.
  std::uint64_t planned = 0;
  std::uint64_t essential = 0;  ///< How many of the planned frames are essential. They run first.
  Tally tally;
  std::optional<Failure> first_failure;
  double seconds = 0;
  std::vector<dut::Outputs> outputs;  ///< Only where the part asks to keep them.
  std::vector<CaseResult> cases;      ///< Only where the part names its frames.

  /// Joins the result of other frames of the same part.
  void add(const PartResult& other);

  [[nodiscard]] bool ran_essential() const { return tally.frames > 0 && tally.frames >= essential; }
};

enum class Status : std::uint8_t { pass, fail, sampled, interrupted, skipped };

struct SuiteResult {
  std::string family;
  std::string name;
  std::vector<PartResult> parts;
  bool interrupted = false;
  std::string skip_reason;

  // Advisory parts count in none of these but seconds().
  [[nodiscard]] Tally tally() const;
  [[nodiscard]] std::uint64_t planned() const;
  [[nodiscard]] double seconds() const;
  [[nodiscard]] Status status() const;

  /// The parts that hold the first failure of each design, by frame.
  [[nodiscard]] std::vector<const PartResult*> first_failures() const;

  [[nodiscard]] std::string title() const { return family + "/" + name; }
};

struct ScoreItem {
  std::string name;
  int points = 0;
  std::optional<int> earned;  ///< Empty if the frames that judge it did not run.
  bool sampled = false;       ///< It is earned, but a limit left out some of those frames.
};

struct ScoreCard {
  std::string name;
  std::vector<ScoreItem> items;

  [[nodiscard]] int earned() const;
  [[nodiscard]] int points() const;
  [[nodiscard]] bool judged_whole() const;
};

struct Shard {
  std::uint64_t index = 1;  ///< From 1.
  std::uint64_t count = 1;
};

enum class Verdict : std::uint8_t { pass, fail, error };

/// What it takes to run the frames that a sampled pass left out.
struct FullCheck {
  std::string command;
  double seconds = 0;  ///< An estimate.
};

struct RunResult {
  std::string label;  ///< In a sweep, what sets this run apart.
  std::uint64_t seed = 0;
  std::string design;  ///< "built-in", or the paths that the user gave.
  std::string fingerprint;
  std::map<std::string, std::string> tools;
  std::map<std::string, std::string> settings;  ///< Every option that changes what is checked.
  Shard shard;
  std::vector<Card> cards;  ///< One for each kind. Those of other families are blank.
  std::vector<SuiteResult> suites;
  std::optional<Proof> proof;    ///< Of `prove`, which has no suites.
  std::optional<Upsets> upsets;  ///< Of `upset`, beside the proof that comes first.
  std::vector<ScoreCard> scores;
  std::vector<std::string> unchecked;  ///< What was left out, apart from the frames of `suites`.
  std::vector<std::string> notes;
  std::string design_output;  ///< $display text, cut to a few kilobytes.
  std::string error;          ///< Why the run could not finish.
  bool doubted = false;       ///< Its failures are no verdict, and `error` says why.
  std::optional<FullCheck> full_check;

  [[nodiscard]] Verdict verdict() const;

  [[nodiscard]] bool complete() const;
  [[nodiscard]] bool sampled_pass() const;

  /// Takes over the suites of another family's check of the same sources, and what it learned.
  void add(RunResult more);

  /// Turns a pass that has caveats into an error that lists them.
  void require_complete();

  /// Every reason why a pass would be less than a full pass.
  [[nodiscard]] std::vector<std::string> caveats() const;

  /// `notes`, and what the advisory parts found.
  [[nodiscard]] std::vector<std::string> all_notes() const;

  /// Whether `upset` showed that no upset is unsafe, or that one is. Empty if neither.
  [[nodiscard]] std::optional<bool> safe() const;

  /// The verdict in its command's own word: "pass", "refuted", "unsafe".
  [[nodiscard]] std::string standing() const;

  /// "PASS (sampled): ..." and the like: the last line of a run.
  [[nodiscard]] std::string verdict_line() const;
};

/// One run for each pair of modules and each value of the parameters.
struct Sweep {
  std::vector<RunResult> runs;
  std::string error;  ///< Why it could not finish.

  [[nodiscard]] Verdict verdict() const;
  [[nodiscard]] bool complete() const;
  [[nodiscard]] std::string verdict_line() const;
};

std::string_view name_of(Status status);
std::string_view name_of(Verdict verdict);

constexpr int exit_code(Verdict verdict) { return static_cast<int>(verdict); }

}  // namespace eccsim
