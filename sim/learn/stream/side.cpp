#include "learn/stream/side.hpp"

#include <algorithm>

#include "dut/followers.hpp"
#include "learn/stream/stimulus.hpp"

namespace eccsim::stream {
namespace {

int pin_offset(const dut::Ports& ports, const Pin& pin) {
  const auto port = std::ranges::find(ports, pin.name, &dut::Port::name);
  return dut::width_of({ports.begin(), port}) + pin.lowest();
}

void add_port(const dut::Ports& all, const Pin& pin, dut::Ports& ports) {
  if (std::ranges::count(ports, pin.name, &dut::Port::name) == 0)
    ports.push_back(*std::ranges::find(all, pin.name, &dut::Port::name));
}

bool is_status(Role role) {
  return role == Role::uncorrectable || role == Role::error || role == Role::corrected ||
         role == Role::count;
}

// The data or the mask, the other tracks, and then the status.
std::vector<Pin> result_pins(const Side& side) {
  std::multimap<int, Pin> ranked;
  for (const Pin& pin : side.map.pins) {
    if (pin.is_input) continue;
    if (is_status(pin.role)) ranked.emplace(3, pin);
    if (pin.role == Role::data || pin.role == Role::codeword) {
      ranked.emplace(0, pin);
    } else if (Output{pin.role}.is_track()) {
      ranked.emplace(pin.role == Role::mask && pin.width == side.data_in().width ? 1 : 2, pin);
    }
  }
  std::vector<Pin> pins;
  for (const auto& [rank, pin] : ranked) pins.push_back(pin);
  return pins;
}

std::vector<Pin> input_tracks(const Side& side) {
  std::vector<Pin> pins = {side.data_in()};
  const Pin* erasure = side.map.input(Role::erasure);
  if (erasure != nullptr && erasure->width == side.in.lanes) pins.push_back(*erasure);
  return pins;
}

Word tied_value(const Side& side, const Pin& pin) {
  if (pin.role == Role::erasure) return pin.active_low ? Word::ones(pin.width) : Word();
  if (pin.role != Role::length) return pin.value;
  // While the symbols are not known, a beat stands for one.
  const int symbols = pin.allows("of", "word") ? side.in.symbols : side.in.data_symbols;
  const int count = side.symbol_bits == 1 ? symbols / side.in.lanes : symbols;
  return Word(count - (pin.allows("less", "0") ? 0 : 1)).slice(0, pin.width);
}

void add_marks(const Side& side, bool input, const dut::Ports& ports, Link& link) {
  for (const Pin& pin : side.map.pins) {
    const auto mark = mark_of(pin.role);
    if (pin.is_input != input || (!mark && pin.role != Role::done)) continue;
    if (mark) link.marks.push_back({*mark, pin_offset(ports, pin)});
    if (pin.active_low) link.idle.flip(pin_offset(ports, pin));
  }
}

void add_track(const Pin& pin, const dut::Ports& ports, Link& link, dut::Ports& frame) {
  const int bits = pin.width / link.packing.lanes;
  link.tracks.push_back({pin_offset(ports, pin), bits, width_of(frame)});
  frame.push_back({pin.label(), bits * link.packing.symbols});
  if (pin.active_low) link.idle |= Word::ones(pin.width) << pin_offset(ports, pin);
}

}  // namespace

std::optional<Mark> mark_of(Role role) {
  switch (role) {
    case Role::first: return Mark::first;
    case Role::last: return Mark::last;
    case Role::last_data: return Mark::last_data;
    case Role::first_check: return Mark::first_check;
    case Role::is_data: return Mark::is_data;
    default: return {};
  }
}

Output output_of(const Pin& pin, int lanes) {
  Output output{pin.role, pin.width, pin.active_low};
  if (output.is_track()) output.width /= lanes;
  if (pin.details.contains("counts"))
    output.counted = static_cast<Counted>(std::ranges::find(kCountNames, pin.details.at("counts")) -
                                          kCountNames.begin());
  if (pin.details.contains("failed")) output.on_failure = pin.numbers("failed")[0];
  return output;
}

StatusPin moment_of(const Pin& pin) {
  StatusPin status{.width = pin.width};
  if (!pin.allows("when", "last"))
    status.when =
        pin.allows("when", "first") ? StatusPin::When::first_beat : StatusPin::When::strobe;
  if (status.when == StatusPin::When::last_beat && pin.details.contains("delay"))
    status.delay = static_cast<int>(pin.numbers("delay")[0]);
  return status;
}

const Pin& Side::data_in() const { return *map.input(decodes ? Role::codeword : Role::data); }

bool Side::is_told_the_end() const {
  return std::ranges::any_of(
      std::array{Role::last, Role::last_data, Role::first_check, Role::is_data, Role::length},
      [this](Role role) { return has_input(role); });
}

std::vector<Pin> Side::followers() const {
  std::vector<Pin> pins = map.inputs();
  std::erase_if(pins, [this](const Pin& pin) {
    return (pin.role != Role::clock && pin.role != Role::reset) ||
           map.input(pin.role)->name == pin.name;
  });
  return pins;
}

dut::ModulePtr Side::module() const {
  std::vector<dut::Follower> pairs;
  for (const Pin& pin : followers()) {
    const Pin& leader = *map.input(pin.role);
    pairs.push_back({pin.name, leader.name, pin.active_low != leader.active_low});
  }
  return dut::with_followers(map.module, pairs);
}

dut::Interface Side::interface() const {
  dut::Interface wired{.module = name(),
                       .controls = {.clock = control_of(map.input(Role::clock)),
                                    .reset = control_of(map.input(Role::reset)),
                                    .start = control_of(map.input(Role::valid)),
                                    .enable = control_of(map.input(Role::enable)),
                                    .done = control_of(map.output(Role::valid)),
                                    .in_ready = control_of(map.output(Role::ready)),
                                    .out_ready = control_of(map.input(Role::ready))}};
  for (const Pin& pin : input_tracks(*this)) add_port(map.module->inputs, pin, wired.inputs);
  for (const Pin& pin : result_pins(*this)) add_port(map.module->outputs, pin, wired.outputs);
  std::map<std::string, Word> ties;
  for (const Pin& pin : map.pins) {
    if (mark_of(pin.role) || pin.role == Role::done)
      add_port(pin.is_input ? map.module->inputs : map.module->outputs, pin,
               pin.is_input ? wired.inputs : wired.outputs);
    if (pin.is_input && !wired.controls.has(pin.name) &&
        std::ranges::count(wired.inputs, pin.name, &dut::Port::name) == 0)
      ties[pin.name] |= tied_value(*this, pin) << pin.lowest();
  }
  for (const auto& [port, value] : ties) wired.ties.push_back({port, value});
  return wired;
}

Format Side::format() const {
  const dut::Interface wired = interface();
  Format format{.in = {in}, .out = {out}, .timing = timing, .continuous = is_continuous()};
  for (const Pin& pin : input_tracks(*this))
    add_track(pin, wired.inputs, format.in, format.frame_inputs);
  add_marks(*this, true, wired.inputs, format.in);
  add_marks(*this, false, wired.outputs, format.out);
  for (const Pin& pin : result_pins(*this)) {
    if (!is_status(pin.role)) {
      add_track(pin, wired.outputs, format.out, format.frame_outputs);
      continue;
    }
    StatusPin& status = format.status.emplace_back(moment_of(pin));
    status.pin = pin_offset(wired.outputs, pin);
    status.lowest = width_of(format.frame_outputs);
    format.frame_outputs.push_back({pin.label(), pin.width});
  }
  if (const Pin* strobe = map.output(Role::done))
    format.strobe = pin_offset(wired.outputs, *strobe);
  return format;
}

std::vector<Output> Side::outputs() const {
  std::vector<Output> all;
  for (const Pin& pin : result_pins(*this)) all.push_back(output_of(pin, out.lanes));
  return all;
}

Side Side::with_beats(int beats) const {
  Side side = *this;
  const int width = data_in().width;
  side.symbol_bits = 1;
  side.in = side.out = {beats * width, beats * width, width};
  return side;
}

Core core_of(const Side& side, const ContractPtr& contract) {
  const auto format = std::make_shared<const Format>(side.format());
  Core core{.name = side.core_name(),
            .interface = side.interface(),
            .protocol = {Protocol::Kind::stream, side.latency, side.span, !side.learns_gap()},
            .module = side.module(),
            .reference = {},
            .sample = {},
            .idle = format->in.idle,
            .format = format};
  if (!side.decodes) {
    core.reference = each_frame(
        [contract](Frame& frame) { frame.expected = contract->codeword_of(frame.input); });
    core.sample = [contract](Frame& frame, Rng& rng) { frame.input = payload(*contract, rng); };
    core.diagnose = [contract, format](const Frame& frame, bool told) {
      return contract->diagnose_encoder(frame, *format, told);
    };
    core.read = [](const Word& /*data*/, const Word& result) { return Received{true, result}; };
    return core;
  }
  const std::vector<Output> outputs = side.outputs();
  const int symbols = side.out.symbols;
  core.role = eccsim::Role::decoder;
  core.reference = each_frame([=](Frame& frame) { contract->expect(frame, outputs, symbols); });
  core.sample = [stimulus = std::make_shared<const Stimulus>(contract),
                 erases = format->in.tracks.size() > 1](Frame& frame, Rng& rng) {
    stimulus->send(frame, stimulus->typical(rng, erases), rng);
  };
  core.diagnose = [=](const Frame& frame, bool told) {
    return contract->diagnose(frame, *format, outputs, told);
  };
  core.read = [=](const Word& input, const Word& result) {
    return contract->read(input, result, outputs, symbols);
  };
  return core;
}

}  // namespace eccsim::stream
