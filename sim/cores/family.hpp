// A family is the cores of one code, and the suites that check them.
#pragma once

#include "check/suite.hpp"
#include "report/result.hpp"

namespace eccsim {

struct PlanOptions {
  /// Gives the model of an instance, or null if the design lacks it.
  std::function<dut::Factory(std::string_view instance)> models = dut::builtin_factory;
  bool user_rtl = false;
  bool strict = true;
  std::optional<int> max_flips;
  std::optional<polar::Code> code;  ///< Pins the polar code.
};

struct Plan {
  std::vector<Suite> suites;

  /// The main pair, which `encode`, `decode`, `vectors`, `analyze` and `channel` use.
  CorePtr encoder;
  CorePtr decoder;
  std::string title;
  int radius = 0;         ///< The flips that the decoder corrects.
  std::uint64_t aux = 0;  ///< Their second operand, if they have one.
  std::function<std::string(std::uint64_t data)> explain_encoding;
  std::function<std::string(std::uint64_t rx)> explain_decoding;

  std::optional<polar::Code> code;
  std::string code_origin;
  std::string no_reference;  ///< If set, why the design's results cannot be judged.
};

/// For received words of unknown origin: sets what was sent, and the flips, of each that decodes.
void find_flips(const Plan& plan, std::span<Frame> frames);

struct Family {
  std::string name;
  std::string summary;
  std::vector<dut::Interface> user_modules;  ///< What --rtl looks for.
  std::function<Plan(const PlanOptions&)> plan;
};

const std::vector<Family>& families();

/// Throws Error if there is no such family.
const Family& family_named(std::string_view name);

}  // namespace eccsim
