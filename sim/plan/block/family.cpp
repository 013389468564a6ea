#include "plan/block/family.hpp"

#include "check/common_suites.hpp"
#include "learn/block/other_logic.hpp"
#include "plan/block/suites.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

// A code of one data bit, beside an input that we tied, may be one beat of a stream.
std::string may_be_serial(const std::vector<learn::PortMap>& sides) {
  for (const learn::PortMap& side : sides) {
    const auto tied = std::ranges::find_if(side.pins, learn::is_tied_by_us);
    if (tied != side.pins.end())
      return fmt::format("{} may be serial, and no name in it says that {} is {}",
                         side.module->name, tied->label(), tied->role_text());
  }
  return {};
}

// For a decoder alone, `vectors` and `analyze` take their codewords from the reference.
CorePtr reference_encoder(const DesignPtr& design) {
  auto core = std::make_shared<Core>();
  core->interface = {
      "that encodes", {{"data", design->code.data_bits()}}, {{"codeword", design->code.length()}}};
  core->reference =
      each_frame([design](Frame& frame) { frame.expected = design->code.encode(frame.input); });
  return core;
}

CorePtr make_encoder(const DesignPtr& design) {
  const learn::PortMap& side = design->link.encoder->map;
  const auto results = std::make_shared<const linear::Code>(design->link.encoder->results());
  Word ignored;
  for (const Pin& pin : side.outputs()) {
    // A check bit that the decoder leaves out must still be linear.
    if (pin.role == Role::unchecked && (pin.given() || !pin.bits)) ignored |= side.mask_of(pin);
  }
  const auto diagnose = [](const Frame& /*frame*/, bool with_message) {
    if (!with_message) return Finding{Cause::codeword, {}};
    return Finding{Cause::codeword, "the codeword is not the sum of those of the payload's bits"};
  };
  const auto generalize = [design, results, ignored](const Word& data, const Word& /*flips*/) {
    if (!design->undriven.empty()) return design->undriven;
    const bool held_right =
        !(learn::Bench(design->link.encoder->map).hold({data}).at(0) ^ results->encode(data))
             .without(ignored)
             .any();
    return std::string(
        held_right ? "the word is encoded rightly when it is held; it fails by what came before "
                     "or after it, or by the power-up state"
                   : "the encoder is not linear: look for OR, AND or + where XOR belongs");
  };
  return std::make_shared<Core>(Core{
      .name = side.module->name + (design->link.shared() ? ".encoder" : ""),
      .interface = side.interface(),
      .protocol = side.protocol(),
      .module = side.module,
      .reference = each_frame([=](Frame& frame) {
        frame.expected = results->encode(frame.input);
        frame.ignored = ignored;
      }),
      .sample =
          [design](Frame& frame, Rng& rng) {
            frame.input = sample_word(rng, design->code.data_bits());
            if (!design->ranges.empty()) frame.input = within_ranges(frame.input, design->ranges);
          },
      .diagnose = diagnose,
      .generalize = generalize,
      .read =
          [design](const Word& data, const Word& result) {
            return Received{
                true,
                (data | result << design->code.data_bits()).gather(design->link.encoder->sources)};
          }});
}

CorePtr make_decoder(const DesignPtr& design) {
  const learn::PortMap& side = design->link.decoder;
  const auto& rules = design->contract;
  return std::make_shared<Core>(Core{
      .name = side.module->name + (design->link.shared() ? ".decoder" : ""),
      .interface = side.interface(),
      .protocol = side.protocol(),
      .module = side.module,
      .role = eccsim::Role::decoder,
      .reference = each_frame([rules](Frame& frame) { rules->expect(frame); }),
      .sample =
          [design](Frame& frame, Rng& rng) {
            const Word data = sample_word(rng, design->code.data_bits());
            design->send(frame, data, design->random_flips(rng));
          },
      .diagnose = [rules](const Frame& frame, bool told) { return rules->diagnose(frame, told); },
      .generalize = [design](const Word& rx,
                             const Word& flips) { return generalize(*design, rx, flips); },
      .read = [rules](const Word& rx, const Word& result) { return rules->read(rx, result); }});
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
  const linear::Code& code = design.code;
  const Word strays = frame.input ^ code.encode(code.data_of(frame.input));
  Word flips;
  bool found = true;
  for (std::size_t i = 0; i < design.lanes.size(); ++i) {
    const auto own = code.locate(code.offset() ^ (strays & design.lanes[i].positions),
                                 design.promises[i].detects, design.symbol_bits);
    flips |= own.value_or(Word());
    found = found && own;
  }
  const Word data = code.data_of(frame.input ^ flips);
  design.send(frame, data, frame.input ^ code.encode(within_ranges(data, design.ranges)));
  // The padding has no part in the code, so nothing is promised for a word with another.
  if (!found || frame.flips.without(design.live).any())
    frame.flip_count = std::max<int>(frame.flip_count, detects + 1);
}

Pair pair_of(const DesignPtr& design, const CorePtr& encoder, const CorePtr& decoder) {
  Pair pair{.encoder = encoder,
            .decoder = decoder,
            .data_bits = design->code.data_bits(),
            .length = design->code.length(),
            .radius = design->promise.corrects,
            .padding = design->padding(),
            .symbol_bits = design->symbol_bits};
  if (design->symbol_bits > 1 || (design->lanes.size() > 1 && design->promise.corrects > 0)) {
    pair.no_radius =
        "The weights count bits. Patterns and probabilities are not computed for a decoder of "
        "symbols or lanes.";
  } else if (design->runs.longest > 1) {
    pair.no_radius =
        "Patterns and probabilities are not computed for a decoder that corrects adjacent flips.";
  } else if (design->lanes[0].distance.value <= 2 * design->promise.corrects) {
    pair.no_radius =
        "The code is too weak for its promise. Patterns and probabilities are not computed.";
  }
  if (!pair.no_radius.empty()) pair.radius.reset();
  pair.locate = [design](Frame& frame) { locate(*design, frame); };
  pair.contract = design->contract;
  pair.explain_encoding = [design](const Word& data) {
    return fmt::format("  data      {}\n  offset    {}\n", hex(data, design->code.data_bits()),
                       hex(design->code.offset(), design->code.length()));
  };
  pair.explain_decoding = [design](const Word& rx) {
    Frame frame{.input = rx};
    locate(*design, frame);
    std::string errors = frame.flips.any() ? bit_list(frame.flips) : "none";
    if (!design->contract->within(&Promise::corrects, frame)) errors += ", or as many elsewhere";
    if (!design->contract->within(&Promise::detects, frame))
      errors = "more than the promise covers";
    return fmt::format("  rx        {}\n  syndrome  {}\n  errors    {}\n",
                       hex(rx, design->code.length()),
                       hex(design->code.syndrome(rx), design->code.check_bits()), errors);
  };
  return pair;
}

void add_remarks(const Design& design, Plan& plan) {
  const std::vector<learn::PortMap> sides = design.link.sides();
  for (std::size_t i = 0; i < sides.size(); ++i)
    learn::add_remarks(sides[i], design.link.shared() ? &sides[1 - i] : nullptr, plan.notes,
                       plan.unchecked);
  for (std::size_t i = 0; i < design.lanes.size(); ++i) {
    const int needed = design.promises[i].corrects + design.promises[i].detects + 1;
    if (design.lanes[i].distance.exact || design.lanes[i].distance.value >= needed) continue;
    plan.unchecked.push_back(fmt::format("that dmin is at least {}", needed));
    break;
  }
  if (design.patterns.count(design.heaviest) > kMostPatterns)
    plan.unchecked.push_back(
        fmt::format("more than {} patterns of one weight", grouped(kMostPatterns)));
  append(plan.notes, design.notes);
  append(plan.unchecked, design.unchecked);
}

Plan plan_of(const learn::Tried<Design>& learned, const PlanOptions& options) {
  const auto tried = std::make_shared<const learn::Tried<Design>>(learned);
  const DesignPtr design(tried, &tried->design);
  const CorePtr encoder = design->link.encoder ? make_encoder(design) : nullptr;
  const CorePtr decoder = design->link.has_decoder() ? make_decoder(design) : nullptr;
  const std::string names =
      label_of(encoder ? encoder->module->name : "", decoder ? decoder->module->name : "");
  const std::string shape = shape_of(*design);
  Plan plan;
  plan.title = names + ' ' + shape;
  if (decoder) {
    plan.pair = pair_of(design, encoder ? encoder : reference_encoder(design), decoder);
  } else {
    plan.study = [design] { return analysis::analyze_linear(design->code, {}, design->padding()); };
  }
  plan.suites = suites_of(design, encoder, decoder);
  plan.card = [design, briefly = options.one_of_many] { return card_of(*design, briefly); };
  plan.binding = binding_of(*design);
  plan.code = generator_of(*design);
  plan.doubt = [tried, sides = design->link.sides(), given = options.binding,
                is_one_bit = design->code.data_bits() == 1](const RunResult& run) {
    std::string why = cure_by_ties(*tried, given, run);
    if (why.empty() && is_one_bit && !run.suites.empty()) why = may_be_serial(sides);
    if (why.empty()) why = doubt_about(run, sides, tried->fitness.guess);
    return why.empty() ? std::nullopt
                       : std::optional(learn::ambiguous(why, draft_of(given, sides)));
  };
  add_remarks(*design, plan);
  const std::vector<learn::PortMap> sides = design->link.sides();
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const bool shared = sides.size() == 2 && sides[0].module == sides[1].module;
    append(plan.unproved, sides[i].tied_controls(shared ? &sides[1 - i] : nullptr));
  }
  add_properties(design, encoder, decoder, names + "  " + shape, options.max_flips, plan);
  return plan;
}

// A promise or a role in the binding says that a code is meant. A scan that is sure without those
// may have gone by names, and the learner weighs those with the rest.
bool may_be_other_logic(const Modules& modules, const PlanOptions& options) {
  const learn::Binding& given = options.binding;
  if (const std::string expect = given.setting("expect"); !expect.empty())
    return expect == kOpenPromise;
  const auto has_role = [](const Pin& pin) { return pin.role != Role::tied; };
  const bool bound = std::ranges::any_of(given.tables, [&](const auto& table) {
    return std::ranges::any_of(table.second.pins, has_role);
  });
  const bool by_names = (modules.encoder && speaks_of_a_code(*modules.encoder)) ||
                        (modules.decoder && speaks_of_a_code(*modules.decoder));
  return options.unsure || (options.one_of_many && !bound && by_names);
}

learn::Result<Plan> plan(const PlanOptions& options) {
  const learn::Binding& given = options.binding;
  const dut::ModulePtr own = options.modules(given.table("encoder").module);
  const dut::ModulePtr decoder = options.modules(given.table("decoder").module);
  const Modules modules{own == decoder ? own : extended_linearly(own), decoder};
  const Learned learned =
      learn_design(modules, given,
                   {.purpose = may_be_other_logic(modules, options), .jobs = options.guessed_jobs});
  if (!learned) return learned.refusal();
  return plan_of(*learned, options);
}

void check_flags(const PlanOptions& options) {
  const std::string expect = options.binding.setting("expect");
  if (!expect.empty() && expect != kOpenPromise) parse_promise(expect);
}

}  // namespace

Family family() {
  return {
      .name = kFamily,
      .summary = "any block code, in your own encoder and decoder (--rtl)",
      .user_plan = plan,
      .flags = {{"--encoder", "MODULE", "The encoder of a block code, or none", "encoder"},
                {"--decoder", "MODULE", "Its decoder, or none", "decoder"},
                {"--expect", "PROMISE",
                 "sed, ded, sec, secded, dec, dected, or C,D: corrects C and flags up to D", "",
                 "expect"},
                {"--symbol", "N", "Count errors in symbols of this many bits", "", "symbol",
                 kWidestSymbol}},
      .check_flags = check_flags,
      .find = find_candidates,
      .sought =
          "encoder and decoder whose names make a pair; choose them with --encoder and --decoder",
      .schema = schema(),
      .code_key = kCodeKey,
      .cards = {{kCardKey, card_from}}};
}

}  // namespace eccsim::block
