#include "report/upset_text.hpp"

#include <fmt/ranges.h>

#include "report/text.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace eccsim {

std::string module_line(const ModuleUpsets& module) {
  if (module.registers.empty())
    return module.design +
           (module.left_out.empty() ? " has no registers" : " has no registers that can be upset");
  return fmt::format("{}: {} x cycles {} to {} x {} x 2^{} payloads", module.design,
                     counted(module.flip_flops(), "flip-flop"), module.first_cycle,
                     module.last_cycle, counted(module.patterns, "error pattern"),
                     module.payload_bits);
}

Table register_table(const ModuleUpsets& module) {
  Table rows = {{"register", "bits"}};
  for (const Harm outcome : kWorstFirst) rows[0].emplace_back(name_of(outcome));
  const auto add_row = [&](const RegisterUpsets& each) {
    rows.push_back({each.name, std::to_string(each.bits)});
    for (const Harm outcome : kWorstFirst)
      rows.back().push_back(each.count(outcome) == 0 ? "-" : std::to_string(each.count(outcome)));
  };
  RegisterUpsets all{"in all", module.flip_flops()};
  for (const RegisterUpsets& each : module.registers) {
    add_row(each);
    all.flip_flops.insert(all.flip_flops.end(), each.flip_flops.begin(), each.flip_flops.end());
  }
  add_row(all);
  return rows;
}

std::vector<std::string> remarks_on(const ModuleUpsets& module) {
  std::vector<std::string> remarks;
  for (const RegisterUpsets& each : module.registers) {
    if (each.lasting() > 0)
      remarks.push_back(
          fmt::format("{}: after an upset in {}, the state does not recover without a reset",
                      each.name, counted(each.lasting(), "bit")));
    std::map<std::string, int> reasons;
    for (const FlipFlop& flop : each.flip_flops) {
      if (!flop.is_settled()) ++reasons[flop.reason];
    }
    for (const auto& [reason, bits] : reasons)
      remarks.push_back(
          fmt::format("{}: not settled for {}: {}", each.name, counted(bits, "bit"), reason));
  }
  return remarks;
}

std::string module_text(const ModuleUpsets& module, bool colour) {
  std::string text = '\n' + printable(module_line(module)) + '\n';
  if (module.registers.empty()) return text;
  const Table rows = register_table(module);
  std::size_t width = 0;
  for (const auto& row : rows) width = std::max(width, row[0].size());
  for (const auto& row : rows) {
    text += printable(fmt::format("  {:<{}} {:>5}", row[0], width, row[1]));
    for (std::size_t i = 0; i < kWorstFirst.size(); ++i) {
      const bool alarming =
          is_unsafe(kWorstFirst.at(i)) && row[i + 2] != "-" && &row != rows.data();
      text += painted(fmt::format(" {:>8}", row[i + 2]), Status::fail, colour && alarming);
    }
    text += '\n';
  }
  for (const std::string& remark : remarks_on(module)) text += "  " + printable(remark) + '\n';
  return text;
}

std::vector<std::pair<std::string, std::string>> case_details(const UpsetCase& told) {
  return failure_details({{}, told.failure.design, &told.failure});
}

std::string case_text(const UpsetCase& told, bool colour) {
  return painted(name_of(told.outcome), Status::fail, colour) +
         printable("  " + told.failure.message + '\n' + details_text(case_details(told)));
}

std::string cases_text(const Upsets& upsets, bool colour) {
  std::string text;
  for (const ModuleUpsets& module : upsets.modules) {
    for (const RegisterUpsets& each : module.registers)
      text += each.example ? '\n' + case_text(*each.example, colour) : "";
  }
  return text;
}

}  // namespace eccsim
