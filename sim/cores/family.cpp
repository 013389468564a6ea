#include "cores/family.hpp"

#include <fmt/ranges.h>

#include "cores/crc_family.hpp"
#include "cores/golay_family.hpp"
#include "cores/polar_family.hpp"
#include "support/error.hpp"

namespace eccsim {

void find_flips(const Plan& plan, std::span<Frame> frames) {
  if (plan.decoder->role != Role::decoder) return;
  plan.decoder->reference(frames);
  for (Frame& frame : frames) {
    if (!frame.expected_valid) continue;
    Frame clean{.input = frame.expected};
    plan.encoder->reference({&clean, 1});
    frame.sent = clean.input;
    frame.set_flips(frame.input ^ clean.expected);
  }
}

const std::vector<Family>& families() {
  static const std::vector<Family> kFamilies = {polar::family(), crc::family(), golay::family()};
  return kFamilies;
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
