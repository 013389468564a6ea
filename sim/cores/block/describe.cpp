#include <fmt/ranges.h>

#include "check/probe.hpp"
#include "cores/block/learn.hpp"
#include "cores/block/samples.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

// The inputs, and the output that marks a result. `words` has the role of each word's port.
binding::Module module_of(const Side& side, const std::map<std::string, Role>& words, Role other) {
  binding::Module module{side.module->name};
  const auto& [clock, reset, start, enable, done] = side.interface.controls;
  for (const dut::Port& port : side.module->inputs) {
    binding::Port bound{port.name, other, false, side.tie_of(port.name)};
    if (const binding::Port* given = side.given_port(port.name)) bound = *given;
    if (words.contains(port.name)) bound = {port.name, words.at(port.name)};
    for (const auto& [control, role] : {std::pair{&clock, Role::clock},
                                        {&reset, Role::reset},
                                        {&start, Role::valid},
                                        {&enable, Role::enable}}) {
      if (control->name == port.name) bound = {port.name, role, control->active_low};
    }
    bound.remark = "input, " + counted(port.width, "bit");
    module.ports.push_back(bound);
  }
  if (done)
    module.ports.push_back({done.name, Role::valid, done.active_low, {}, {}, "output, 1 bit"});
  return module;
}

std::map<std::string, Role> word_roles(const Design& design) {
  const dut::Ports& ports = design.link.decoder.interface.inputs;
  if (ports.size() == 1) return {{ports[0].name, Role::codeword}};
  std::map<std::string, Role> roles;
  const std::vector<int>& data = design.code.data_positions();
  int lowest = 0;
  for (const dut::Port& port : ports) {
    const bool carries = !data.empty() && data[0] >= lowest && data[0] < lowest + port.width;
    roles[port.name] = port.width > design.code.data_bits() && (carries || data.empty())
                           ? Role::codeword
                           : (carries ? Role::data : Role::check);
    lowest += port.width;
  }
  return roles;
}

std::string line_of(const std::string& job, const Side& side, const binding::Module& module) {
  const std::string timing =
      side.handshake
          ? "start/done"
          : (side.latency == 0 ? "combinational" : fmt::format("latency {}", side.latency));
  return fmt::format("{} {} ({}): {}", job, module.name, timing,
                     roles_text(module, side.module->inputs.size()));
}

std::optional<Beyond> try_beyond(const Design& design) {
  constexpr std::uint64_t kMostBits = 5'000'000;
  constexpr std::uint64_t kSample = 2000;
  const int weight = design.promise.detects + 1;
  Beyond beyond{.patterns = design.patterns.count(weight)};
  beyond.sampled =
      beyond.patterns > std::max(kSample, kMostBits / design.code.length() /
                                              (design.link.decoder.timing().max_latency + 1));
  if (beyond.sampled) beyond.patterns = kSample;
  std::vector<Frame> frames(beyond.patterns);
  Rng rng(5, 0);
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const Word flips =
        beyond.sampled ? design.patterns.random(weight, rng) : design.patterns.nth(weight, i);
    design.send(frames[i], rng.word(design.code.data_bits()), flips);
  }
  try {
    ask_decoder(design, frames);
  } catch (const Died&) {
    return std::nullopt;  // nothing was promised for such words
  }
  for (const Frame& frame : frames) {
    const auto [accepted, data] = design.read(frame.input, frame.got);
    const bool noticed = data != design.code.data_of(frame.input) ||
                         std::ranges::any_of(design.fields, [&](const Field& field) {
                           return field.is_flag() && field.of(frame.got) != field.quiet;
                         });
    if (!accepted) {
      ++beyond.flagged;
    } else {
      ++(data == frame.sent ? beyond.harmless : (noticed ? beyond.miscorrected : beyond.silent));
    }
  }
  return frames.empty() ? std::nullopt : std::optional(beyond);
}

}  // namespace

binding::Binding binding_of(const Design& design) {
  const Side& encoder = design.link.encoder;
  const Side& decoder = design.link.decoder;
  binding::Binding binding{
      .modules = {{"encoder", module_of(encoder, {{encoder.interface.inputs[0].name, Role::data}},
                                        Role::tied)},
                  {"decoder", module_of(decoder, word_roles(design), Role::tied)}},
      .expect = fmt::format("{},{}", design.promise.corrects, design.promise.detects),
      .symbol = design.symbol_bits};
  for (binding::Port port : design.encoder_outputs) {
    port.remark = "output";
    binding.modules["encoder"].ports.push_back(port);
  }
  for (const Field& field : design.fields) {
    binding::Port port = field.port;
    port.active_low = port.active_low && field.role() != Role::status;
    port.remark = "output, " + counted(field.width, "bit");
    binding.modules["decoder"].ports.push_back(port);
  }
  if (!encoder.handshake) binding.modules["encoder"].latency = encoder.latency;
  if (!decoder.handshake) binding.modules["decoder"].latency = decoder.latency;
  return binding;
}

binding::Binding draft_binding(const dut::ModulePtr& encoder, const dut::ModulePtr& decoder,
                               const binding::Binding& given) {
  binding::Binding draft = given;
  for (const auto& [job, module] : {std::pair{"encoder", encoder}, {"decoder", decoder}}) {
    const Side side = first_guess(module, given.modules.at(job));
    draft.modules[job] = module_of(side, {}, Role::open);
    for (const dut::Port& port : side.interface.outputs) {
      const binding::Port* known = side.given_port(port.name);
      binding::Port& drafted = draft.modules[job].ports.emplace_back(
          known != nullptr ? *known : binding::Port{port.name});
      drafted.remark = "output, " + counted(port.width, "bit");
    }
  }
  return draft;
}

BlockCard card_of(const Design& design) {
  const linear::Code& code = design.code;
  const Word live = code.varying();
  const binding::Binding binding = binding_of(design);
  return {.encoder = design.link.encoder.module->name,
          .decoder = design.link.decoder.module->name,
          .ports = {line_of("encoder", design.link.encoder, binding.modules.at("encoder")),
                    line_of("decoder", design.link.decoder, binding.modules.at("decoder"))},
          .n = live.weight(),
          .k = code.data_bits(),
          .symbol_bits = design.symbol_bits,
          .dmin = design.distance.value,
          .dmin_exact = design.distance.exact,
          .corrects = design.promise.corrects,
          .detects = design.promise.detects,
          .promise_source = design.promise.source,
          .offset = code.offset(),
          .padding = Word::ones(code.length()).without(live),
          .columns = code.columns(),
          .zeros_is_codeword = !code.syndrome(code.offset().without(live)).any(),
          .ones_is_codeword = !code.syndrome(code.offset() | live).any(),
          .beyond = try_beyond(design)};
}

}  // namespace eccsim::block
