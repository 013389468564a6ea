#include "cores/family.hpp"

#include <fmt/ranges.h>

#include "cores/block/family.hpp"
#include "cores/crc/family.hpp"
#include "cores/golay/family.hpp"
#include "cores/polar/family.hpp"
#include "support/error.hpp"

namespace eccsim {

Word Pair::codeword_of(const Word& data) const {
  Frame frame{.input = data | encoder->operand};
  encoder->reference({&frame, 1});
  return encoder->received(frame.input, frame.expected).word;
}

Plan unlearned_plan(const std::string& family, const Finding& failure) {
  Plan plan;
  plan.no_reference = failure.message;
  plan.suites = {
      {family, suite_name::kCode, "", {{.name = "learning the design", .finding = failure}}}};
  return plan;
}

void Pair::find_flips(std::span<Frame> frames) const {
  if (locate) {
    for (Frame& frame : frames) locate(frame);
    return;
  }
  if (decoder->role != Role::decoder) return;
  decoder->reference(frames);
  for (Frame& frame : frames) {
    const auto [accepted, data] = decoder->received(frame.input, frame.expected);
    if (!accepted) continue;
    frame.sent = data;
    frame.set_flips(frame.input ^ codeword_of(data));
  }
}

const std::vector<Family>& families() {
  static const std::vector<Family> kFamilies = {polar::family(), crc::family(), golay::family(),
                                                block::family()};
  return kFamilies;
}

CardReaders card_readers() {
  CardReaders readers;
  for (const Family& family : families()) readers.insert(family.cards.begin(), family.cards.end());
  return readers;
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
