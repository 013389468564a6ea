#include "learn/port_map.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "support/text.hpp"

namespace eccsim::learn {
namespace {

const Pin* first_with(const std::vector<Pin>& pins, Role role, bool input) {
  const auto found = std::ranges::find_if(
      pins, [&](const Pin& pin) { return pin.role == role && pin.is_input == input; });
  return found == pins.end() ? nullptr : &*found;
}

int offset_in(const dut::Ports& ports, const Pin& pin) {
  const auto port = std::ranges::find(ports, pin.name, &dut::Port::name);
  return dut::width_of({ports.begin(), port}) + pin.lowest();
}

}  // namespace

dut::Control control_of(const Pin* pin) {
  return pin == nullptr ? dut::Control() : dut::Control{pin->name, pin->active_low};
}

const Pin* PortMap::input(Role role) const { return first_with(pins, role, true); }
const Pin* PortMap::output(Role role) const { return first_with(pins, role, false); }

const Pin& PortMap::pin(const std::string& label) const {
  return pins.at(std::ranges::find(pins, label, &Pin::label) - pins.begin());
}

Pin& PortMap::pin(const std::string& label) {
  return pins.at(std::ranges::find(pins, label, &Pin::label) - pins.begin());
}

std::vector<Pin> PortMap::inputs() const {
  return {pins.begin(), std::ranges::find(pins, false, &Pin::is_input)};
}

std::vector<Pin> PortMap::outputs() const {
  std::vector<Pin> all(std::ranges::find(pins, false, &Pin::is_input), pins.end());
  std::erase_if(all, [&](const Pin& each) {
    return handshake() && (each.role == Role::ready || (each.role == Role::valid && form->packets));
  });
  return all;
}

int PortMap::word_width() const {
  if (premix) return static_cast<int>(premix->rows.size());
  int width = 0;
  for (const std::string& label : word) width += pin(label).width;
  return width;
}

int PortMap::offset_of(const Pin& output) const { return offset_in(results, output); }

Word PortMap::mask_of(const Pin& output) const {
  const bool shown = std::ranges::count(results, output.name, &dut::Port::name) != 0;
  return shown ? Word::ones(output.width) << offset_of(output) : Word();
}

void PortMap::replace(const std::string& label, const std::vector<Pin>& parts) {
  const auto at = pins.erase(pins.begin() + (&pin(label) - pins.data()));
  pins.insert(at, parts.begin(), parts.end());
}

void PortMap::set_control(const std::string& label, Role role, bool active_low) {
  Pin& control = pin(label);
  control.role = role;
  control.active_low = active_low;
  std::erase(results, dut::Port{control.name});
}

dut::Interface PortMap::interface() const {
  dut::Interface wired{.module = module->name,
                       .outputs = results,
                       .controls = {.clock = control_of(input(Role::clock)),
                                    .reset = control_of(input(Role::reset)),
                                    .start = control_of(input(Role::valid)),
                                    .enable = control_of(input(Role::enable)),
                                    .done = control_of(output(Role::valid))}};
  if (kind == Protocol::Kind::valid_ready) {
    wired.controls.in_ready = control_of(output(Role::ready));
    wired.controls.out_ready = control_of(input(Role::ready));
  }
  dut::AffineMap placing;
  bool sliced = false;
  for (const std::string& label : word) {
    const Pin& part = pin(label);
    if (std::ranges::count(wired.inputs, part.name, &dut::Port::name) == 0)
      wired.inputs.push_back(*std::ranges::find(module->inputs, part.name, &dut::Port::name));
    for (int i = 0; i < part.width; ++i)
      placing.rows.push_back(Word::unit(offset_in(wired.inputs, part) + i));
    sliced = sliced || part.bits;
  }
  std::map<std::string, Word> ties;
  for (const Pin& each : inputs()) {
    if (each.role != Role::tied) continue;
    if (std::ranges::count(wired.inputs, each.name, &dut::Port::name) != 0) {
      placing.offset |= each.value << offset_in(wired.inputs, each);
    } else {
      ties[each.name] |= each.value << each.lowest();
    }
  }
  for (const auto& [port, value] : ties) wired.ties.push_back({port, value});
  if (premix) {
    wired.feed = {.offset = placing(premix->offset)};
    for (const Word& row : premix->rows) wired.feed->rows.push_back(placing(row) ^ placing.offset);
  } else if (sliced) {
    wired.feed = placing;
  }
  return wired;
}

Protocol PortMap::protocol() const {
  Protocol rules = Protocol::pipeline(latency);
  if (kind == Protocol::Kind::start_done) rules = Protocol::start_done(0, longest_wait, false);
  if (kind == Protocol::Kind::valid_ready) rules = Protocol::valid_ready(latency, longest_wait);
  rules.announced = output(Role::valid) != nullptr;
  rules.result_waits = result_waits;
  rules.packets = form->packets;
  return rules;
}

std::string PortMap::protocol_text() const {
  const Protocol rules = protocol();
  if (rules.kind == Protocol::Kind::pipeline) return fmt::format("latency {}", latency);
  if (rules.kind != Protocol::Kind::valid_ready) return std::string(name_of(rules.kind));
  return fmt::format("{}, latency {}", name_of(rules.kind), latency);
}

std::vector<std::string> PortMap::tied_controls(const PortMap* other) const {
  constexpr std::array kControls = {Hint::reset, Hint::clear,        Hint::first, Hint::last,
                                    Hint::start, Hint::clock_enable, Hint::valid, Hint::ready};
  std::vector<std::string> tied;
  for (const Pin& each : input(Role::clock) != nullptr ? inputs() : std::vector<Pin>()) {
    const auto drives = [&](const Pin& twin) {
      return twin.name == each.name && twin.role != Role::tied;
    };
    if (other != nullptr && std::ranges::any_of(other->pins, drives)) continue;
    if (each.role == Role::tied && !each.given() && each.value != each.preset &&
        std::ranges::count(kControls, each.meaning()) > 0)
      tied.push_back(fmt::format("{} of {} at any value but {}", each.label(), module->name,
                                 each.role_text()));
  }
  return tied;
}

Table PortMap::table() const {
  const Protocol rules = protocol();
  const bool states_latency = !handshake() || !rules.announced;
  Table bound{module->name, states_latency ? std::optional(latency) : std::nullopt, pins,
              rules.kind};
  for (Pin& each : bound.pins)
    each.remark = (each.is_input ? "input, " : "output, ") + counted(each.width, "bit");
  return bound;
}

std::string PortMap::roles_text() const {
  std::vector<std::string> words;
  for (const Pin& each : pins) {
    if (words.size() == inputs().size()) words.emplace_back("->");
    std::vector<std::string> details;
    for (const auto& [key, detail] : each.details)
      details.push_back(fmt::format("{} {}", key, detail));
    words.push_back(each.label() + '=' + each.role_text() +
                    (details.empty() ? "" : fmt::format("({})", fmt::join(details, "; "))));
  }
  return fmt::format("{}", fmt::join(words, " "));
}

}  // namespace eccsim::learn
