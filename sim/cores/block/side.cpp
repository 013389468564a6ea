#include "cores/block/side.hpp"

#include <algorithm>

#include "check/probe.hpp"
#include "cores/names.hpp"

namespace eccsim::block {
namespace {

void check_given(const dut::Module& module, const binding::Port& given) {
  const auto input = std::ranges::find(module.inputs, given.name, &dut::Port::name);
  const auto output = std::ranges::find(module.outputs, given.name, &dut::Port::name);
  const bool is_input = input != module.inputs.end();
  const auto refuse = [&](const std::string& why) {
    throw Error("{}: {} of {} {}", given.remark, given.name, module.name, why);
  };
  if (!is_input && output == module.outputs.end()) refuse("is no port");
  const int width = (is_input ? *input : *output).width;
  const Role role = given.role;
  if (role > Role::unchecked) refuse(fmt::format("cannot be {} in a block code", name_of(role)));
  const bool either =
      role == Role::open || role == Role::valid || (role >= Role::data && role <= Role::codeword);
  if (!either && (role <= Role::tied) != is_input)
    refuse(fmt::format("is an {}, and cannot be {}", is_input ? "input" : "output", name_of(role)));
  if (given.bits && (is_input || role == Role::valid)) refuse("must be bound as a whole");
  if (given.bits && given.bits->lowest + given.bits->width > width)
    refuse(fmt::format("has only {} bits", width));
  const bool one_bit = (role >= Role::clock && role <= Role::enable) ||
                       (role >= Role::error && role <= Role::check_error);
  if (one_bit && given.bits.value_or(binding::Bits{0, width}).width != 1)
    refuse(fmt::format("has {} bits, but a {} has one", width, name_of(role)));
  if (given.value.bit_width() > width)
    refuse(fmt::format("has {} bits, too few for that value", width));
}

// The first port of one bit that the user did not bind, and whose name passes `test`.
template <class Test>
dut::Control named(const Side& side, const dut::Ports& ports, Test test) {
  for (const dut::Port& port : ports) {
    const Name name(port.name);
    if (port.width == 1 && side.given_port(port.name) == nullptr && !side.is_control(port.name) &&
        test(name))
      return {port.name, name.active_low()};
  }
  return {};
}

void apply_given(Side& side, const binding::Port& port) {
  dut::Controls& controls = side.interface.controls;
  const dut::Control control{port.name, port.active_low};
  const bool is_input = std::ranges::count(side.module->inputs, port.name, &dut::Port::name) != 0;
  if (port.role == Role::clock) controls.clock = control;
  if (port.role == Role::reset) controls.reset = control;
  if (port.role == Role::enable) controls.enable = control;
  if (port.role == Role::valid) (is_input ? controls.start : controls.done) = control;
  if (port.role == Role::tied) side.tie(port.name, port.value);
}

}  // namespace

const binding::Port* Side::given_port(const std::string& name) const {
  const auto found = std::ranges::find_if(given.ports, [&](const binding::Port& port) {
    return port.name == name && port.role != Role::open;
  });
  return found == given.ports.end() ? nullptr : &*found;
}

int Side::offset_of(const std::string& output) const {
  const auto port = std::ranges::find(interface.outputs, output, &dut::Port::name);
  return dut::width_of({interface.outputs.begin(), port});
}

Word Side::tie_of(const std::string& port) const {
  const auto tie = std::ranges::find(interface.ties, port, &dut::Tie::port);
  return tie == interface.ties.end() ? Word() : tie->value;
}

void Side::tie(const std::string& port, const Word& value) {
  std::erase_if(interface.ties, [&](const dut::Tie& tie) { return tie.port == port; });
  interface.ties.push_back({port, value});
}

Timing Side::timing() const {
  if (!handshake) return Timing::after(latency);
  return {.min_latency = 0,
          .max_latency = kLongestHandshake,
          .strict = false,
          .pipelined = false,
          .clears_at_once = false};
}

std::vector<Word> Side::ask(const std::vector<Word>& words) const {
  const auto answers = probe([&](Probe& bench) {
    bench.power_up(*module, interface);
    const int cycles = interface.controls.clock ? latency : 0;
    for (const Word& word : words) {
      if (!handshake) {
        for (int i = 0; i < cycles; ++i) bench.clock({.word = word, .start = true});
        bench.keep(bench.clock({.word = word, .start = true}));
        continue;
      }
      bench.clock({.word = word, .start = true});
      for (int i = 0; i < kLongestHandshake && !bench.after_edge().done; ++i)
        bench.clock({.word = word});
      bench.keep(bench.after_edge());
      for (int i = 0; i < kRestEdges; ++i) bench.clock({.word = word});
    }
  });
  std::vector<Word> results;
  results.reserve(answers.size());
  for (const dut::Outputs& answer : answers) results.push_back(answer.word);
  return results;
}

Side first_guess(const dut::ModulePtr& module, const binding::Module& given) {
  Side side{module, given, {.module = module->name, .controls = {}}};
  for (const binding::Port& port : given.ports) {
    check_given(*module, port);
    apply_given(side, port);
  }
  if (given.latency > kLongestPipeline)
    throw Error("the latency of {} is past the limit of {}", module->name, kLongestPipeline);
  auto& [clock, reset, start, enable, done] = side.interface.controls;
  if (!clock) clock = {named(side, module->inputs, std::mem_fn(&Name::clock)).name};
  if (!reset) reset = named(side, module->inputs, std::mem_fn(&Name::reset));

  // A state machine may not bear a start at every edge, so it first gets one at a time.
  const auto may_start = start ? start : named(side, module->inputs, std::mem_fn(&Name::valid));
  auto may_end =
      done ? done
           : named(side, module->outputs, [](const Name& n) { return n.has("done finish*"); });
  if (!may_end) may_end = named(side, module->outputs, std::mem_fn(&Name::done));
  const bool takes_turns =
      Name(may_start.name).has("start go req") || Name(may_end.name).has("done finish*") ||
      named(side, module->outputs, [](const Name& n) { return n.has("busy *ready rdy"); });
  side.handshake = clock && may_start && may_end && takes_turns && !given.latency;
  if (side.handshake) {
    start = may_start;
    done = may_end;
  }
  for (const dut::Port& port : module->inputs) {
    const Name name(port.name);
    const bool needed =
        (name.valid() || name.enable() || name.has("*ready rdy")) && !name.injects();
    if (port.width == 1 && needed && !name.active_low() && !side.is_control(port.name) &&
        side.given_port(port.name) == nullptr)
      side.tie(port.name, 1);
  }
  side.interface.outputs = module->outputs;
  std::erase(side.interface.outputs, dut::Port{done.name});
  return side;
}

dut::Ports word_inputs(const Side& side) {
  dut::Ports given;
  dut::Ports open;
  for (const dut::Port& port : side.module->inputs) {
    const binding::Port* bound = side.given_port(port.name);
    const Name name(port.name);
    if (bound != nullptr && bound->role >= Role::data) given.push_back(port);
    const bool times =
        port.width == 1 && (name.valid() || name.enable() || name.reset() || name.clock());
    if (bound == nullptr && !times && !side.is_control(port.name)) open.push_back(port);
  }
  const auto injects = [](const dut::Port& port) { return Name(port.name).injects(); };
  const auto harmless = [&](const dut::Port& port) { return port.width > 1 && !injects(port); };
  if (!given.empty() || std::ranges::any_of(open, harmless)) std::erase_if(open, injects);
  open.insert(open.begin(), given.begin(), given.end());
  return open;
}

std::vector<std::uint64_t> signatures_of(std::span<const Word> words, int width) {
  std::vector<std::uint64_t> signatures(width);
  for (std::size_t i = 0; i < words.size(); ++i) {
    for (const int position : words[i].positions()) {
      if (position < width) signatures[position] |= std::uint64_t{1} << i;
    }
  }
  return signatures;
}

}  // namespace eccsim::block
