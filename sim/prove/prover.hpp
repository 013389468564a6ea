// Proves a property's claims, lightest errors first, and replays what speaks against one.
#pragma once

#include "check/session.hpp"
#include "prove/unrolling.hpp"

namespace eccsim::prove {

struct Options {
  std::string family;
  Settings settings;  ///< Its time is for all properties together, from `since` on.
  Stopwatch since;
  std::string command;  ///< Repeats the proof.
  /// Throws Error that says why there is none.
  std::function<dut::Netlist(const Property&, Seconds time)> netlist_of;
  /// The core's module under a simulator with four states, or null.
  std::function<dut::ModulePtr(const Property&)> in_four_states = {};
  std::function<void(const Claim&, std::uint64_t proved)> on_progress = {};
  std::function<void(const Claim&)> on_claim = {};
};

/// Adds to `run.proof` a claim for each number of errors, and what they assume.
void prove_property(const Property& property, const Options& options, RunResult& run);

/// Runs those of each suite on the Verilated model, in every shard. Adds its notes to `run`.
RunResult play_essential_frames(std::vector<Suite> suites, const Options& options, RunResult& run);

/// A refuted claim for each design that failed, and each cause.
std::vector<Claim> refutations_in(const RunResult& played);

}  // namespace eccsim::prove
