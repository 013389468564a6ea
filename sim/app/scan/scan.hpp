// A scan in its steps: the jobs, an attempt at each, the account of every module, and waivers.
#pragma once

#include "app/commands.hpp"

namespace eccsim {

struct ScanJob {
  Found design;           ///< No other has its label.
  fs::path binding = {};  ///< Holds it, if not empty.
  std::string gone = {};  ///< If set, the module of that binding that no source defines.
  std::size_t group = 0;  ///< Designs whose verdicts bear on one another have the same, from 0.
  /// For a pair that only its widths suggest, the jobs of its two sides.
  std::vector<std::size_t> sides = {};
  std::optional<Attempt> attempt = {};  ///< Empty unless it was tried.

  /// For its binding and its waveforms.
  [[nodiscard]] std::string file_name() const;

  /// One side of a family that has pairs.
  [[nodiscard]] bool is_lone_side() const;
  [[nodiscard]] bool is_in(const Shard& shard) const {
    return group % shard.count + 1 == shard.index;
  }

  /// Whether its attempt gave a verdict that may stand.
  [[nodiscard]] bool is_settled() const;

  /// It fails, but no name says which kind of design it is, and it may be a sound one of another.
  [[nodiscard]] bool fails_on_a_guess() const;
};

/// Throws Error on a bad binding.
std::vector<ScanJob> jobs_in(const dut::Sources& sources, const TargetOptions& options);

/// A job for each two lone modules of a folder whose widths fit, if one of them is a code.
std::vector<ScanJob> likely_pairs(const std::vector<ScanJob>& jobs);

/// The options of the scan, for this design.
CheckOptions options_for(const ScanJob& job, CheckOptions options);

/// A row without a result.
ScanRow row_for(const ScanJob& job, const CheckOptions& options, const std::string& error);

/// Builds and learns one design, checks it and proves it. Unless `key` is empty, the cache keeps
/// the outcome under it.
Attempt attempt_at(const ScanJob& job, const CheckOptions& options,
                   const std::optional<rtl::Yosys>& yosys, const std::string& key);

/// Gives each job of the shard its attempt, unless a likelier use of its modules settles it, and
/// adds the likely_pairs(). `surroundings` is that of the sources.
void run_jobs(std::vector<ScanJob>& jobs, const ScanOptions& options,
              const std::string& surroundings, Scan& scan);

/// Makes a row or an aside of each attempt, and an aside of each other definition. Returns the jobs
/// that have rows.
std::vector<const ScanJob*> account_for(const dut::Sources& sources,
                                        const std::vector<ScanJob>& jobs, Scan& scan);

/// Throws Error if a waiver fits no module, design or file of the sources.
void refuse_stray_waivers(const std::vector<Waiver>& waivers, const dut::Sources& sources,
                          const std::vector<ScanJob>& jobs, const Scan& scan);

/// Marks what they cover. Throws Error if one names a suite that none of its designs has.
void apply_waivers(const std::vector<Waiver>& waivers, Scan& scan);

}  // namespace eccsim
