#include "cores/crc/discover.hpp"

#include <algorithm>
#include <numeric>

#include "check/rng.hpp"
#include "cores/names.hpp"
#include "support/error.hpp"

namespace eccsim::crc {
namespace {

using PortRole = binding::Role;

constexpr int kLongestLatency = 16;
constexpr int kTrialCycles = 3 * kLongestLatency;

bool names_clear(const Name& name) {
  return name.has("clr *clear init* load ld first sof sop *restart new preset");
}
bool names_data(const Name& name) {
  return name.has("*data* d din dat msg message payload byte bit serial sin") && !name.valid() &&
         !name.enable();
}
bool names_crc(const Name& name) { return name.has("*crc* state lfsr* fcs rem* prev* old c"); }
bool names_size(const Name& name) {
  return name.has(
      "*keep *strb be ben *byteen* *bytes *empty cnt *count len* size num mod mask en *enable "
      "*valid vld");
}

const binding::Port* given_port(const binding::Module& given, const std::string& name) {
  const auto found = std::ranges::find_if(given.ports, [&](const auto& port) {
    return port.name == name && port.role != PortRole::open;
  });
  return found == given.ports.end() ? nullptr : &*found;
}

void apply_given(Wiring& wiring, const binding::Port& given) {
  const dut::Module& module = *wiring.module;
  const auto refuse = [&](const std::string& why) {
    throw Error("{}: {} of {} {}", given.remark, given.name, module.name, why);
  };
  const auto input = std::ranges::find(module.inputs, given.name, &dut::Port::name);
  const auto output = std::ranges::find(module.outputs, given.name, &dut::Port::name);
  const bool is_input = input != module.inputs.end();
  if (!is_input && output == module.outputs.end()) refuse("is no port");
  if (given.bits) refuse("must be bound as a whole");
  const dut::Port& port = is_input ? *input : *output;
  using Pins = std::map<PortRole, dut::Control*>;
  using Words = std::map<PortRole, dut::Port*>;
  const Pins pins = is_input
                        ? Pins{{PortRole::clock, &wiring.clock}, {PortRole::reset, &wiring.reset},
                               {PortRole::valid, &wiring.valid}, {PortRole::enable, &wiring.valid},
                               {PortRole::clear, &wiring.clear}, {PortRole::last, &wiring.last}}
                        : Pins{{PortRole::valid, &wiring.done}};
  const Words words = is_input ? Words{{PortRole::data, &wiring.data},
                                       {PortRole::crc, &wiring.state},
                                       {PortRole::bytes, &wiring.size}}
                               : Words{{PortRole::crc, &wiring.output}};
  if (pins.contains(given.role)) {
    if (port.width != 1)
      refuse(fmt::format("has {} bits, but a {} has one", port.width, name_of(given.role)));
    if (*pins.at(given.role))
      refuse("has the role of " + pins.at(given.role)->name + "; tie one of them");
    *pins.at(given.role) = {port.name, given.active_low};
  } else if (words.contains(given.role)) {
    if (!words.at(given.role)->name.empty())
      refuse("has the role of " + words.at(given.role)->name);
    *words.at(given.role) = port;
  } else if (is_input && given.role == PortRole::tied) {
    if (given.value.bit_width() > port.width)
      refuse(fmt::format("has {} bits, too few for that value", port.width));
    wiring.tie(port.name, given.value);
  } else if (given.role != PortRole::open && (is_input || given.role != PortRole::unchecked)) {
    refuse(fmt::format("cannot be {} in a CRC", name_of(given.role)));
  }
}

class Finder {
public:
  Finder(const Wiring& named, const binding::Module& given) : named_(named), given_(given) {}

  std::vector<Wiring> run() {
    for (const dut::Port& data : data_ports()) {
      for (const dut::Port& output : output_ports()) {
        Wiring wiring = named_;
        wiring.data = data;
        wiring.output = output;
        add_sizes(wiring);
      }
    }
    return std::move(found_);
  }

private:
  [[nodiscard]] dut::Ports open_inputs(const Wiring& wiring) const {
    dut::Ports ports = wiring.module->inputs;
    std::erase_if(ports, [&](const dut::Port& port) {
      return wiring.has_role(port.name) || given_port(given_, port.name) != nullptr;
    });
    return ports;
  }

  template <class Test>
  static void prefer(dut::Ports& ports, Test test) {
    if (std::ranges::any_of(ports, test)) std::erase_if(ports, std::not_fn(test));
  }

  [[nodiscard]] dut::Ports data_ports() const {
    dut::Ports ports = named_.data.name.empty() ? open_inputs(named_) : dut::Ports{named_.data};
    prefer(ports, [](const dut::Port& port) { return names_data(Name(port.name)); });
    std::ranges::stable_sort(ports, std::greater(), &dut::Port::width);
    if (!ports.empty() && ports[0].width > kWidestData)
      throw Error("{} has {} bits, past the limit of {} a clock", ports[0].name, ports[0].width,
                  kWidestData);
    return ports;
  }

  [[nodiscard]] dut::Ports output_ports() const {
    dut::Ports ports = named_.module->outputs;
    std::erase_if(ports, [&](const dut::Port& port) {
      return named_.output.name.empty() ? given_port(given_, port.name) != nullptr
                                        : port != named_.output;
    });
    prefer(ports, [](const dut::Port& port) { return port.width > 1; });
    prefer(ports, [](const dut::Port& port) { return port.width <= 64; });
    if (!ports.empty() && ports[0].width > 64)
      throw Error("{} has {} bits, past the limit of 64 for a CRC", ports[0].name, ports[0].width);
    std::ranges::stable_sort(ports, {}, [](const dut::Port& port) {
      return Name(port.name).has("next nxt reg raw state d");
    });
    return ports;
  }

  // Only the value for a whole word is tried here.
  void add_sizes(const Wiring& wiring) {
    const int lanes = wiring.data.width % 8 == 0 ? wiring.lanes() : 0;
    dut::Ports ports = wiring.size.width > 0 ? dut::Ports{wiring.size} : open_inputs(wiring);
    std::erase_if(ports, [&](const dut::Port& port) {
      const bool counts =
          port.width >= static_cast<int>(std::bit_width(lanes - 1U)) && port.width <= 8;
      return lanes < 2 || (port.width != lanes && !counts) ||
             (port.width == 1 && port != wiring.size && !names_size(Name(port.name)));
    });
    if (ports.empty() && wiring.size.width > 0)
      throw Error("{} cannot count the bytes of {}", wiring.size.name, wiring.data.name);
    prefer(ports, [](const dut::Port& port) { return names_size(Name(port.name)); });
    for (const dut::Port& port : ports) {
      for (const Sizing sizing :
           {Sizing::low_lanes, Sizing::count, Sizing::count_less_one, Sizing::empty}) {
        Wiring sized = wiring;
        sized.size = port;
        sized.sizing = sizing;
        if (sizing != Sizing::low_lanes || port.width == lanes) add_forms(sized);
      }
    }
    if (wiring.size.width == 0 && (ports.empty() || !names_size(Name(ports[0].name))))
      add_forms(wiring);
  }

  void add_forms(const Wiring& wiring) {
    if (!wiring.is_step() && add_accumulator(wiring)) return;
    dut::Ports ports = wiring.is_step() ? dut::Ports{wiring.state} : open_inputs(wiring);
    std::erase_if(ports, [&](const dut::Port& port) { return port.width != wiring.output.width; });
    prefer(ports, [](const dut::Port& port) { return names_crc(Name(port.name)); });
    for (const dut::Port& port : ports) {
      Wiring step = wiring;
      step.state = port;
      if (const auto span = reach(step)) add(step, span->first);
    }
  }

  void add(Wiring wiring, int latency) {
    wiring.latency = given_.latency.value_or(latency);
    found_.push_back(std::move(wiring));
  }

  // Words with no start, and a last one at `at`.
  static Script trial(const Wiring& wiring, std::uint64_t salt, int at) {
    Rng rng(21, 0);
    Script script(kTrialCycles);
    for (Cycle& cycle : script) cycle.data = rng.word(wiring.data.width);
    if (salt != 0) script[0].data ^= 1 | rng.word(wiring.data.width);
    script[at].last = true;
    return script;
  }

  // The first and the last cycle at which the output shows a difference in the first word.
  static std::optional<std::pair<int, int>> reach(Wiring wiring, int last_at = 0) {
    wiring.latency = 0;
    Script lead(kRestEdges + 1, {.valid = false});
    std::vector<Script> scripts(2, lead);
    for (std::uint64_t salt = 0; salt < 2; ++salt) {
      for (const Cycle& cycle : trial(wiring, salt, last_at)) scripts[salt].push_back(cycle);
    }
    const auto results = wiring.play(scripts);
    std::optional<std::pair<int, int>> span;
    for (int i = 0; i < kTrialCycles; ++i) {
      if (results[0][lead.size() + i] != results[1][lead.size() + i])
        span = {span ? span->first : i, i};
    }
    return span && (last_at > 0 || span->first <= kLongestLatency) ? span : std::nullopt;
  }

  static bool remembers(const Wiring& wiring) {
    const auto span = reach(wiring, 2 * kLongestLatency);
    return span && span->second >= 2 * kLongestLatency;
  }

  // Tries each clock, and the levels that are nearest to what the names suggest.
  bool add_accumulator(const Wiring& wiring) {
    constexpr std::size_t kMostPins = 6;
    dut::Ports open = open_inputs(wiring);
    std::erase_if(open, [](const dut::Port& port) { return port.width > 1; });
    for (const dut::Port& clock : wiring.clock ? dut::Ports{{wiring.clock.name}} : open) {
      dut::Ports pins = open;
      std::erase(pins, clock);
      for (const dut::Control* pin : {&wiring.reset, &wiring.clear, &wiring.valid}) {
        if (*pin && given_port(given_, pin->name) == nullptr) pins.push_back({pin->name});
      }
      std::vector<std::uint64_t> choices(bit(static_cast<int>(std::min(pins.size(), kMostPins))));
      std::iota(choices.begin(), choices.end(), 0);
      std::ranges::stable_sort(choices, {},
                               [](std::uint64_t choice) { return std::popcount(choice); });
      for (const std::uint64_t choice : choices) {
        Wiring other = wiring;
        if (!other.clock) other.clock = {clock.name};
        for (const int i : positions_of(choice)) toggle(other, pins[i].name);
        const auto span = remembers(other) ? reach(other) : std::nullopt;
        if (!span) continue;
        other.latency = span->first;
        name_pins(other);
        add(other, span->first);
        return true;
      }
    }
    return false;
  }

  static bool level_of(const Wiring& wiring, const std::string& name) {
    const auto tie = std::ranges::find(wiring.ties, name, &dut::Tie::port);
    return tie != wiring.ties.end() && tie->value.any();
  }

  static void toggle(Wiring& wiring, const std::string& name) {
    for (dut::Control* pin : {&wiring.reset, &wiring.clear, &wiring.valid}) {
      if (pin->name == name) pin->active_low = !pin->active_low;
    }
    if (!wiring.has_role(name)) wiring.tie(name, level_of(wiring, name) ? 0 : 1);
  }

  // By what the other level of each does: it pauses, or it forgets the message so far.
  void name_pins(Wiring& wiring) const {
    for (const dut::Port& port : open_inputs(wiring)) {
      if (port.width > 1) continue;
      Wiring tried = wiring;
      if (wiring.clear) tried.tie(wiring.clear.name, wiring.clear.level(false) ? 1 : 0);
      tried.clear = {port.name, level_of(wiring, port.name)};
      const Word ones = Word::ones(wiring.data.width);
      const auto with = [&](const Word& before, std::optional<Word> during) {
        Script script(wiring.latency + 1);
        script[0].data = before;
        if (during)
          script.insert(script.end(), wiring.latency + 1, {.data = *during, .clear = true});
        script.push_back({.data = 1, .last = true});
        return script;
      };
      const auto crcs = tried.crcs({with(1, {}), with(1, ones), with(0, ones), with(1, 0)});
      const bool forgets = crcs[1] == crcs[2];
      if (!forgets && crcs[0] == crcs[1] && !wiring.valid)
        wiring.valid = {port.name, !tried.clear.active_low};
      if (forgets && crcs[1] == crcs[3] && !wiring.reset) {
        wiring.reset = tried.clear;
      } else if (forgets && !wiring.clear) {
        wiring.clear = tried.clear;
      }
    }
  }

  const Wiring& named_;
  const binding::Module& given_;
  std::vector<Wiring> found_;
};

}  // namespace

Wiring named_wiring(const dut::ModulePtr& module, const binding::Module& given) {
  Wiring wiring{.module = module, .data = {"", 0}};
  for (const binding::Port& port : given.ports) apply_given(wiring, port);
  if (given.latency > kLongestLatency)
    throw Error("the latency of {} is past the limit of {}", module->name, kLongestLatency);
  const auto name_pin = [&](dut::Control& pin, const auto& test) {
    for (const dut::Port& port : module->inputs) {
      const Name name(port.name);
      if (!pin && port.width == 1 && !wiring.has_role(port.name) &&
          given_port(given, port.name) == nullptr && test(name))
        pin = {port.name, name.active_low() && &pin != &wiring.clock};
    }
  };
  name_pin(wiring.clock, [](const Name& name) { return name.clock(); });
  name_pin(wiring.reset, [](const Name& name) { return name.reset() && !names_clear(name); });
  name_pin(wiring.last, [](const Name& name) { return name.has("*last eop eof *endofpacket"); });
  name_pin(wiring.valid, [](const Name& name) {
    return name.valid() && !name.has("start") && !names_clear(name);
  });
  name_pin(wiring.valid, [](const Name& name) { return name.enable() && !names_clear(name); });
  name_pin(wiring.clear, names_clear);
  name_pin(wiring.clear,
           [&](const Name& name) { return name.reset() || (wiring.valid && name.has("start")); });
  for (const dut::Port& port : module->inputs) {
    const Name name(port.name);
    if (port.width == 1 && !wiring.has_role(port.name) && given_port(given, port.name) == nullptr)
      wiring.tie(
          port.name,
          (name.valid() || name.enable() || name.has("*ready rdy")) != name.active_low() ? 1 : 0);
  }
  return wiring;
}

std::vector<Wiring> find_wirings(const Wiring& named, const binding::Module& given) {
  return Finder(named, given).run();
}

}  // namespace eccsim::crc
