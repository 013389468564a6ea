// All that is learned of a user's CRC module, and what it must give.
#pragma once

#include "check/core.hpp"
#include "cores/crc/catalogue.hpp"
#include "cores/crc/wiring.hpp"

namespace eccsim::crc {

struct Design {
  Wiring wiring;
  Model model = {};
  std::vector<Start> starts = {};  ///< Those that must work, the one that gave `model` first.
  std::vector<std::pair<std::string, Finding>> findings = {};  ///< The parts of the suite `code`.
  std::vector<std::string> notes = {};

  [[nodiscard]] bool has(Start start) const { return std::ranges::count(starts, start) > 0; }

  /// By the reference, for one block from power-up. Nothing is judged before a message starts.
  void expect(std::span<Frame> frames) const;
};

/// Throws NeedsBinding, Died, and Error on a module that is out of scope.
Design learn_design(const dut::ModulePtr& module, const binding::Module& given,
                    const Named* expected);

}  // namespace eccsim::crc
