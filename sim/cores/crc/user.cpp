#include "cores/crc/user.hpp"

#include <fmt/ranges.h>

#include "check/probe.hpp"
#include "cores/crc/suites.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

std::string ports_line(const Wiring& wiring, const binding::Module& bound) {
  std::string form = wiring.is_step() ? "step" : "accumulator";
  if (wiring.clock) form += fmt::format(", latency {}", wiring.latency);
  return fmt::format("{} ({}): {}", bound.name, form,
                     roles_text(bound, wiring.module->inputs.size()));
}

std::string intake_line(const Design& design) {
  const Wiring& wiring = design.wiring;
  constexpr std::array kSizings = {"enables lanes from bit 0 up",
                                   "enables lanes from its top bit down", "counts the bytes",
                                   "counts the bytes less one", "counts the empty bytes"};
  std::string text = counted(wiring.data.width, "bit") + " at a time";
  if (wiring.data.width % 8 == 0 && wiring.lanes() > 1)
    text += design.model.refin != wiring.swapped ? ", lowest byte first" : ", highest byte first";
  if (wiring.size.width > 0)
    text += fmt::format("; {} {}", wiring.size.name,
                        kSizings.at(static_cast<std::size_t>(wiring.sizing)));
  return text + (wiring.shifted ? ", and they lie in the last lanes" : "");
}

CrcCard card_of(const Design& design, const binding::Module& bound) {
  const Wiring& wiring = design.wiring;
  const Model& model = design.model;
  CrcCard card{.module = bound.name,
               .lines = {ports_line(wiring, bound), "takes " + intake_line(design)},
               .width = model.width,
               .poly = model.poly,
               .refin = model.refin,
               .refout = model.refout,
               .data_bits = wiring.data.width};
  if (wiring.data.width % 8 == 0 && wiring.lanes() > 1)
    card.byte_order = model.refin != wiring.swapped ? "little" : "big";
  if (!wiring.is_step()) {
    card.init = model.init;
    card.xorout = model.xorout;
  }
  std::vector<std::string> kin;
  for (const Named& named : catalogue()) {
    const Model& other = named.model;
    if (other.width == model.width && other.poly == model.poly && other.refin == model.refin)
      kin.emplace_back(named.name);
  }
  if (wiring.is_step() && !kin.empty())
    card.lines.push_back(fmt::format("a step of {}", fmt::join(kin, ", ")));
  const Named* named =
      wiring.is_step() || design.findings[0].second.cause ? nullptr : name_of(model);
  if (named != nullptr) card.name = named->name;
  return card;
}

}  // namespace

Plan user_plan(const PlanOptions& options) {
  const binding::Module& given = options.binding.modules.at("crc");
  const Named* expected = options.model.empty() ? nullptr : &model_named(options.model);
  Plan plan;
  try {
    const auto design =
        std::make_shared<const Design>(learn_design(options.modules(given.name), given, expected));
    const binding::Module bound = design->wiring.binding();
    plan.binding = {{{"crc", bound}}, "", {}};
    plan.crc_model = card_of(*design, bound);
    plan.title = bound.name + "  " + plan.crc_model->title();
    plan.suites = suites_of(design);
    plan.subjects = [design, title = plan.title] { return subjects_of(design, title); };
    plan.notes = design->notes;
    if (design->wiring.is_step() && design->model.xorout != 0)
      plan.notes.emplace_back("the step takes and gives the CRC inverted");
    if (design->wiring.is_step() && expected != nullptr)
      plan.notes.push_back(fmt::format(
          "a step fixes only width, poly and refin; the rest of {} is up to the logic around it",
          expected->name));
    for (const binding::Port& port : bound.ports) {
      if (port.role == binding::Role::unchecked)
        plan.unchecked.push_back(fmt::format("the output {} of {}", port.name, bound.name));
      if (port.role == binding::Role::tied &&
          std::ranges::count(given.ports, port.name, &binding::Port::name) == 0)
        plan.notes.push_back(fmt::format("{} of {} is tied to {}; --tie chooses", port.name,
                                         bound.name, hex(port.value, 0)));
    }
  } catch (const Died& died) {
    return unlearned_plan(kFamily, died.finding);
  }
  return plan;
}

}  // namespace eccsim::crc
