// The addresses give the ports. Each other pin goes to the port whose address has the same affix,
// and gets its role from the rest of its name. Levels, what an `ack` means, and a few inputs with
// no telling name are left to try.
#include "learn/memory/ports.hpp"

#include <algorithm>
#include <utility>

#include "dut/followers.hpp"
#include "learn/search.hpp"
#include "learn/verdict.hpp"
#include "support/text.hpp"

namespace eccsim::memory {
namespace {

using learn::any_width;
using learn::Basis;
using learn::Hint;
using learn::PortMap;

const learn::Form& memory_form() {
  static const learn::Form kForm = [] {
    const std::vector<learn::Detail> port = {{"port"}};
    const std::vector<learn::Detail> as = {
        {"as", {"select", "write", "address", "read_address", "data", "mask"}}};
    learn::Form form{
        .name = "a memory",
        .inputs = {{Role::clock}, {Role::reset}, {Role::enable}, {Role::tied, any_width}},
        .outputs = {{Role::unchecked, any_width}}};
    for (const Role role : {Role::valid, Role::write, Role::read})
      form.inputs.push_back({.role = role, .details = port});
    for (const Role role : {Role::address, Role::data, Role::bytes, Role::inject})
      form.inputs.push_back({.role = role, .fits = any_width, .details = port});
    for (const Role role : {Role::valid, Role::ready})
      form.outputs.push_back({.role = role, .details = port});
    for (const Role role : {Role::data, Role::corrected, Role::error, Role::uncorrectable})
      form.outputs.push_back({.role = role, .fits = any_width, .details = port});
    for (auto* slots : {&form.inputs, &form.outputs})
      slots->push_back({.role = Role::array, .fits = any_width, .details = as});
    return form;
  }();
  return kForm;
}

bool says(const std::string& name, std::string_view words) {
  const learn::Name parsed(name);
  const auto wanted = split(words, ' ');
  const auto parts = split(lowercase(name), '_');
  return std::ranges::find_first_of(parsed.words(), wanted) != parsed.words().end() ||
         std::ranges::find_first_of(parts, wanted) != parts.end();
}

bool contains(const std::string& name, std::string_view pieces) {
  return mentions_any(lowercase(name), pieces);
}

bool is_address(const std::string& name) {
  const auto of_macros = split("a aa ab a0 a1 ra wa", ' ');
  return (contains(name, "addr adr") && !contains(name, "err scrub inj")) ||
         std::ranges::count(of_macros, lowercase(name)) > 0;
}
bool says_write(const std::string& name) {
  return says(name, "we wen web wr wren write wre wea rnw nwe gwen wmode") ||
         contains(name, "write") || (says(name, "w") && says(name, "en valid req")) ||
         (says(name, "rw") && !says(name, "en"));
}
bool says_read(const std::string& name) {
  return says(name, "re ren reb rd rden read") || (says(name, "r") && says(name, "en valid req"));
}
bool of_writes(const std::string& name) {
  return says_write(name) || says(name, "w waddr wadr wraddr wclk wdata wready wmask wstrb") ||
         lowercase(name).starts_with("wr");
}
bool of_reads(const std::string& name) {
  return says_read(name) || says(name, "r raddr radr rdaddr rclk rdata rvalid rready") ||
         lowercase(name).starts_with("rd");
}

// What sets two names apart: "a" and "b" for addra and addrb.
std::array<std::string, 2> affixes_of(std::string a, std::string b) {
  while (!a.empty() && !b.empty() && a.back() == b.back()) a.pop_back(), b.pop_back();
  const auto same = std::ranges::mismatch(a, b).in1 - a.begin();
  return {a.substr(same), b.substr(same)};
}

class Namer {
public:
  explicit Namer(PortMap map) : map_(std::move(map)) {}

  std::optional<PortMap> run() {
    for (const Pin& pin : map_.inputs()) {
      if (pin.given() ? pin.role == Role::address : is_address(pin.name))
        addresses_.push_back(pin.name);
    }
    if (addresses_.empty() || addresses_.size() > 2) return {};
    is_simple_dual_ =
        addresses_.size() == 2 && of_writes(addresses_[0]) != of_writes(addresses_[1]);
    if (is_simple_dual_ && !of_writes(addresses_[0])) std::swap(addresses_[0], addresses_[1]);
    if (addresses_.size() == 2) affixes_ = affixes_of(addresses_[0], addresses_[1]);
    name_array();
    width_ = data_width();
    for (Pin& pin : map_.pins) {
      if (is_free(pin)) (pin.is_input ? name_input(pin) : name_output(pin));
    }
    drop_spare_data();
    for (Pin& pin : map_.pins) number(pin);
    if (map_.input(Role::clock) == nullptr || map_.input(Role::data) == nullptr ||
        map_.output(Role::data) == nullptr)
      return {};
    return map_;
  }

private:
  static bool is_free(const Pin& pin) {
    return !pin.given() && (pin.role == Role::tied || pin.role == Role::open);
  }

  static void give(Pin& pin, Role role, bool active_low = false) {
    pin.role = role;
    pin.active_low = active_low;
    pin.basis = Basis::named;
  }

  // The port that its affix gives, and its name without that.
  [[nodiscard]] std::pair<std::optional<int>, std::string> split_affix(
      const std::string& name) const {
    if (addresses_.size() == 1) {
      // Half of a dual port keeps its letter: addra, clka, wea.
      const bool has_letter = lowercase(addresses_[0]) == "addra" && lowercase(name).ends_with('a');
      return {0, has_letter ? name.substr(0, name.size() - 1) : name};
    }
    if (is_simple_dual_) {
      if (of_writes(name) == of_reads(name)) return {std::nullopt, name};
      return {of_writes(name) ? 0 : 1, name};
    }
    std::pair<std::optional<int>, std::string> found = {std::nullopt, name};
    for (int port = 0; port < 2; ++port) {
      const std::string& affix = affixes_.at(port);
      for (auto at = name.find(affix); !affix.empty() && at != std::string::npos;
           at = name.find(affix, at + 1)) {
        const std::size_t end = at + affix.size();
        const std::string twin = name.substr(0, at) + affixes_.at(1 - port) + name.substr(end);
        const bool ends_word = end == name.size() || name[end] == '_';
        const bool is_word = ends_word && (at == 0 || name[at - 1] == '_');
        const std::string rest = name.substr(0, at) + '_' + name.substr(end);
        if (is_word || std::ranges::count(map_.pins, twin, &Pin::name) > 0) return {port, rest};
        if (end == name.size() && addresses_[port].ends_with(affix)) found = {port, rest};
      }
    }
    return found;
  }

  static void give_as(Pin& pin, const char* as) {
    give(pin, Role::array, pin.width == 1 && pin.hints().active_low());
    pin.details["as"] = as;
  }

  static void name_array_control(Pin& pin) {
    if (pin.width > 1) {
      give_as(pin, "mask");
    } else if (says_write(pin.name) || says_read(pin.name) ||
               says(pin.name, "en ce cs req cen csb")) {
      give_as(pin, says_write(pin.name) ? "write" : "select");
    }
  }

  // An address that goes out, with words that go out and come back, is that of an array.
  void name_array() {
    std::vector<Pin*> addresses;
    for (Pin& pin : map_.pins) {
      if (!pin.is_input && is_free(pin) && is_address(pin.name) &&
          !pin.hints().has_any({Hint::error, Hint::log, Hint::corrected, Hint::uncorrectable}))
        addresses.push_back(&pin);
    }
    if (addresses.empty()) return;
    const std::string prefix =
        lowercase(addresses[0]->name.substr(0, addresses[0]->name.find('_', 2)));
    const auto is_its = [&](const Pin& pin) {
      return is_free(pin) &&
             (lowercase(pin.name).starts_with(prefix) || says(pin.name, "mem ram sram bank tcdm"));
    };
    std::array<Pin*, 2> words = {};
    for (Pin& pin : map_.pins) {
      Pin*& widest = words.at(pin.is_input ? 1 : 0);
      if (is_its(pin) && !is_address(pin.name) && !contains(pin.name, "mask") &&
          (widest == nullptr || pin.width > widest->width))
        widest = &pin;
    }
    if (words[0] == nullptr || words[1] == nullptr || words[0]->width != words[1]->width ||
        words[0]->width < 2)
      return;
    for (Pin* pin : words) give_as(*pin, "data");
    for (Pin* pin : addresses)
      give_as(*pin, addresses.size() > 1 && !of_writes(pin->name) ? "read_address" : "address");
    for (Pin& pin : map_.pins) {
      if (!pin.is_input && is_its(pin)) name_array_control(pin);
    }
  }

  // The widest that goes both in and out.
  [[nodiscard]] int data_width() const {
    if (const Pin* given = map_.input(Role::data)) return given->width;
    int width = 0;
    for (const Pin& in : map_.inputs()) {
      if (!is_free(in) || is_address(in.name) || in.hints().has(Hint::inject)) continue;
      for (const Pin& out : map_.outputs()) {
        if (is_free(out) && out.width == in.width && !is_address(out.name))
          width = std::max(width, in.width);
      }
    }
    return width;
  }

  void name_input(Pin& pin) const {
    const std::string name = split_affix(pin.name).second;
    const learn::Name hints(name);
    const Hint meaning = hints.meaning(pin.width);
    const bool low = hints.active_low() || says(name, "web csb ceb reb csn");
    if (std::ranges::count(addresses_, pin.name) > 0) return give(pin, Role::address);
    if (hints.has(Hint::inject) || hints.has(Hint::error) || says(name, "flip")) {
      if (pin.width >= width_ && pin.width > 1) give(pin, Role::inject);
    } else if (pin.width > 1) {
      const bool is_mask = meaning == Hint::bytes || meaning == Hint::mask ||
                           says(name, "sel wem bwe bwen bweb byteena") || says_write(name) ||
                           contains(name, "mask strb");
      const bool is_data = pin.width == width_ && (contains(name, "data dat din") || !is_mask);
      if (is_data || (is_mask && width_ % pin.width == 0))
        give(pin, is_data ? Role::data : Role::bytes, !is_data && hints.has(Hint::low));
    } else if (contains(name, "scrub")) {
      if (hints.has(Hint::enable)) give(pin, Role::enable, low);
    } else if (meaning == Hint::clock) {
      give(pin, Role::clock);
    } else if (meaning == Hint::reset || says(name, "aclr sclr")) {
      give(pin, Role::reset, low);
    } else if (says(name, "regce oce oe")) {  // of the output
      pin.preset = pin.value = low ? 0 : 1;
    } else if (meaning != Hint::ready) {
      name_request(pin, name, meaning, low);
    }
  }

  static void name_request(Pin& pin, const std::string& name, Hint meaning, bool low) {
    if (contains(replace_all(name, "_", ""), "chipsel chipen")) return give(pin, Role::valid, low);
    if (meaning == Hint::mode && !says(name, "wmode")) return;
    if (says_write(name)) return give(pin, Role::write, low);
    if (says_read(name)) return give(pin, Role::read, low);
    if (says(name, "en ena enable ce cen ceb cs csb csn req valid v stb cyc me"))
      give(pin, Role::valid, low);
  }

  void name_output(Pin& pin) const {
    const std::string name = split_affix(pin.name).second;
    const learn::Name hints(name);
    const bool low = hints.has(Hint::low);
    if (pin.width == width_ &&
        !hints.has_any({Hint::error, Hint::raw, Hint::count, Hint::log, Hint::syndrome}) &&
        !is_address(name))
      return give(pin, Role::data);
    if (hints.has_any({Hint::count, Hint::position, Hint::syndrome, Hint::log}) ||
        contains(name, "scrub addr") || pin.width > 64)
      return give(pin, Role::unchecked);
    if (hints.has_any({Hint::uncorrectable, Hint::two_errors}))
      return give(pin, Role::uncorrectable, low);
    if (hints.has_any({Hint::corrected, Hint::one_error})) return give(pin, Role::corrected, low);
    if (pin.width > 1 || hints.has(Hint::error)) return;
    if (hints.has(Hint::valid)) return give(pin, Role::valid, low);
    if (hints.has_any({Hint::ready, Hint::done}) || says(name, "gnt grant"))
      return give(pin, Role::ready, low);
    if (says(name, "busy stall wait waitrequest")) give(pin, Role::ready, !low);
  }

  // One word goes in and one comes out of each port.
  void drop_spare_data() {
    std::set<std::pair<bool, std::optional<int>>> seen;
    for (Pin& pin : map_.pins) {
      if (pin.role == Role::data && !pin.given() &&
          !seen.emplace(pin.is_input, split_affix(pin.name).first).second) {
        pin.role = pin.is_input ? Role::tied : Role::open;
        pin.basis = Basis::guessed;
      }
    }
  }

  // A pin with no affix goes to the only port that writes, or to the only one that reads.
  void number(Pin& pin) const {
    const bool is_common = pin.role == Role::clock || pin.role == Role::reset ||
                           pin.role == Role::tied || pin.role == Role::enable ||
                           pin.role == Role::array || pin.role == Role::unchecked;
    if (addresses_.size() == 1 || is_common || pin.details.contains("port")) return;
    std::optional<int> port = split_affix(pin.name).first;
    if (pin.role == Role::address) port = pin.name == addresses_[0] ? 0 : 1;
    const bool writes = pin.is_input && pin.role != Role::read;
    if (!port && is_simple_dual_ && pin.role != Role::ready &&
        (pin.role != Role::valid || !pin.is_input))
      port = writes ? 0 : 1;
    if (!port && !is_simple_dual_ && pin.role != Role::ready) {
      const auto words = std::ranges::count_if(map_.pins, [&](const Pin& each) {
        return each.role == Role::data && each.is_input == writes;
      });
      const Pin* data = writes ? map_.input(Role::data) : map_.output(Role::data);
      if (words == 1) port = split_affix(data->name).first.value_or(writes ? 0 : 1);
    }
    if (port) {
      pin.details["port"] = std::to_string(*port);
    } else if (pin.role != Role::ready) {  // which then holds up both
      pin.role = pin.is_input ? Role::tied : Role::unchecked;
      pin.basis = Basis::guessed;
    }
  }

  PortMap map_;
  std::vector<std::string> addresses_;
  std::array<std::string, 2> affixes_;
  bool is_simple_dual_ = false;
  int width_ = 0;
};

// Adds each map again with a change, if that changes any pin.
void add_variants(std::vector<PortMap>& maps, const std::function<bool(Pin&)>& change) {
  for (PortMap map : std::vector(maps)) {
    bool any = false;
    for (Pin& pin : map.pins) any = (!pin.given() && change(pin)) || any;
    if (any) maps.push_back(std::move(map));
  }
}

Wire wire_of(const dut::Module& module, const Pin& pin) {
  const dut::Ports& ports = pin.is_input ? module.inputs : module.outputs;
  const auto port = std::ranges::find(ports, pin.name, &dut::Port::name);
  return {(pin.is_input ? 0 : module.inputs.size()) + (port - ports.begin()), port->width,
          pin.active_low, pin.is_input ? 1 : low_bits(pin.width) << pin.lowest()};
}

void connect(const Pin& pin, const Wire& wire, Port& port) {
  switch (pin.role) {
    case Role::valid:
      if (pin.is_input) port.selects.push_back(wire);
      if (!pin.is_input) port.valid = wire;
      break;
    case Role::write: port.write = wire; break;
    case Role::read: port.read = wire; break;
    case Role::address: port.address = wire; break;
    case Role::data: (pin.is_input ? port.data_in : port.data_out) = wire; break;
    case Role::bytes: port.mask = wire; break;
    case Role::inject: port.inject = wire; break;
    case Role::ready: port.ready = wire; break;
    case Role::corrected:
    case Role::error: port.corrected.push_back(wire); break;
    case Role::uncorrectable: port.uncorrectable.push_back(wire); break;
    default: break;
  }
}

}  // namespace

bool has_memory_ports(const dut::Definition& module) {
  const auto ports = split(module.ports, ' ');
  const auto is_write = [](const std::string& name) {
    return says_write(name) || (name.size() > 2 && says_write(name.substr(0, name.size() - 1))) ||
           contains(name, "wstrb") || (name.size() <= 4 && contains(name, "cen ceb csb"));
  };
  const bool is_called_so =
      says(module.name, "ram sram mem memory") &&
      !learn::Name(module.name).has_any({Hint::encoder, Hint::decoder, Hint::codec, Hint::checker});
  return std::ranges::any_of(ports, is_address) &&
         (is_called_so || std::ranges::any_of(ports, is_write));
}

bool has_bus_phases(const std::string& names) { return contains(names, "pwdata htrans awvalid"); }

bool has_ecc_flags(const std::string& names) {
  return std::ranges::any_of(split(names, ' '), [](const std::string& port) {
    const learn::Name name(port);
    return name.has(Hint::of_correction) ||
           (name.errors() > 0 && (name.has(Hint::error) || says(port, "sec ded")));
  });
}

int port_of(const Pin& pin) {
  return pin.details.contains("port") ? static_cast<int>(pin.numbers("port")[0] % 2) : 0;
}

std::vector<PortMap> port_maps(const dut::ModulePtr& module, const learn::Table& given) {
  const auto named = Namer(given_map(module, memory_form(), given)).run();
  if (!named) return {};
  std::vector<PortMap> maps = {*named};
  const bool has_valid = named->output(Role::valid) != nullptr;
  const bool has_ready = std::ranges::any_of(named->outputs(), [](const Pin& pin) {
    return pin.role == Role::ready && !pin.hints().has(Hint::done);
  });
  // An `ack` may end a request that is held, or else answer one that was taken at once.
  add_variants(maps, [&](Pin& pin) {
    if (pin.role != Role::ready || (has_ready && !pin.hints().has(Hint::done))) return false;
    pin.role = has_valid ? Role::unchecked : Role::valid;
    return !has_valid || pin.hints().has(Hint::done);
  });
  if (has_ready && maps.size() > 1) std::swap(maps[0], maps[1]);
  // `wen` and `cen` may be active high or low.
  for (const Role role :
       {Role::write, Role::valid, Role::read, Role::bytes, Role::reset, Role::array}) {
    add_variants(maps, [role](Pin& pin) {
      if (pin.role != role || pin.is_input == (role == Role::array) ||
          (role == Role::array && pin.details["as"] != "write"))
        return false;
      pin.active_low = !pin.active_low;
      return true;
    });
  }
  return maps;
}

bool is_unexplained(const Pin& pin) {
  return learn::is_tied_by_us(pin) && !contains(pin.name, "scrub") &&
         !pin.hints().has_any({Hint::inject, Hint::error, Hint::ready, Hint::sideband});
}

std::vector<PortMap> guessed_maps(const std::vector<PortMap>& named) {
  constexpr std::size_t kMostGuessed = 3;
  std::vector<std::string> labels;
  for (const Pin& pin : named[0].inputs()) {
    if (pin.width == 1 && is_unexplained(pin)) labels.push_back(pin.label());
  }
  if (labels.empty() || labels.size() > kMostGuessed) return {};
  std::vector<PortMap> ties = named;
  for (const std::string& label : labels) {
    add_variants(ties, [&](Pin& pin) {
      if (pin.label() == label) pin.value ^= 1;
      return pin.label() == label;
    });
  }
  if (named[0].input(Role::write) != nullptr) return {ties.begin() + std::ssize(named), ties.end()};
  std::vector<PortMap> maps;
  for (const std::string& label : labels) {
    for (PortMap map : ties) {
      Pin& pin = map.pin(label);
      pin.role = Role::write;
      pin.active_low = std::exchange(pin.value, {}).any();
      maps.push_back(std::move(map));
    }
  }
  return maps;
}

std::optional<dut::ArrayPorts> array_ports(const PortMap& map) {
  dut::ArrayPorts ports;
  ports.clock = map.input(Role::clock)->name;
  for (const Pin& pin : map.pins) {
    if (pin.role != Role::array || !pin.details.contains("as")) continue;
    const std::string& as = pin.details.at("as");
    if (as == "select" || as == "write")
      (as == "select" ? ports.select : ports.write) = control_of(&pin);
    if (as == "address" || as == "read_address")
      (as == "address" ? ports.write_address : ports.read_address) = pin.name;
    if (as == "data") (pin.is_input ? ports.read_data : ports.write_data) = pin.name;
    if (as == "mask") ports.mask = pin.name;
  }
  if (ports.read_address.empty()) ports.read_address = ports.write_address;
  if (!ports.write || ports.write_address.empty() || ports.read_data.empty() ||
      ports.write_data.empty() || map.pin(ports.read_data).width != map.pin(ports.write_data).width)
    return {};
  return ports;
}

Wiring wiring_of(const PortMap& map, int array_latency) {
  const dut::Module& module = *map.module;
  Wiring wiring{map.module, {.module = module.name, .outputs = module.outputs}, {}, {}, {}, {}};
  wiring.interface.controls = {.clock = control_of(map.input(Role::clock)),
                               .reset = control_of(map.input(Role::reset))};
  wiring.ports.resize(std::ranges::count(map.pins, Role::address, &Pin::role));
  std::vector<dut::Follower> followers;
  std::map<std::string, Word> ties;
  for (const Pin& pin : map.pins) {
    const Wire wire = wire_of(module, pin);
    for (int port = 0; port < std::ssize(wiring.ports); ++port) {
      if (port == port_of(pin) || (pin.role == Role::ready && !pin.details.contains("port")))
        connect(pin, wire, wiring.ports[port]);
      if (pin.role == Role::unchecked && pin.width == 1 &&
          pin.hints().has_any({Hint::error, Hint::uncorrectable, Hint::two_errors}))
        wiring.ports[port].alarms.push_back(wire);
    }
    if (pin.role == Role::enable) wiring.scrub_enables.push_back(wire);
    if (!pin.is_input || pin.role == Role::array || wiring.interface.controls.has(pin.name))
      continue;
    if (pin.role == Role::tied) {
      ties[pin.name] |= pin.value << pin.lowest();
    } else if (pin.role == Role::clock || pin.role == Role::reset) {
      followers.push_back(
          {pin.name, map.input(pin.role)->name, pin.active_low != map.input(pin.role)->active_low});
      wiring.followers.push_back(pin.name);
    } else {
      if (pin.active_low) wiring.idle |= Word::ones(pin.width) << width_of(wiring.interface.inputs);
      wiring.interface.inputs.push_back({pin.name, wire.width});
    }
  }
  for (const auto& [port, value] : ties) wiring.interface.ties.push_back({port, value});
  if (auto outside = array_ports(map)) {
    outside->latency = array_latency;
    wiring.module = with_outside_array(wiring.module, *outside);
  }
  wiring.module = with_followers(wiring.module, followers);
  return wiring;
}

}  // namespace eccsim::memory
