#include <fmt/format.h>

#include "report/html_page.hpp"
#include "report/upset_text.hpp"

namespace eccsim::html {
namespace {

std::string initial_of(Harm outcome) {
  return {static_cast<char>(std::toupper(name_of(outcome)[0]))};
}

// The initial of the worst outcome, and how many bits have it.
std::string cell_of(const RegisterUpsets& each, std::size_t cycle) {
  if (each.flip_flops.empty()) return "<td></td>";
  const auto outcome_of = [&](const FlipFlop& flop) { return flop.by_cycle[cycle]; };
  const Harm worst = outcome_of(std::ranges::max(each.flip_flops, {}, outcome_of));
  const auto bits = std::ranges::count(each.flip_flops, worst, outcome_of);
  return element("td", initial_of(worst) + (worst == Harm::masked ? "" : std::to_string(bits)),
                 name_of(worst));
}

std::string map_of(const ModuleUpsets& module) {
  std::string rows = "<tr>" + element("th", "cycle");
  for (int cycle = module.first_cycle; cycle <= module.last_cycle; ++cycle)
    rows += element("th", std::to_string(cycle));
  for (const RegisterUpsets& each : module.registers) {
    rows += "</tr><tr>" + element("td", each.name);
    for (int cycle = module.first_cycle; cycle <= module.last_cycle; ++cycle)
      rows += cell_of(each, cycle - module.first_cycle);
  }
  std::string legend;
  for (const Harm outcome : kWorstFirst)
    legend += element("span", fmt::format("{} {}", initial_of(outcome), name_of(outcome)),
                      name_of(outcome));
  return R"(<figure class="upsets"><div class="scroll"><table>)" + rows + "</tr></table></div><p>" +
         legend + "</p>" +
         element("figcaption",
                 "The worst outcome that was found in each cycle, and in how many bits. The frame "
                 "starts in cycle 0. What is proved is each bit's worst over all cycles.") +
         "</figure>\n";
}

}  // namespace

std::string outcome_definitions() {
  std::string entries;
  for (const auto& [outcome, meaning] :
       {std::pair{Harm::wrong,
                  "Unsafe. A frame's own result is accepted, with other data than was sent."},
        {Harm::spurious, "Unsafe. A result is accepted that no frame asked for."},
        {Harm::lost, "A good frame is rejected, or gives no result."},
        {Harm::detected, "The data is right, and a flag differs."},
        {Harm::masked, "No output differs."}}) {
    entries += "<dt>" + element("span", name_of(outcome), name_of(outcome)) + "</dt>" +
               element("dd", meaning);
  }
  return element("p",
                 "An upset flips one flip-flop in one cycle. A frame is one word through one "
                 "module. Each flip-flop counts under the worst of these outcomes:") +
         "<dl class=\"upsets\">" + entries + "</dl>\n";
}

std::string upsets_section(const ModuleUpsets& module) {
  std::string body = element("h2", module.design) + element("p", module_line(module), "dim");
  if (module.registers.empty()) return body;
  body += table(register_table(module)) + list(remarks_on(module)) + map_of(module);
  for (const RegisterUpsets& each : module.registers) {
    if (!each.example) continue;
    const UpsetCase& told = *each.example;
    body +=
        failure_box(fmt::format("{}: {}", name_of(told.outcome), told.failure.message),
                    case_details(told), timing_diagram(told.failure, module.origin, told.flipped));
  }
  return body;
}

}  // namespace eccsim::html
