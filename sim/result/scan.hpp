// What `scan` found in a repository.
#pragma once

#include "result/result.hpp"

namespace eccsim {

/// One design.
struct ScanRow {
  RunResult check;                      ///< Its label is the design's.
  std::optional<RunResult> proof = {};  ///< Empty without a Yosys, or without a verdict of `check`.
  std::string core = {};
  std::vector<std::string> places = {};  ///< "file:line" of each of its tops.
  std::string command = {};              ///< Takes this design alone.
  bool held = false;                     ///< A binding says that it is there, and what it is.

  [[nodiscard]] Verdict verdict() const;
  [[nodiscard]] bool complete() const;
  [[nodiscard]] std::string verdict_line() const;
};

/// Modules that were looked at, and get no row.
struct Aside {
  std::string label;
  std::string reason;
};

struct Scan {
  std::vector<ScanRow> rows = {};  ///< By label.
  std::vector<Aside> asides = {};
  std::vector<std::string> notes = {};
  Shard shard = {};
  std::string identity = {};  ///< The shards of one scan agree on it.
  bool require_complete = false;
  std::string error = {};  ///< Why it could not finish.

  [[nodiscard]] Verdict verdict() const;
  [[nodiscard]] bool complete() const;
  [[nodiscard]] std::string verdict_line() const;

  void sort();
};

}  // namespace eccsim
