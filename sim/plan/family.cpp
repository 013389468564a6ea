#include "plan/family.hpp"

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

std::vector<prove::Property> Plan::claims() const {
  return properties && no_reference.empty() ? properties() : std::vector<prove::Property>();
}

std::optional<learn::Refusal> Plan::doubt_about(const RunResult& run) const {
  return doubt ? doubt(run) : std::nullopt;
}

learn::Result<Plan> Family::plan(const PlanOptions& options) const {
  if (built_in() && !(options.user_rtl && learns_ports())) return own_plan(options);
  learn::Result<Plan> learned = user_plan(options);
  if (!learned.is(learn::Refusal::Kind::broken)) return learned;
  return unlearned_plan(name, learned.refusal().finding());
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

}  // namespace eccsim
