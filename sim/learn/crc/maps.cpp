#include "learn/crc/maps.hpp"

#include "learn/crc/variants.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

using PortMaps = std::vector<learn::PortMap>;

bool is_input(const dut::Module& module, const Pin& pin) {
  return std::ranges::count(module.inputs, pin.name, &dut::Port::name) > 0;
}

PortMaps maps_within_limits(learn::PortMap named) {
  // Unlike other enables, that of a shift must be off for words to count.
  for (Pin& pin : named.pins) {
    if (pin.role == Role::tied && !pin.given() && pin.width == 1 && pin.hints().has(Hint::shift))
      pin.value = pin.hints().active_low() ? 1 : 0;
  }
  PortMaps maps = maps_of(named);
  keep_only(maps, [](const auto& each) { return each.output(Role::remainder)->width > 1; });
  keep_only(maps,
            [](const auto& each) { return each.output(Role::remainder)->width <= kWidestCrc; });
  keep_only(maps, [](const auto& each) { return each.input(Role::data)->width <= kWidestData; });
  for (learn::PortMap& map : maps) map = with_word(map);
  return maps;
}

void sort_by_names(PortMaps& maps) {
  std::ranges::stable_sort(maps, std::greater(), [](const learn::PortMap& each) {
    const Pin* last = each.input(Role::last);
    return std::tuple(names_of(each), !strains_a_name(each),
                      last == nullptr || last->basis != Basis::guessed);
  });
}

// Says what is past a limit, or else nothing.
std::string misfit_of(const learn::PortMap& map) {
  const Pin& data = *map.input(Role::data);
  const Pin& output = *map.output(Role::remainder);
  const Pin* size = map.input(Role::bytes);
  if (data.width > kWidestData)
    return fmt::format("{} has {} bits, past the limit of {} a clock", data.name, data.width,
                       kWidestData);
  if (output.width > kWidestCrc)
    return fmt::format("{} has {} bits, past the limit of {} for a CRC", output.name, output.width,
                       kWidestCrc);
  if (size != nullptr &&
      !map.form->slot(Role::bytes, true)->fits(size->width, {{{Role::data, data.width}}}))
    return fmt::format("{} cannot count the bytes of {}", size->name, data.name);
  for (const Pin* twin :
       {map.input(Role::remainder), map.input(Role::seed), map.output(Role::remainder_half)}) {
    if (twin != nullptr && twin->width != output.width)
      return fmt::format("{} and {} differ in width", twin->name, output.name);
  }
  return {};
}

// Ahead of it with a bare strobe, and behind it with each other output as the second half.
void add_with_variants(const learn::PortMap& map, PortMaps& all) {
  if (may_end_alone(map)) all.push_back(ending_alone(map));
  all.push_back(map);
  if (!map.form->remembers || map.output(Role::remainder_half) != nullptr) return;
  for (const Pin& pin : map.outputs()) {
    if (pin.role == Role::open && pin.meaning() != Hint::data && pin.width > 1 &&
        pin.width == map.output(Role::remainder)->width)
      all.emplace_back(map).pin(pin.label()).role = Role::remainder_half;
  }
}

// A serial CRC is often clocked by the strobe of its bits, and calls a bit its value: BITSTRB and
// BITVAL. Both names claim `valid`. These are the bindings that give one of them `role`, if no
// other name claims that; and `given` itself.
std::vector<learn::Table> with_renamed(const dut::ModulePtr& module, const learn::Table& given,
                                       Role role) {
  const learn::PortMap named = named_map(module, accumulator_form(), given);
  std::vector<learn::Table> tables = {given};
  const auto is_data = [](const Pin& pin) { return pin.width > 1 || pin.meaning() == Hint::data; };
  if (named.input(role) != nullptr ||
      (role == Role::data && std::ranges::any_of(named.inputs(), is_data)))
    return tables;
  for (const Pin& pin : named.inputs()) {
    if (!pin.given() && pin.width == 1 &&
        (pin.meaning() == Hint::valid || (pin.meaning() == Hint::strobe && role == Role::clock)))
      tables.emplace_back(given).pins.push_back({.name = pin.name, .role = role});
  }
  return tables;
}

PortMaps renamed_maps(const dut::ModulePtr& module, const learn::Table& given) {
  PortMaps maps;
  for (const learn::Table& clocked : with_renamed(module, given, Role::clock)) {
    for (const learn::Table& table : with_renamed(module, clocked, Role::data)) {
      if (table.pins.size() == given.pins.size()) continue;
      for (learn::PortMap& map : maps_within_limits(named_map(module, accumulator_form(), table))) {
        for (const Pin& pin : std::span(table.pins).subspan(given.pins.size()))
          map.pin(pin.name).basis = Basis::guessed;
        maps.push_back(std::move(map));
      }
    }
  }
  sort_by_names(maps);
  return maps;
}

}  // namespace

bool takes_binding(const learn::Form& form, const dut::Module& module, const learn::Table& given) {
  return std::ranges::all_of(given.pins, [&](const Pin& pin) {
    const learn::Slot* slot = form.slot(pin.role, is_input(module, pin));
    if (slot == nullptr) return pin.role == Role::open;
    return std::ranges::all_of(pin.details, [&](const auto& detail) {
      return std::ranges::count(slot->details, detail.first, &learn::Detail::key) > 0;
    });
  });
}

const learn::Form& widest_form(const dut::ModulePtr& module, const learn::Table& given) {
  for (const learn::Form* form : {&step_form(), &accumulator_form(), &one_word_form()}) {
    if (takes_binding(*form, *module, given)) return *form;
  }
  return step_form();
}

learn::PortMap ending_alone(learn::PortMap map) {
  map.pin(map.input(Role::last)->label()).details["word"] = "none";
  return map;
}

int names_of(const learn::PortMap& map) {
  const Pin* state = map.input(Role::remainder);
  return names_heeded(map) - (state != nullptr && state->basis != Basis::guessed ? 1 : 0);
}

Maps maps_for(const dut::ModulePtr& module, const learn::Table& given) {
  const auto takes = [&](const learn::Form& form) { return takes_binding(form, *module, given); };
  const auto maps_as = [&](const learn::Form& form) {
    return takes(form) ? maps_within_limits(named_map(module, form, given)) : PortMaps();
  };
  // For a binding that no form takes, this says what is wrong with it.
  const bool is_step = std::ranges::any_of(given.pins, [&](const Pin& pin) {
    return pin.role == Role::remainder && is_input(*module, pin);
  });
  if (!takes(one_word_form())) named_map(module, is_step ? step_form() : accumulator_form(), given);
  PortMaps likely = maps_as(accumulator_form());
  std::ranges::move(maps_as(step_form()), std::back_inserter(likely));
  sort_by_names(likely);
  if (!likely.empty() && !misfit_of(likely[0]).empty()) throw Error("{}", misfit_of(likely[0]));
  Maps maps;
  for (const learn::PortMap& map : likely) add_with_variants(map, maps.all);
  maps.likely_count = maps.all.size();
  PortMaps others = takes(accumulator_form()) ? renamed_maps(module, given) : PortMaps();
  std::ranges::move(maps_as(one_word_form()), std::back_inserter(others));
  std::ranges::copy_if(others, std::back_inserter(maps.all),
                       [](const learn::PortMap& map) { return misfit_of(map).empty(); });
  return maps;
}

}  // namespace eccsim::crc
