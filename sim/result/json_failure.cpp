#include "result/json_failure.hpp"

#include "result/json_timeline.hpp"
#include "support/text.hpp"

namespace eccsim {

Json failure_summary_json(const Failure& failure) {
  return {{"frame", failure.frame},          {"cycle", or_null(failure.cycle)},
          {"design", failure.design},        {"cause", name_of(failure.cause)},
          {"message", failure.message},      {"input", failure.input},
          {"expected", failure.expected},    {"got", failure.got},
          {"flips", hex(failure.flips, 64)}, {"flipped", failure.flips.positions()},
          {"shared", failure.shared},        {"waveform", failure.waveform},
          {"replay", failure.replay}};
}

Json failure_json(const Failure& failure) {
  Json value = failure_summary_json(failure);
  value["input_word"] = hex(failure.input_word, 0);
  value["ports"] = ports_json(failure.interface);
  value["timeline"] = Json::array();
  for (const dut::Step& step : failure.timeline)
    value["timeline"].push_back(step_json(step, failure.interface));
  return value;
}

Failure failure_from(const Json& value) {
  Failure failure;
  value.at("frame").get_to(failure.frame);
  if (!value.at("cycle").is_null()) failure.cycle = value.at("cycle").get<std::uint64_t>();
  for (const auto& [key, field] : {std::pair{"design", &failure.design},
                                   {"message", &failure.message},
                                   {"input", &failure.input},
                                   {"expected", &failure.expected},
                                   {"got", &failure.got},
                                   {"waveform", &failure.waveform},
                                   {"replay", &failure.replay}}) {
    value.at(key).get_to(*field);
  }
  failure.cause = cause_named(value.at("cause").get<std::string>());
  failure.flips = word_from(value.at("flips"));
  failure.shared = value.value("shared", "");
  failure.input_word = word_from(value.value("input_word", Json("0")));
  failure.interface = interface_from(value.at("ports"), failure.design);
  for (const Json& step : value.at("timeline"))
    failure.timeline.push_back(step_from(step, failure.interface));
  return failure;
}

}  // namespace eccsim
