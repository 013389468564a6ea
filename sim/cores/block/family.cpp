#include "cores/block/family.hpp"

#include "check/common_suites.hpp"
#include "check/probe.hpp"
#include "cores/block/learn.hpp"
#include "cores/block/subjects.hpp"
#include "cores/block/suites.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

CorePtr make_encoder(const DesignPtr& design) {
  const Side& side = design->link.encoder;
  const auto results = std::make_shared<const linear::Code>(
      design->link.rows, width_of(side.interface.outputs), design->link.offset);
  Word ignored;
  for (std::size_t i = 0; i < side.interface.outputs.size(); ++i) {
    const dut::Port& port = side.interface.outputs[i];
    if (design->encoder_outputs[i].role == Role::unchecked)
      ignored |= Word::ones(port.width) << side.offset_of(port.name);
  }
  const auto diagnose = [](const Frame& /*frame*/, bool with_message) {
    if (!with_message) return Finding{Cause::codeword, {}};
    return Finding{Cause::codeword, "the codeword is not the sum of those of the payload's bits"};
  };
  const auto generalize = [design, results, ignored](const Word& data, const Word& /*flips*/) {
    const bool held_right =
        !(design->link.encoder.ask({data}).at(0) ^ results->encode(data)).without(ignored).any();
    return held_right ? "the word is encoded rightly when it is held; it fails by what came before "
                        "or after it, or by the power-up state"
                      : "the encoder is not linear: look for OR, AND or + where XOR belongs";
  };
  return std::make_shared<Core>(Core{
      .name = side.module->name + (side.module == design->link.decoder.module ? ".encoder" : ""),
      .interface = side.interface,
      .timing = side.timing(),
      .module = side.module,
      .reference = each_frame([=](Frame& frame) {
        frame.expected = results->encode(frame.input);
        frame.ignored = ignored;
      }),
      .sample = [k = design->code.data_bits()](Frame& frame,
                                               Rng& rng) { frame.input = sample_word(rng, k); },
      .diagnose = diagnose,
      .generalize = generalize,
      .read =
          [design](const Word& data, const Word& result) {
            return Reading{true, design->link.codeword(data, result)};
          }});
}

CorePtr make_decoder(const DesignPtr& design) {
  const Side& side = design->link.decoder;
  return std::make_shared<Core>(Core{
      .name = side.module->name + (side.module == design->link.encoder.module ? ".decoder" : ""),
      .interface = side.interface,
      .timing = side.timing(),
      .module = side.module,
      .role = eccsim::Role::decoder,
      .reference = each_frame([design](Frame& frame) { design->expect(frame); }),
      .sample =
          [design](Frame& frame, Rng& rng) {
            const Word data = sample_word(rng, design->code.data_bits());
            design->send(frame, data,
                         design->patterns.random(rng.between(0, design->promise.detects), rng));
          },
      .diagnose = [design](const Frame& frame, bool told) { return design->diagnose(frame, told); },
      .generalize = [design](const Word& rx,
                             const Word& flips) { return generalize(*design, rx, flips); },
      .read = [design](const Word& rx, const Word& result) { return design->read(rx, result); }});
}

// A word that is farther from every codeword than the promise reaches has only its syndrome judged.
void locate(const Design& design, Frame& frame) {
  constexpr std::uint64_t kMostTried = 10'000'000;
  const int detects = design.promise.detects;
  if (binomial(design.patterns.symbols(), detects) > kMostTried)
    throw Error(
        "this code is past the limit for decoding a word of unknown origin: {} sets of places for "
        "its errors",
        grouped(kMostTried));
  const auto flips = design.code.locate(frame.input, detects, design.symbol_bits);
  const Word data = design.code.data_of(frame.input ^ flips.value_or(Word()));
  design.send(frame, data, frame.input ^ design.code.encode(data));
  // The padding has no part in the code, so nothing is promised for a word with another.
  if (!flips || frame.flips.without(design.code.varying()).any())
    frame.flip_count = std::max<int>(frame.flip_count, detects + 1);
}

void add_remarks(const Design& design, Plan& plan) {
  const binding::Binding binding = binding_of(design);
  const bool shared = design.link.encoder.module == design.link.decoder.module;
  for (const auto& [job, module] : binding.modules) {
    const Side& side = job == "encoder" ? design.link.encoder : design.link.decoder;
    const binding::Module& other = binding.modules.at(job == "encoder" ? "decoder" : "encoder");
    for (const binding::Port& port : module.ports) {
      const auto twin = std::ranges::find(other.ports, port.name, &binding::Port::name);
      if (shared && twin != other.ports.end() &&
          (twin->role != port.role || twin->value != port.value || job == "decoder"))
        continue;
      if (port.role == Role::unchecked)
        plan.unchecked.push_back(fmt::format("the output {} of {}", port.label(), module.name));
      if (port.role == Role::tied && side.given_port(port.name) == nullptr)
        plan.notes.push_back(fmt::format("{} of {} is tied to {}; --tie chooses", port.name,
                                         module.name, hex(port.value, 0)));
    }
  }
  const auto [corrects, detects, source] = design.promise;
  if (!design.distance.exact && design.distance.value <= corrects + detects)
    plan.unchecked.push_back(fmt::format("that dmin is at least {}", corrects + detects + 1));
  if (design.patterns.count(detects) > kMostPatterns)
    plan.unchecked.push_back(
        fmt::format("more than {} patterns of one weight", grouped(kMostPatterns)));
  append(plan.notes, design.notes);
}

void add_subjects(const DesignPtr& design, std::optional<int> most_errors, Plan& plan) {
  const int detects = design->promise.detects;
  const int errors = std::min(detects, most_errors.value_or(detects));
  if (errors < detects)
    plan.unproved.push_back(fmt::format("patterns of more than {}", counted(errors, "error")));
  const BlockCard& card = *plan.block_code;
  const std::string title = fmt::format("{} -> {}  {}", card.encoder, card.decoder, card.shape());
  plan.subjects = [=, encoder = plan.encoder, decoder = plan.decoder] {
    return std::vector{
        prove::affine_subject(encoder, encoder->module->name, title, design->code.data_bits()),
        decoder_subject(design, decoder, title, errors)};
  };
}

Plan plan_of(const DesignPtr& design) {
  Plan plan;
  plan.block = design;
  plan.encoder = make_encoder(design);
  plan.decoder = make_decoder(design);
  plan.suites = suites_of(design, plan.encoder, plan.decoder);
  plan.block_code = card_of(*design);
  plan.binding = binding_of(*design);
  plan.title = fmt::format("{} -> {} {}", plan.block_code->encoder, plan.block_code->decoder,
                           plan.block_code->shape());
  plan.data_bits = design->code.data_bits();
  plan.length = design->code.length();
  plan.radius = design->promise.corrects;
  if (design->symbol_bits > 1 || design->distance.value <= 2 * design->promise.corrects) {
    plan.radius.reset();
    plan.no_radius =
        design->symbol_bits > 1
            ? "The weights count bits. Patterns and probabilities are not computed for a decoder "
              "of symbols."
            : "The code is too weak for its promise. Patterns and probabilities are not computed.";
  }
  plan.locate = [design](Frame& frame) { locate(*design, frame); };
  plan.explain_encoding = [design](const Word& data) {
    return fmt::format("  data      {}\n  offset    {}\n", hex(data, design->code.data_bits()),
                       hex(design->code.offset(), design->code.length()));
  };
  plan.explain_decoding = [design](const Word& rx) {
    Frame frame{.input = rx};
    locate(*design, frame);
    const std::string errors = frame.flip_count > design->promise.detects
                                   ? "more than the promise covers"
                                   : (frame.flips.any() ? bit_list(frame.flips) : "none");
    return fmt::format(
        "  rx        {}\n  syndrome  {}\n  errors    {}{}\n", hex(rx, design->code.length()),
        hex(design->code.syndrome(rx), design->code.check_bits()), errors,
        frame.flip_count > design->promise.corrects && frame.flip_count <= design->promise.detects
            ? ", or as many elsewhere"
            : "");
  };
  add_remarks(*design, plan);
  return plan;
}

Plan plan(const PlanOptions& options) {
  const binding::Binding& given = options.binding;
  const dut::ModulePtr encoder = options.modules(given.modules.at("encoder").name);
  const dut::ModulePtr decoder = options.modules(given.modules.at("decoder").name);
  try {
    const auto design = std::make_shared<const Design>(learn_design(encoder, decoder, given));
    Plan plan = plan_of(design);
    add_subjects(design, options.max_flips, plan);
    return plan;
  } catch (const Unclear& unclear) {
    throw NeedsBinding(unclear.what(), draft_binding(encoder, decoder, given));
  } catch (const Died& died) {
    return unlearned_plan(kFamily, died.finding);
  }
}

}  // namespace

Family family() {
  return {.name = kFamily,
          .summary = "any block code, in your own encoder and decoder (--rtl)",
          .user_modules = {},
          .plan = plan,
          .built_in = false};
}

}  // namespace eccsim::block
