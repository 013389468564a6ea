#include "result/json_upsets.hpp"

#include "result/json_failure.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

Harm outcome_from(const Json& value) {
  for (const Harm outcome : kWorstFirst) {
    if (value.get<std::string>() == name_of(outcome)) return outcome;
  }
  throw Error("there is no outcome '{:.40}'", value.get<std::string>());
}

Json flop_json(const FlipFlop& flop) {
  Json cycles = Json::array();
  for (const Harm outcome : flop.by_cycle) cycles.push_back(name_of(outcome));
  return {{"name", flop.name},
          {"worst", name_of(flop.worst())},
          {"at_worst", name_of(flop.ceiling)},
          {"reason", flop.reason},
          {"lasting", flop.lasting},
          {"cycles", cycles}};
}

Json trace_json(const RegisterTrace& trace) {
  Json value = {{"name", trace.name}, {"width", trace.width}};
  for (const Word& word : trace.undisturbed) value["undisturbed"].push_back(hex(word, 0));
  for (const Word& word : trace.upset) value["upset"].push_back(hex(word, 0));
  return value;
}

RegisterTrace trace_from(const Json& value, std::size_t steps) {
  RegisterTrace trace{value.at("name"), static_cast<int>(parse_count(value.at("width").dump(),
                                                                     "a width", 1, kAnyWidth))};
  for (const Json& word : value.at("undisturbed")) trace.undisturbed.push_back(word_from(word));
  for (const Json& word : value.at("upset")) trace.upset.push_back(word_from(word));
  if (trace.undisturbed.size() != steps || trace.upset.size() != steps)
    throw Error("the steps of {} do not add up", trace.name);
  return trace;
}

Json register_json(const RegisterUpsets& each) {
  Json value = {{"name", each.name}, {"bits", each.bits}};
  for (const Harm outcome : kWorstFirst) value[name_of(outcome)] = each.count(outcome);
  value.update({{"unsettled", each.unsettled()}, {"lasting", each.lasting()}, {"case", nullptr}});
  if (const auto& told = each.example) {
    value["case"] = {{"flip_flop", told->flip_flop},
                     {"upset_cycle", told->cycle},
                     {"outcome", name_of(told->outcome)}};
    value["case"].update(failure_json(told->failure));
    if (told->flipped) value["case"]["register"] = trace_json(*told->flipped);
  }
  value["each_bit"] = Json::array();
  for (const FlipFlop& flop : each.flip_flops) value["each_bit"].push_back(flop_json(flop));
  return value;
}

RegisterUpsets register_from(const Json& value, std::int64_t cycles) {
  RegisterUpsets each{value.at("name"), value.at("bits")};
  for (const Json& bit : value.at("each_bit")) {
    FlipFlop& flop = each.flip_flops.emplace_back(FlipFlop{
        bit.at("name"), {}, outcome_from(bit.at("at_worst")), bit.at("reason"), bit.at("lasting")});
    for (const Json& outcome : bit.at("cycles")) flop.by_cycle.push_back(outcome_from(outcome));
    if (std::ssize(flop.by_cycle) != cycles)
      throw Error("the cycles of {} do not add up", flop.name);
  }
  const auto is_counted = [&](Harm outcome) {
    return value.at(name_of(outcome)) == each.count(outcome);
  };
  if (std::ssize(each.flip_flops) > each.bits || !std::ranges::all_of(kWorstFirst, is_counted))
    throw Error("the counts of {} do not add up", each.name);
  if (const Json& told = value.at("case"); !told.is_null()) {
    each.example = {told.at("flip_flop"), told.at("upset_cycle"), outcome_from(told.at("outcome")),
                    failure_from(told)};
    if (told.contains("register"))
      each.example->flipped = trace_from(told["register"], each.example->failure.timeline.size());
  }
  return each;
}

}  // namespace

Json upsets_json(const Upsets& upsets) {
  Json modules = Json::array();
  for (const ModuleUpsets& module : upsets.modules) {
    Json registers = Json::array();
    for (const RegisterUpsets& each : module.registers) registers.push_back(register_json(each));
    modules.push_back({{"design", module.design},
                       {"core", module.family},
                       {"flip_flops", module.flip_flops()},
                       {"first_cycle", module.first_cycle},
                       {"last_cycle", module.last_cycle},
                       {"origin", module.origin},
                       {"payload_bits", module.payload_bits},
                       {"patterns", module.patterns},
                       {"proved", module.proved},
                       {"seconds", module.seconds},
                       {"left_out", module.left_out},
                       {"registers", registers}});
  }
  return {{"kind", "upset"}, {"require_safe", upsets.require_safe}, {"modules", modules}};
}

Upsets upsets_from(const Json& value) {
  Upsets upsets{{}, value.at("require_safe")};
  for (const Json& each : value.at("modules")) {
    ModuleUpsets& module = upsets.modules.emplace_back(ModuleUpsets{each.at("design"),
                                                                    each.at("core"),
                                                                    each.at("first_cycle"),
                                                                    each.at("last_cycle"),
                                                                    each.at("origin"),
                                                                    each.at("payload_bits"),
                                                                    each.at("patterns"),
                                                                    each.at("proved"),
                                                                    each.at("seconds"),
                                                                    {},
                                                                    each.at("left_out")});
    for (const Json& reg : each.at("registers"))
      module.registers.push_back(
          register_from(reg, std::int64_t{module.last_cycle} - module.first_cycle + 1));
  }
  return upsets;
}

}  // namespace eccsim
