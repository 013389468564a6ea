#include "plan/crc/user.hpp"

#include <fmt/ranges.h>

#include "learn/crc/maps.hpp"
#include "learn/search.hpp"
#include "plan/crc/card.hpp"
#include "plan/crc/properties.hpp"
#include "plan/crc/study.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

// The lines after it tell the variants in words.
std::string ports_line(const Wiring& wiring) {
  learn::PortMap map = wiring.map;
  for (Pin& pin : map.pins) pin.details.clear();
  std::string form = wiring.shows_crc() ? "accumulator" : "receiver";
  if (wiring.is_step()) form = wiring.is_one_word() ? "one word" : "step";
  form += ", " + map.protocol_text();
  return fmt::format("{} ({}): {}", map.module->name, form, map.roles_text());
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
  if (design.wiring.takes_no_bytes) text += " from 0";
  return text + (wiring.shifted ? ", and they lie in the last lanes" : "");
}

std::string starts_line(const Design& design) {
  const Wiring& wiring = design.wiring;
  const std::map<Start, std::string> ways = {
      {Start::reset,
       fmt::format("after {}{}", wiring.reset.name, design.resets_to_zero ? ", from 0" : "")},
      {Start::clear_alone, fmt::format("after {} alone", wiring.clear.name)},
      {Start::clear_with_word, fmt::format("with {} on its first word", wiring.clear.name)},
      {Start::clear_over_word, fmt::format("after {}, which drops its word", wiring.clear.name)},
      {Start::after_last,
       wiring.gap == 0
           ? "right after " + wiring.last.name
           : fmt::format("{} after {}", counted(wiring.gap, "idle cycle"), wiring.last.name)}};
  std::vector<std::string> chosen;
  chosen.reserve(design.wiring.starts.size());
  for (const Start start : design.wiring.starts) chosen.push_back(ways.at(start));
  return fmt::format("a message starts {}", fmt::join(chosen, "; or "));
}

std::vector<std::string> variants_of(const Design& design) {
  const Wiring& wiring = design.wiring;
  std::vector<std::string> lines;
  if (wiring.result_swapped) lines.push_back(wiring.output.name + " has its bytes swapped");
  if (wiring.clear_gap > 0)
    lines.push_back(fmt::format("{} may come {} after a word", wiring.clear.name,
                                counted(wiring.clear_gap, "idle cycle")));
  if (wiring.ends_alone) lines.push_back(wiring.last.name + " comes alone, after the last word");
  if (design.half)
    lines.push_back(fmt::format("the CRC is {} XOR {}", wiring.output.name, wiring.half.name));
  if (wiring.state.width > 0 && !wiring.is_step())
    lines.push_back(fmt::format("{}{} is added to the initial value", wiring.state.name,
                                design.seeding.reflected ? ", reflected," : ""));
  if (design.shifting)
    lines.push_back(
        fmt::format("while {}, the CRC shifts out and {:d} shifts in",
                    wiring.shift ? wiring.shift.name + " is on" : wiring.valid.name + " is off",
                    design.shifting->fill));
  for (const Extra& extra : design.extras) {
    std::vector<std::string> traits;
    for (const auto& [has, trait] :
         {std::pair{extra.held, "held until the next message"},
          {extra.reflected, "reflected"},
          {extra.inverted, "inverted"},
          {extra.swapped, "with its bytes swapped"},
          {extra.running, "right until the last word"},
          {!extra.pin.allows("sent", "plain"), "for a CRC that is sent inverted"}}) {
      if (has) traits.emplace_back(trait);
    }
    if (extra.bytes > 0)
      traits.push_back("the CRC after " + counted(extra.bytes, "byte") + " of the word");
    if (extra.role == Role::remainder_view && extra.width < design.model.width)
      traits.push_back("the CRC's leading " + counted(extra.width, "bit"));
    if (extra.latency != wiring.latency && extra.role != Role::ready &&
        extra.role != Role::forwarded)
      traits.push_back(fmt::format("at latency {}", extra.latency));
    if (!traits.empty())
      lines.push_back(fmt::format("{} is {}", extra.pin.label(), fmt::join(traits, ", ")));
  }
  return lines;
}

Summary summary_of(const Design& design) {
  const Wiring& wiring = design.wiring;
  const Model& model = design.model;
  Summary crc{.model = model,
              .whole = !wiring.takes_old_crc(),
              .module = wiring.map.module->name,
              .lines = {ports_line(wiring), "takes " + intake_line(design)},
              .data_bits = wiring.data.width};
  if (!wiring.is_step()) crc.lines.push_back(starts_line(design));
  append(crc.lines, variants_of(design));
  if (wiring.data.width % 8 == 0 && wiring.lanes() > 1)
    crc.byte_order = model.refin != wiring.swapped ? "little" : "big";
  std::vector<std::string> kin;
  for (const Named& named : catalogue()) {
    const Model& other = named.model;
    if (other.width == model.width && other.poly == model.poly && other.refin == model.refin)
      kin.emplace_back(named.name);
  }
  if (wiring.takes_old_crc() && !kin.empty())
    crc.lines.push_back(fmt::format("a step of {}", fmt::join(kin, ", ")));
  const Named* named =
      wiring.state.width > 0 || design.findings[0].second.cause ? nullptr : name_of(model);
  if (named != nullptr) crc.name = named->name;
  return crc;
}

// Without the variants that were learned, as those may be guesses too.
learn::Table bare_draft(const learn::PortMap& map, const learn::Table& given) {
  learn::Table draft = draft_of(map);
  for (Pin& pin : draft.pins) {
    const auto own = std::ranges::find(given.pins, pin.label(), &Pin::label);
    pin.details.clear();
    if (own != given.pins.end()) pin.details = own->details;
  }
  return draft;
}

// Whether it says more than a draft does, or than eccsim ever advises.
bool describes_crc(const learn::Binding& binding) {
  return !binding.setting(kCodeKey).empty() ||
         std::ranges::any_of(binding.table(kTable).pins, [](const Pin& pin) {
           return pin.details.size() > pin.details.count("message");
         });
}

Plan plan_of(const DesignPtr& design, const PlanOptions& options) {
  const learn::PortMap& map = design->wiring.map;
  const Summary summary = summary_of(*design);
  Plan plan;
  plan.title = summary.title();
  plan.suites = suites_of(design);
  plan.card = [summary] { return card_of(summary); };
  plan.properties = [design, title = summary.module + "  " + summary.title()] {
    return properties_of(design, title);
  };
  plan.unproved = map.tied_controls();
  if (!design->wiring.shows_crc())
    plan.unproved.push_back(
        fmt::format("any message but a first one of {}, as no output of {} shows the CRC",
                    counted(design->spanning_words() + 1, "word"), summary.module));
  plan.study = [design, options] {
    for (const auto& [name, finding] : design->findings) {
      if (finding.cause) throw Error("{}", finding.message);
    }
    return study_model(design->model, options);
  };
  plan.binding = {.tables = {{kTable, map.table()}}};
  plan.code = summary.parameters() + " byte_order=" + summary.byte_order.value_or("-") +
              (design->wiring.result_swapped ? " result=swapped" : " result=in_order");
  plan.doubt = [design, given = options.binding.table(kTable)](
                   const RunResult& run) -> std::optional<learn::Refusal> {
    const std::string why = learn::doubt_about(run, {design->wiring.map}, design->guess);
    if (why.empty()) return std::nullopt;
    return learn::ambiguous(why, {.tables = {{kTable, bare_draft(design->wiring.map, given)}}});
  };
  plan.notes = design->notes;
  plan.unchecked = design->unchecked;
  if (design->wiring.takes_old_crc() && design->model.xorout != 0)
    plan.notes.emplace_back("the step takes and gives the CRC inverted");
  if (!design->seeding.starts.empty() && options.flags.contains("--model"))
    plan.notes.push_back(
        fmt::format("--model does not judge init, which is up to {}", design->wiring.state.name));
  if (design->wiring.takes_old_crc() && options.flags.contains("--model"))
    plan.notes.push_back(fmt::format(
        "a step fixes only width, poly and refin; the rest of {} is up to the logic around it",
        model_named(options.flag("--model")).name));
  add_remarks(map, nullptr, plan.notes, plan.unchecked);
  return plan;
}

}  // namespace

learn::Result<Plan> user_plan(const PlanOptions& options) {
  learn::Table given = options.binding.table(kTable);
  // To a CRC, an enable that stands alone is a valid.
  const dut::ModulePtr module = options.modules(given.module);
  const bool has_valid = std::ranges::any_of(given.pins, [&](const Pin& pin) {
    return pin.role == Role::valid &&
           std::ranges::count(module->inputs, pin.name, &dut::Port::name) > 0;
  });
  for (Pin& pin : given.pins)
    pin.role = pin.role == Role::enable && !has_valid ? Role::valid : pin.role;
  const Named* expected =
      options.flags.contains("--model") ? &model_named(options.flag("--model")) : nullptr;
  const learn::Result<Design> design =
      learn_design(module, given, {expected, describes_crc(options.binding)});
  if (design) return plan_of(std::make_shared<const Design>(*design), options);
  if (!design.is(learn::Refusal::Kind::ambiguous)) return design.refusal();
  return learn::ambiguous(
      design.refusal().reason,
      {.tables = {{kTable, draft_of(named_map(module, widest_form(module, given), given))}}});
}

}  // namespace eccsim::crc
