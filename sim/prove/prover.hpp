// Proves a subject's claims, lightest errors first, and replays what speaks against one.
#pragma once

#include "check/session.hpp"
#include "prove/scene.hpp"

namespace eccsim::prove {

struct Brief {
  std::string family;
  Settings settings;  ///< Its time is for all subjects together, from `since` on.
  Stopwatch since;
  std::string command;  ///< Repeats the proof.
  /// Throws Error that says why there is none.
  std::function<dut::Netlist(const Subject&, Seconds time)> netlist_of;
  std::function<void(const Claim&, std::uint64_t proved)> on_progress = {};
  std::function<void(const Claim&)> on_claim = {};
};

/// Adds to `run.proof` a claim for each number of errors, and what they assume.
void prove_subject(const Subject& subject, const Brief& brief, RunResult& run);

/// Runs those of each suite on the Verilated model, in every shard. Adds its notes to `run`.
RunResult play_essential_frames(std::vector<Suite> suites, const Brief& brief, RunResult& run);

/// A refuted claim for each design that failed, and each cause.
std::vector<Claim> refutations_in(const RunResult& played);

}  // namespace eccsim::prove
