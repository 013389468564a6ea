// The keys `input`, `aux`, `output` and `valid` show the first two inputs and outputs. They are all
// that the earliest files have, whose cores had no other ports.
#include "result/json_timeline.hpp"

#include "support/text.hpp"

namespace eccsim {
namespace {

// The earliest files do not name their controls, which were always these.
const dut::Controls kFirstControls = {
    .clock = {"clk"}, .reset = {"rst_n", true}, .start = {"start"}, .done = {"done"}};

Json port_json(const dut::Port& port) { return {{"name", port.name}, {"width", port.width}}; }

dut::Port port_from(const Json& value) {
  return {value.at("name"),
          static_cast<int>(parse_count(value.at("width").dump(), "a port's width", 1, kAnyWidth))};
}

template <class Controls, class Visit>
void each_control(Controls& controls, Visit visit) {
  visit("clock", controls.clock);
  visit("reset", controls.reset);
  visit("start", controls.start);
  visit("enable", controls.enable);
  visit("done", controls.done);
  visit("in_ready", controls.in_ready);
  visit("out_ready", controls.out_ready);
}

bool has_flag(const dut::Interface& interface) {
  return interface.outputs.size() > 1 && interface.outputs[1].width == 1;
}

}  // namespace

Json ports_json(const dut::Interface& interface) {
  const auto first = [](const dut::Ports& ports) { return ports.empty() ? dut::Port() : ports[0]; };
  Json value = {{"input", port_json(first(interface.inputs))},
                {"output", port_json(first(interface.outputs))},
                {"valid", has_flag(interface) ? port_json(interface.outputs[1]) : Json()},
                {"aux", interface.inputs.size() > 1 ? port_json(interface.inputs[1]) : Json()},
                {"inputs", Json::array()},
                {"outputs", Json::array()}};
  for (const dut::Port& port : interface.inputs) value["inputs"].push_back(port_json(port));
  for (const dut::Port& port : interface.outputs) value["outputs"].push_back(port_json(port));
  each_control(interface.controls, [&](const char* key, const dut::Control& control) {
    value[key] =
        control ? Json{{"name", control.name}, {"active_low", control.active_low}} : Json();
  });
  return value;
}

dut::Interface interface_from(const Json& ports, const std::string& module) {
  dut::Interface interface { .module = module, .controls = kFirstControls };
  const auto read = [&](const char* all, const char* first, const char* second, dut::Ports& list) {
    for (const Json& port : ports.value(all, Json::array({ports.at(first), ports.at(second)}))) {
      if (!port.is_null()) list.push_back(port_from(port));
    }
  };
  read("inputs", "input", "aux", interface.inputs);
  read("outputs", "output", "valid", interface.outputs);
  each_control(interface.controls, [&](const char* key, dut::Control& control) {
    if (!ports.contains(key)) return;
    const Json& value = ports.at(key);
    control =
        value.is_null() ? dut::Control() : dut::Control{value.at("name"), value.at("active_low")};
  });
  return interface;
}

Json step_json(const dut::Step& step, const dut::Interface& interface) {
  const int width = interface.outputs.at(0).width;
  const auto result = [&](const dut::Outputs& outputs) {
    return Json{{"done", outputs.done},
                {"valid", !has_flag(interface) || outputs.word.test(width)},
                {"word", hex(outputs.word.slice(0, width), 0)},
                {"all", hex(outputs.word, 0)}};
  };
  Json expected = result(step.expected);
  if (!step.matters.test(has_flag(interface) ? width : 0)) expected["valid"] = nullptr;
  if (!step.matters.test(0)) expected["word"] = nullptr;
  expected["matters"] = hex(step.matters, 0);
  const int first = interface.inputs.at(0).width;
  return {{"time", step.time},
          {"frame", step.frame},
          {"clk", step.clk},
          {"rst_n", !step.inputs.reset},
          {"start", step.inputs.start},
          {"enable", step.inputs.enable},
          {"in_ready", step.got.ready},
          {"out_ready", step.inputs.ready},
          {"input", hex(step.inputs.word.slice(0, first), 0)},
          {"aux", hex(step.inputs.word >> first, 0)},
          {"got", result(step.got)},
          {"expected", expected}};
}

dut::Step step_from(const Json& value, const dut::Interface& interface) {
  const int width = interface.outputs.at(0).width;
  const Word flag = has_flag(interface) ? Word::unit(width) : Word();
  const auto result = [&](const Json& outputs) {
    if (outputs.contains("all")) return dut::Outputs{word_from(outputs["all"]), outputs.at("done")};
    const Word word = outputs.at("word").is_null() ? Word() : word_from(outputs["word"]);
    return dut::Outputs{outputs.at("valid") == true ? word | flag : word, outputs.at("done")};
  };
  const Json& expected = value.at("expected");
  Word matters = expected.at("word").is_null() ? Word() : Word::ones(width);
  if (!expected.at("valid").is_null()) matters |= flag;
  dut::Outputs got = result(value.at("got"));
  got.ready = value.value("in_ready", true);
  return {.time = value.at("time"),
          .frame = value.at("frame"),
          .clk = value.at("clk"),
          .inputs = {.word = word_from(value.at("input")) | word_from(value.at("aux"))
                                                                << interface.inputs.at(0).width,
                     .start = value.at("start"),
                     .reset = value.at("rst_n") == false,
                     .enable = value.value("enable", true),
                     .ready = value.value("out_ready", true)},
          .got = got,
          .expected = result(expected),
          .matters = expected.contains("matters") ? word_from(expected["matters"]) : matters};
}

}  // namespace eccsim
