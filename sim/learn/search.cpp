#include "learn/search.hpp"

#include "learn/controls.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::learn {
namespace {

[[noreturn]] void refuse(const PortMap& map, const Pin& given, const std::string& why) {
  throw Error("{}: {} of {} {}", given.remark, given.name, map.module->name, why);
}

void check_details(const PortMap& map, const Slot& slot, const Pin& given) {
  for (const auto& [key, value] : given.details) {
    const auto detail = std::ranges::find(slot.details, key, &Detail::key);
    if (detail == slot.details.end())
      refuse(map, given, fmt::format("is {}, which has no '{:.40}'", name_of(slot.role), key));
    if (detail->choices.empty()) {
      std::ignore = given.numbers(key);
    } else if (std::ranges::count(detail->choices, value) == 0) {
      refuse(map, given,
             fmt::format("has no {} '{:.40}'; choose from {}", key, value,
                         fmt::join(detail->choices, ", ")));
    }
  }
}

void check_role(const PortMap& map, const Pin& given) {
  const Form& form = *map.form;
  const Slot* slot = form.slot(given.role, given.is_input);
  const std::string_view role = name_of(given.role);
  if (slot == nullptr && form.slot(given.role, !given.is_input) != nullptr)
    refuse(map, given,
           fmt::format("is an {}, and cannot be {}", given.is_input ? "input" : "output", role));
  if (slot == nullptr) refuse(map, given, fmt::format("cannot be {} in {}", role, form.name));
  if (slot->fits == one_bit && given.width != 1)
    refuse(map, given, fmt::format("has {} bits, but a {} has one", given.width, role));
  const bool times = slot->fits == one_bit && (given.is_input || given.role == Role::valid);
  if (given.bits && times) refuse(map, given, "must be bound as a whole");
  if (given.value.bit_width() > given.width)
    refuse(map, given, fmt::format("has {} bits, too few for that value", given.width));
  const Pin* other = given.is_input ? map.input(given.role) : map.output(given.role);
  if (other != nullptr && slot->most == 1 && (slot->found != Found::by_rules))
    refuse(map, given, "has the role of " + other->label() + "; tie one of them");
  check_details(map, *slot, given);
}

// Cuts it out of the open pin that holds its bits.
void place_given(PortMap& map, Pin given) {
  const auto port = std::ranges::find(map.pins, given.name, &Pin::name);
  if (port == map.pins.end()) refuse(map, given, "is no port");
  if (given.role == Role::open) return;
  int width = 0;
  for (const Pin& part : map.pins) width += part.name == given.name ? part.width : 0;
  if (given.bits == Bits{0, width}) given.bits.reset();
  given.is_input = port->is_input;
  given.width = given.bits ? given.bits->width : width;
  given.basis = Basis::given;
  const int end = given.lowest() + given.width;
  if (end > width) refuse(map, given, fmt::format("has only {} bits", width));
  check_role(map, given);
  const auto holder = std::ranges::find_if(map.pins, [&](const Pin& part) {
    return part.name == given.name && !part.given() && part.lowest() <= given.lowest() &&
           end <= part.lowest() + part.width;
  });
  if (holder == map.pins.end()) refuse(map, given, "has bits with two roles");
  std::vector<Pin> parts = {
      holder->slice(0, given.lowest() - holder->lowest()), given,
      holder->slice(end - holder->lowest(), holder->lowest() + holder->width - end)};
  std::erase_if(parts, [](const Pin& part) { return part.width == 0; });
  map.replace(holder->label(), parts);
}

bool is_free(const Pin& pin) {
  return !pin.given() && (pin.role == Role::tied || pin.role == Role::open);
}

bool is_control(const Slot& slot) {
  return slot.found != Found::listed && slot.found != Found::by_rules;
}

// Each control goes to the port with the plainest name for it, unless that may also stay tied.
void name_controls(PortMap& map, Hint foreign) {
  const Form& form = *map.form;
  std::multimap<int, std::pair<Pin*, Role>> by_rank;
  for (Pin& pin : map.pins) {
    if (!pin.is_input || !is_free(pin) || pin.hints().has(foreign)) continue;
    const auto slots = form.named_slots(pin, {});
    if (slots.empty() || slots.back()->role == Role::tied) continue;
    for (const Slot* slot : slots) {
      if (is_control(*slot) && slot->is_named_by(pin.meaning()))
        by_rank.emplace(*slot->rank_of(pin.meaning()), std::pair(&pin, slot->role));
    }
  }
  for (const auto& [rank, choice] : by_rank) {
    const auto [pin, role] = choice;
    if (!is_free(*pin) || map.input(role) != nullptr) continue;
    pin->role = role;
    pin->active_low = role != Role::clock && pin->hints().active_low();
    pin->basis = Basis::named;
  }
}

class Lister {
public:
  Lister(const PortMap& named, Hint foreign) : foreign_(foreign) {
    // The width of a result may decide what the inputs can be.
    for (const bool input : {false, true}) {
      for (const Slot& slot : input ? named.form->inputs : named.form->outputs) {
        if (slot.found == Found::listed) slots_.emplace_back(&slot, input);
      }
    }
  }

  // Fills the slots from `next` on. That one takes pins from `from` on.
  void fill(const PortMap& map, std::size_t next, std::size_t from, Sizes known) {
    constexpr std::size_t kMostMaps = 4096;
    if (found.size() >= kMostMaps) return;
    if (next == slots_.size()) return found.push_back(map);
    const auto [slot, input] = slots_[next];
    const auto filled =
        std::ranges::count_if(map.pins, [&, slot = slot, input = input](const Pin& pin) {
          return pin.role == slot->role && pin.is_input == input;
        });
    for (std::size_t i = from; filled < slot->most && i < map.pins.size(); ++i) {
      const Pin& pin = map.pins[i];
      if (pin.is_input != input || !is_free(pin) || pin.hints().has(foreign_) ||
          std::ranges::count(map.form->slots_for(pin, known), slot) == 0)
        continue;
      PortMap more = map;
      more.pins[i].role = slot->role;
      more.pins[i].active_low = slot->fits == one_bit && pin.hints().active_low();
      more.pins[i].basis = slot->is_named_by(pin.meaning()) ? Basis::named : Basis::guessed;
      fill(more, next, i + 1, known);
    }
    if (filled == 0 && slot->needed) return;
    if (const Pin* pin = input ? map.input(slot->role) : map.output(slot->role))
      known.widths.try_emplace(slot->role, pin->width);
    fill(map, next + 1, 0, known);
  }

  std::vector<PortMap> found;

private:
  Hint foreign_;
  std::vector<std::pair<const Slot*, bool>> slots_;
};

bool is_listed(const PortMap& map, const Pin& pin) {
  const Slot* slot = map.form->slot(pin.role, pin.is_input);
  return slot != nullptr && slot->found == Found::listed;
}

// Lowest first: by the names that it heeds, how plain those are, and the bits that it explains.
std::tuple<int, int, int> rank_of(const PortMap& map) {
  int vagueness = 0;
  int bits = 0;
  for (const Pin& pin : map.pins) {
    if (!is_listed(map, pin)) continue;
    const Slot& slot = *map.form->slot(pin.role, pin.is_input);
    vagueness += slot.rank_of(pin.meaning()).value_or(0) +
                 (!pin.is_input && pin.hints().has(Hint::inner) ? 1 : 0);
    bits += slot.needed ? 2 * pin.width : pin.width;
  }
  return {-names_heeded(map), vagueness, -bits};
}

}  // namespace

Word working_level(const Pin& input) {
  if (input.preset) return *input.preset;
  const Name name = input.hints();
  const bool wanted =
      name.has_any(
          {Hint::valid, Hint::enable, Hint::stall, Hint::start, Hint::strobe, Hint::ready}) &&
      !name.has_any({Hint::inject, Hint::error, Hint::reset, Hint::clear, Hint::first, Hint::log});
  if (input.width > 1)
    return wanted && name.meaning(input.width) == Hint::bytes ? Word::ones(input.width) : Word();
  return wanted != name.active_low() ? 1 : 0;
}

PortMap given_map(const dut::ModulePtr& module, const Form& form, const Table& given) {
  PortMap map{.module = module,
              .form = &form,
              .results = module->outputs,
              .given_latency = given.latency,
              .given_protocol = given.protocol,
              .latency = given.latency.value_or(form.longest_latency)};
  for (const auto& [name, width] : module->inputs)
    map.pins.push_back({.name = name, .role = Role::tied, .width = width, .is_input = true});
  for (const auto& [name, width] : module->outputs)
    map.pins.push_back({.name = name, .width = width});
  for (const Pin& pin : given.pins) place_given(map, pin);
  for (Pin& pin : map.pins) {
    const auto preset = std::ranges::find(module->defaults, pin.name, &dut::Tie::port);
    if (preset != module->defaults.end()) pin.preset = preset->value.slice(pin.lowest(), pin.width);
    if (pin.is_input && !pin.given()) pin.value = working_level(pin);
  }
  return map;
}

PortMap named_map(const dut::ModulePtr& module, const Form& form, const Table& given,
                  Hint foreign) {
  if (form.packets && given.latency > form.longest_latency &&
      given.protocol != Protocol::Kind::valid_ready)
    throw Error("the latency of {} is past the limit of {}", module->name, form.longest_latency);
  if (given.gap || given.protocol == Protocol::Kind::stream)
    throw Error("the binding makes {} a stream, which {} is not", module->name, form.name);
  PortMap map = given_map(module, form, given);
  const Pin* done = map.output(Role::valid);
  if (done != nullptr && form.slot(Role::valid, false)->found == Found::following)
    map.set_control(done->label(), Role::valid, done->active_low);
  name_controls(map, foreign);
  name_handshake(map, foreign);
  return map;
}

std::vector<PortMap> maps_of(const PortMap& named, const Sizes& known, Hint foreign) {
  Lister lister(named, foreign);
  lister.fill(named, 0, 0, known);
  std::multimap<std::tuple<int, int, int>, PortMap> ranked;
  for (PortMap& map : lister.found) ranked.emplace(rank_of(map), std::move(map));
  std::vector<PortMap> maps;
  maps.reserve(ranked.size());
  for (auto& [rank, map] : ranked) maps.push_back(std::move(map));
  return maps;
}

bool strains_a_name(const PortMap& map) {
  return std::ranges::any_of(map.pins, [&](const Pin& pin) {
    return is_listed(map, pin) && pin.basis == Basis::guessed &&
           map.form->slot(pin.role, pin.is_input)->rank_of(pin.meaning());
  });
}

void keep_only(std::vector<PortMap>& maps, const std::function<bool(const PortMap&)>& test) {
  if (std::ranges::any_of(maps, test)) std::erase_if(maps, std::not_fn(test));
}

int names_heeded(const PortMap& map) {
  return static_cast<int>(std::ranges::count_if(map.pins, [&](const Pin& pin) {
    return is_listed(map, pin) && pin.basis != Basis::guessed;
  }));
}

}  // namespace eccsim::learn
