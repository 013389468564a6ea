// The pins around a failure, as JSON.
#pragma once

#include "dut/step.hpp"
#include "result/json_value.hpp"

namespace eccsim {

Json ports_json(const dut::Interface& interface);
dut::Interface interface_from(const Json& ports, const std::string& module);

Json step_json(const dut::Step& step, const dut::Interface& interface);
dut::Step step_from(const Json& value, const dut::Interface& interface);

}  // namespace eccsim
