#include "cores/family.hpp"

#include <fmt/ranges.h>

#include "cores/block/family.hpp"
#include "cores/crc/family.hpp"
#include "cores/golay/family.hpp"
#include "cores/polar/family.hpp"
#include "support/error.hpp"

namespace eccsim {

Word Plan::codeword_of(const Word& data) const {
  Frame frame{.input = data | encoder->operand};
  encoder->reference({&frame, 1});
  return encoder->reading(frame.input, frame.expected).word;
}

Plan unlearned_plan(const std::string& family, const Finding& death) {
  Plan plan;
  plan.no_reference = death.message;
  plan.suites = {
      {family, suite_name::kCode, "", {{.name = "learning the design", .finding = death}}}};
  return plan;
}

void find_flips(const Plan& plan, std::span<Frame> frames) {
  if (plan.locate) {
    for (Frame& frame : frames) plan.locate(frame);
    return;
  }
  if (plan.decoder->role != Role::decoder) return;
  plan.decoder->reference(frames);
  for (Frame& frame : frames) {
    const auto [accepted, data] = plan.decoder->reading(frame.input, frame.expected);
    if (!accepted) continue;
    frame.sent = data;
    frame.set_flips(frame.input ^ plan.codeword_of(data));
  }
}

const std::vector<Family>& families() {
  static const std::vector<Family> kFamilies = {polar::family(), crc::family(), golay::family(),
                                                block::family()};
  return kFamilies;
}

void conclude(RunResult& run) {
  for (const Family& family : families()) {
    if (family.conclude) family.conclude(run);
  }
}

const Family& family_named(std::string_view name) {
  std::vector<std::string> names;
  for (const Family& family : families()) {
    if (family.name == name) return family;
    names.push_back(family.name);
  }
  throw Error("there is no core '{}'; choose from {}", name, fmt::join(names, ", "));
}

}  // namespace eccsim
