// What `scan` found in a repository.
#pragma once

#include "result/result.hpp"

namespace eccsim {

/// One design.
struct ScanRow {
  RunResult check;                      ///< Its label is the design's.
  std::optional<RunResult> proof = {};  ///< Empty without a Yosys, or without a verdict of `check`.
  std::string core = {};
  std::vector<std::string> places = {};      ///< "file:line" of each of its tops.
  std::string command = {};                  ///< Takes this design alone.
  bool held = false;                         ///< A binding says that it is there, and what it is.
  std::vector<std::string> modules = {};     ///< The name at each of `places`.
  std::vector<std::string> parameters = {};  ///< NAME=VALUE, as an instance sets them.
  std::string waiver = {};  ///< If set, why its failure, or what it lacks, does not count.
  bool cached = false;      ///< An earlier scan found this.
  bool provable = true;     ///< If not, as for a memory, a whole check is all that it can have.

  [[nodiscard]] Verdict verdict() const;
  [[nodiscard]] bool lacks_proof() const;
  [[nodiscard]] bool complete() const;
  [[nodiscard]] std::string verdict_line() const;

  /// The check, unless only the proof fails.
  [[nodiscard]] const RunResult& failing_run() const;

  /// The ties and other notes of the check and the proof, and what the proof assumed. Without
  /// `all`, that leaves out each line that only says that nothing was.
  [[nodiscard]] std::vector<std::string> notes(bool all) const;
};

/// A module, a function or a file that gets no row.
struct Aside {
  /// Of several reasons for one module, the first of these counts.
  enum class Kind : std::uint8_t {
    unreadable,
    undecided,  ///< It may be a code, and got no verdict.
    testbench,
    copy,
    part,    ///< Of a design that has a verdict, and no code by itself.
    holder,  ///< It holds a code, as a RAM or a MAC does.
    no_code,
    ports,  ///< They are those of other logic.
    no_xor,
  };

  std::string label;
  std::string reason;
  Kind kind = Kind::no_code;
  std::string module = {};  ///< Empty for a file.
  std::string file = {};
  std::size_t line = 0;
  std::string waiver = {};

  /// Whether it makes a pass partial.
  [[nodiscard]] bool is_gap() const { return kind <= Kind::undecided; }
  [[nodiscard]] std::string place() const;
};

std::string_view name_of(Aside::Kind kind);

/// What came of trying some modules as one design.
struct Attempt {
  ScanRow row;
  std::string other_logic = {};  ///< If set, why they are no code.
  bool is_last = false;  ///< They do not build, or take too long, so no other kind is worth a try.
  std::string binding = {};            ///< What --save-binding writes, if it got a verdict.
  std::vector<int> input_widths = {};  ///< Of a module that was tried alone.
  std::vector<int> output_widths = {};
};

struct Scan {
  std::vector<ScanRow> rows = {};  ///< By label.
  std::vector<Aside> asides = {};
  std::vector<std::string> notes = {};
  Shard shard = {};
  std::string identity = {};  ///< The shards of one scan agree on it.
  bool require_complete = false;
  std::string error = {};  ///< Why it could not finish.
  bool refused = false;    ///< That is a mistake in its options, which outranks a failure.

  [[nodiscard]] Verdict verdict() const;
  [[nodiscard]] bool complete() const;
  [[nodiscard]] std::string verdict_line() const;

  /// Sorts both lists. Each module keeps one aside, and none if it has a row.
  void tidy();
};

}  // namespace eccsim
