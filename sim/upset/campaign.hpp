// Upsets every flip-flop of one module, on several threads and within a time.
#pragma once

#include "check/session.hpp"
#include "prove/property.hpp"
#include "result/upsets.hpp"

namespace eccsim::upset {

/// One upset, as --replay gives it.
struct Choice {
  std::string design;
  std::string flip_flop;
  int cycle = 0;
};

/// Takes MODULE:FLIP-FLOP:CYCLE. Throws Error on anything else.
Choice parse_choice(const std::string& text);

struct Options {
  Settings settings;  ///< Its time is for this module, and its replay is the whole command.
  const prove::Property* other_job = nullptr;  ///< If the module has two.
  bool proved = false;                         ///< It is right without an upset, by `prove`.
  std::optional<Choice> only = {};
  std::function<void(std::string_view step, std::uint64_t done, std::uint64_t total)> on_progress =
      {};
};

struct Campaign {
  ModuleUpsets module;
  bool finished = true;  ///< Each flip-flop of the shard has an outcome.
  std::vector<std::string> notes = {};
};

/// The property needs `receive` or `receiver`. Throws Error if it cannot be judged.
Campaign run_campaign(const prove::Property& property, const dut::Netlist& netlist,
                      const Options& options);

}  // namespace eccsim::upset
