#include "plan/block/family.hpp"

#include "check/common_suites.hpp"
#include "check/probe.hpp"
#include "learn/block/learn.hpp"
#include "learn/block/other_logic.hpp"
#include "learn/search.hpp"
#include "plan/block/candidates.hpp"
#include "plan/block/card.hpp"
#include "plan/block/properties.hpp"
#include "plan/block/suites.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

CorePtr make_encoder(const DesignPtr& design) {
  const learn::PortMap& side = design->link.encoder;
  const auto results = std::make_shared<const linear::Code>(
      design->link.rows, width_of(side.results), design->link.offset);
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
        !(learn::Bench(design->link.encoder).hold({data}).at(0) ^ results->encode(data))
             .without(ignored)
             .any();
    return std::string(
        held_right ? "the word is encoded rightly when it is held; it fails by what came before "
                     "or after it, or by the power-up state"
                   : "the encoder is not linear: look for OR, AND or + where XOR belongs");
  };
  dut::Interface interface = side.interface();
  if (!design->link.has_encoder()) interface.module = "that encodes";
  return std::make_shared<Core>(Core{
      .name = side.module->name + (side.module == design->link.decoder.module ? ".encoder" : ""),
      .interface = interface,
      .protocol = side.protocol(),
      .module = design->link.has_encoder() ? side.module : nullptr,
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
            return Received{true, design->link.codeword(data, result)};
          }});
}

CorePtr make_decoder(const DesignPtr& design) {
  const learn::PortMap& side = design->link.decoder;
  const auto rules = std::make_shared<const contract::Block>(design->contract());
  return std::make_shared<Core>(Core{
      .name = side.module->name + (side.module == design->link.encoder.module ? ".decoder" : ""),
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
  for (const Lane& lane : design.lanes) {
    const auto own = code.locate(code.offset() ^ (strays & lane.positions), lane.promise.detects,
                                 design.symbol_bits);
    flips |= own.value_or(Word());
    found = found && own;
  }
  const Word data = code.data_of(frame.input ^ flips);
  design.send(frame, data, frame.input ^ code.encode(data));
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
            .padding = Word::ones(design->code.length()).without(design->live),
            .symbol_bits = design->symbol_bits};
  if (design->symbol_bits > 1 || (design->lanes.size() > 1 && design->promise.corrects > 0)) {
    pair.no_radius =
        "The weights count bits. Patterns and probabilities are not computed for a decoder of "
        "symbols or lanes.";
  } else if (design->lanes[0].distance.value <= 2 * design->promise.corrects) {
    pair.no_radius =
        "The code is too weak for its promise. Patterns and probabilities are not computed.";
  }
  if (!pair.no_radius.empty()) pair.radius.reset();
  pair.locate = [design](Frame& frame) { locate(*design, frame); };
  const auto rules = std::make_shared<const contract::Block>(design->contract());
  pair.correctable = [rules](const Frame& frame) {
    return rules->within(&Promise::corrects, frame);
  };
  pair.explain_encoding = [design](const Word& data) {
    return fmt::format("  data      {}\n  offset    {}\n", hex(data, design->code.data_bits()),
                       hex(design->code.offset(), design->code.length()));
  };
  pair.explain_decoding = [design, rules](const Word& rx) {
    Frame frame{.input = rx};
    locate(*design, frame);
    std::string errors = frame.flips.any() ? bit_list(frame.flips) : "none";
    if (!rules->within(&Promise::corrects, frame)) errors += ", or as many elsewhere";
    if (!rules->within(&Promise::detects, frame)) errors = "more than the promise covers";
    return fmt::format("  rx        {}\n  syndrome  {}\n  errors    {}\n",
                       hex(rx, design->code.length()),
                       hex(design->code.syndrome(rx), design->code.check_bits()), errors);
  };
  return pair;
}

void add_remarks(const Design& design, Plan& plan) {
  const Link& link = design.link;
  learn::add_remarks(link.encoder, link.shared() ? &link.decoder : nullptr, plan.notes,
                     plan.unchecked);
  if (link.has_decoder())
    learn::add_remarks(link.decoder, link.shared() ? &link.encoder : nullptr, plan.notes,
                       plan.unchecked);
  for (const Lane& lane : design.lanes) {
    const int needed = lane.promise.corrects + lane.promise.detects + 1;
    if (lane.distance.exact || lane.distance.value >= needed) continue;
    plan.unchecked.push_back(fmt::format("that dmin is at least {}", needed));
    break;
  }
  if (design.patterns.count(design.heaviest) > kMostPatterns)
    plan.unchecked.push_back(
        fmt::format("more than {} patterns of one weight", grouped(kMostPatterns)));
  append(plan.notes, design.notes);
  append(plan.unchecked, design.unchecked);
}

void add_properties(const DesignPtr& design, const CorePtr& encoder, const CorePtr& decoder,
                    const std::string& title, std::optional<int> most_errors, Plan& plan) {
  int promised = 0;
  for (const Lane& lane : design->lanes) promised += lane.promise.detects;
  const int errors = std::min(promised, most_errors.value_or(design->heaviest));
  if (errors < promised && decoder)
    plan.unproved.push_back(fmt::format("patterns of more than {}", counted(errors, "error")));
  plan.properties = [=] {
    std::vector<prove::Property> properties;
    if (encoder) {
      properties.push_back(
          prove::affine_property(encoder, encoder->module->name, title, design->code.data_bits()));
      properties[0].receiver = receiver_of(*design, errors);
    }
    if (decoder) properties.push_back(decoder_property(design, decoder, title, errors));
    return properties;
  };
}

// The port maps of the sides that are there.
learn::Binding draft_of(learn::Binding given, const std::vector<learn::PortMap>& sides) {
  for (const learn::PortMap& side : sides)
    given.tables[side.form == &encoder_form() ? "encoder" : "decoder"] = learn::draft_of(side);
  return given;
}

Plan plan_of(const DesignPtr& design, const PlanOptions& options) {
  const Link& link = design->link;
  const std::string names =
      label_of(link.encoder.module->name, link.has_decoder() ? link.decoder.module->name : "");
  Plan plan;
  plan.title = names + ' ' + shape_of(*design);
  std::vector<learn::PortMap> sides;
  CorePtr encoder;
  CorePtr decoder;
  if (link.has_encoder()) sides.push_back(link.encoder), encoder = make_encoder(design);
  if (link.has_decoder()) sides.push_back(link.decoder), decoder = make_decoder(design);
  if (decoder) plan.pair = pair_of(design, encoder ? encoder : make_encoder(design), decoder);
  if (!decoder) {
    plan.study = [design] {
      return analysis::analyze_linear(design->code, {},
                                      Word::ones(design->code.length()).without(design->live));
    };
  }
  plan.suites = suites_of(design, encoder, decoder);
  plan.card = [design, briefly = options.one_of_many] { return card_of(*design, briefly); };
  plan.binding = binding_of(*design);
  plan.code = generator_of(*design);
  plan.doubt = [design, sides,
                given = options.binding](const RunResult& run) -> std::optional<learn::Unclear> {
    const std::string why = doubt_about(run, sides, design->guess);
    if (why.empty()) return std::nullopt;
    return learn::Unclear(why, draft_of(given, sides));
  };
  add_remarks(*design, plan);
  add_properties(design, encoder, decoder, names + "  " + shape_of(*design), options.max_flips,
                 plan);
  return plan;
}

Plan plan(const PlanOptions& options) {
  const learn::Binding& given = options.binding;
  const dut::ModulePtr encoder = options.modules(given.table("encoder").module);
  const dut::ModulePtr decoder = options.modules(given.table("decoder").module);
  try {
    const auto design =
        std::make_shared<const Design>(learn_design(encoder, decoder, given, options.unsure));
    if (options.guessed_jobs) refuse_lone_decoder(*design, given);
    if (options.unsure) refuse_other_design(*design);
    return plan_of(design, options);
  } catch (const learn::Unclear& unclear) {
    std::vector<learn::PortMap> sides;
    if (encoder) sides.push_back(named_map(encoder, encoder_form(), given.table("encoder")));
    if (decoder) sides.push_back(named_map(decoder, decoder_form(), given.table("decoder")));
    throw learn::Unclear(unclear.what(), draft_of(given, sides));
  } catch (const Died& died) {
    return unlearned_plan(kFamily, died.finding);
  }
}

void check_flags(const PlanOptions& options) {
  const std::string expect = options.binding.setting("expect");
  if (!expect.empty()) parse_promise(expect);
}

}  // namespace

Family family() {
  return {
      .name = kFamily,
      .summary = "any block code, in your own encoder and decoder (--rtl)",
      .plan = plan,
      .built_in = false,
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
