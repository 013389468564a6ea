// Learning is a chain of values, each made once from those before it: the wiring, the code with its
// lanes, samples, named outputs, promises, flag rules, the contract, and the findings.
#include "learn/block/learn.hpp"

#include "learn/block/other_logic.hpp"
#include "learn/block/steps.hpp"
#include "learn/search.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

using Attempt = learn::Learner<Design>::Attempt;

Given settings_in(const learn::Binding& given) {
  Given settings;
  const std::string expect = given.setting("expect");
  if (!expect.empty() && expect != kOpenPromise) settings.expect = parse_promise(expect);
  if (!given.setting("adjacent").empty()) settings.adjacent = std::stoi(given.setting("adjacent"));
  if (!given.setting("symbol").empty()) settings.symbol = std::stoi(given.setting("symbol"));
  if (!given.setting("lanes").empty()) settings.lanes = std::stoi(given.setting("lanes"));
  return settings;
}

Samples samples_of(const learn::PortMap& decoder, const LanedCode& laned, const Given& settings) {
  constexpr int kHeaviestTried = 33;
  int heaviest = settings.expect ? settings.expect->detects : 0;
  for (const Lane& lane : laned.lanes) {
    // No code has a distance above its check symbols plus one.
    heaviest =
        std::max(heaviest, lane.distance.exact ? lane.distance.value - 1
                                               : laned.code.check_bits() / laned.symbol_bits);
  }
  return {decoder, laned, std::clamp(heaviest, 2, kHeaviestTried)};
}

// Most wrong decoders are right for some other input, so an input is taken for a syndrome on a mere
// guess only if single errors are then corrected.
bool has_false_syndrome(const Link& link, const Fields& fields, const Samples& samples) {
  const Pin* syndrome = link.decoder.input(Role::syndrome);
  if (syndrome == nullptr || syndrome->basis != Basis::guessed) return false;
  return std::ranges::none_of(fields, [&](const Field& field) {
    const auto is_missed = [&](const Frame& frame) {
      return field.data_in(frame.got, frame.input, link.code) != frame.sent;
    };
    return field.gives_data() && 8 * share_of(samples.singles(), is_missed) < 1;
  });
}

std::shared_ptr<const contract::Block> contract_of(const Link& link, const LanedCode& laned,
                                                   const Promises& promises, const Fields& fields) {
  std::vector<contract::Lane> lanes;
  lanes.reserve(promises.size());
  for (std::size_t i = 0; i < promises.size(); ++i)
    lanes.push_back(
        {laned.lanes[i].positions, promises[i], laned.runs.patterns, laned.runs.syndromes});
  return std::make_shared<const contract::Block>(
      laned.code, laned.symbol_bits, std::move(lanes),
      std::vector<contract::Output>(fields.begin(), fields.end()), width_of(link.decoder.results));
}

// Each output of the decoder is replaced by its fields.
Link with_roles(Link link, const Fields& fields) {
  for (const Pin& pin : link.decoder.outputs()) {
    std::vector<Pin> parts;
    for (const Field& field : fields) {
      if ((link.decoder.mask_of(pin) >> field.lowest).test(0)) parts.push_back(field.pin);
    }
    if (!parts.empty()) link.decoder.replace(pin.label(), parts);
  }
  return link;
}

Finding check_lanes(const LanedCode& laned, std::optional<int> given) {
  if (!given || given == std::ssize(laned.lanes)) return {};
  return {Cause::code, fmt::format("the binding has {}, and the code has {}",
                                   counted(*given, "lane"), laned.lanes.size())};
}

// The findings that need no decoder.
Findings findings_on_code(const std::string& undriven, const Finding& encoder, const Finding& lanes,
                          const Finding& distance) {
  Findings findings;
  if (!undriven.empty()) findings.emplace_back("the outputs", Finding{Cause::undriven, undriven});
  findings.emplace_back("the encoder's outputs", encoder);
  if (lanes.cause) findings.emplace_back("the lanes", lanes);
  findings.emplace_back("the minimum distance", distance);
  return findings;
}

Finding check_on_held_words(const contract::Block& contract, const Field& field, Frames frames) {
  for (const Frame& frame : frames) {
    if (is_wrong(contract, field, frame)) return {Cause::data, contract.complaint(field, frame)};
  }
  return {};
}

// What is not promised of a code that corrects runs, and of an output that gives a position.
void add_limits(const LanedCode& laned, const Promise& promise, const Fields& fields,
                std::vector<std::string>& notes, std::vector<std::string>& unchecked) {
  if (laned.runs.only_in_data) unchecked.emplace_back("adjacent flips that touch a check bit");
  if (laned.runs.longest > 1 && promise.detects > promise.corrects)
    notes.emplace_back(
        "flips that have the syndrome of adjacent ones pass for those, and need not be flagged as "
        "uncorrectable");
  for (const Field& field : fields) {
    if ((field.unnumbered & laned.live).any())
      unchecked.push_back(field.label + " for a flip of a check bit");
  }
}

// The second half of the chain, once the outputs are named and the errors can be counted.
Design design_of(const NamedEncoder& named, const LanedCode& laned, const Fields& outputs,
                 const Samples& samples, const Finding& lanes,
                 const std::optional<Promise>& expected) {
  const std::string& decoder = named.link.decoder.module->name;
  const Fields scoped = scope_flags(outputs, laned, samples);
  const Promises promises = expected ? Promises(laned.lanes.size(), *expected)
                                     : infer_promises(named.link, laned, scoped, samples);
  const Promise promise = weakest_of(promises);
  const auto [fields, flags] = rule_flags(decoder, laned, scoped, promises, samples);
  const auto contract = contract_of(named.link, laned, promises, fields);
  const Link link = with_roles(named.link, fields);
  const std::string undriven = find_undriven(link, *contract, samples);

  Findings findings =
      findings_on_code(undriven, named.finding, lanes, check_distance(laned, promises));
  std::vector<std::string> notes;
  std::vector<std::string> unchecked;
  if (!expected) unchecked = unpromised(decoder, laned, fields, promises);
  if (promise.corrects > 0 && std::ranges::none_of(fields, &Field::is_corrected))
    notes.emplace_back("the decoder gives no data, so only its flags and syndrome are judged");
  add_limits(laned, promise, fields, notes, unchecked);
  const auto add = [&](const char* name, const Review& review) {
    findings.emplace_back(name, review.finding);
    append(notes, review.notes);
  };
  add("the flags", flags);
  if (has_role(fields, Role::syndrome)) add("the syndrome", check_syndromes(laned, fields));
  for (const Field& field : fields) {
    if (!field.early) continue;
    findings.emplace_back(field.label + ", on held words",
                          check_on_held_words(*contract, field, samples.all()));
    unchecked.push_back(field.label + " in a stream, as it comes before the result");
  }
  return {laned,  link,     promises, promise,  findings, undriven, heaviest_tried(laned, promises),
          fields, contract, notes,    unchecked};
}

Attempt try_decoder(const Link& wiring, const Given& settings) {
  constexpr std::size_t kWordsForTies = 128;
  const learn::PortMap& decoder = wiring.decoder;
  const LanedCode laned = with_lanes(wiring, settings.symbol.value_or(1), settings.lanes);
  const NamedEncoder named = name_encoder_outputs(wiring, laned);
  const Samples samples = samples_of(decoder, laned, settings);
  const Frames few = samples.all().first(std::min(samples.all().size(), kWordsForTies));
  const Reach ties = ties_of(named.link, decoder, words_of(few, &Frame::input));
  Word by_ties;
  for (const auto& [label, bits] : ties) by_ties |= bits;
  const auto outputs = name_decoder_outputs(named.link, laned, samples, by_ties);
  if (!outputs) return outputs.refusal();
  if (has_false_syndrome(wiring, *outputs, samples)) return std::nullopt;

  const auto finish = [&](const LanedCode& code, const Samples& its_samples) {
    Design design = design_of(named, code, *outputs, its_samples,
                              check_lanes(laned, settings.lanes), settings.expect);
    design.habits = habits_of(design, its_samples);
    return learn::Tried<Design>{design, judge(design, its_samples, ties, named.guess)};
  };
  // Only the named outputs show whether the decoder corrects symbols or runs, which need other
  // samples.
  const int symbol_bits = settings.symbol ? 1 : find_symbols(decoder, laned, *outputs);
  LanedCode with_runs = laned;
  with_runs.runs = find_runs(wiring, laned, *outputs, symbol_bits, settings.adjacent);
  if (with_runs.runs.longest > 1)
    return finish(with_runs, samples_of(decoder, with_runs, settings));
  if (symbol_bits == 1) return finish(laned, samples);
  const LanedCode in_symbols = with_lanes(wiring, symbol_bits, {});
  return finish(in_symbols, samples_of(decoder, in_symbols, settings));
}

// An encoder alone must be affine, and its code must be able to keep the promise of its name.
Attempt try_encoder(const Link& wiring, const Given& settings) {
  LanedCode laned = with_lanes(wiring, settings.symbol.value_or(1), settings.lanes);
  laned.runs = find_runs(wiring, laned, {}, 1, settings.adjacent);
  const NamedEncoder named = name_encoder_outputs(wiring, laned);
  const learn::PortMap& map = named.link.encoder->map;
  const Promises promises = settings.expect ? Promises(laned.lanes.size(), *settings.expect)
                                            : infer_promises(*wiring.encoder, laned);
  Rng rng(13, 0);
  std::vector<Word> payloads(32);
  for (Word& payload : payloads) payload = rng.word(laned.code.data_bits());
  const std::string undriven = undriven_output(map, learn::holding(payloads));
  const Findings findings = findings_on_code(
      undriven, named.finding, check_lanes(laned, settings.lanes), check_distance(laned, promises));
  const std::string guess =
      undriven.empty() && named.guess.empty()
          ? guessed_ties(map, ties_of(named.link, map, payloads), Word::ones(width_of(map.results)))
          : named.guess;
  // No sample confirms the port map, so a guess stands until the suites have run.
  return learn::Tried<Design>{
      {laned, named.link, promises, weakest_of(promises), findings, undriven},
      {.shortfall = guess.empty() ? 0.0 : 1.0, .guess = guess}};
}

bool looks_streamed(const dut::Module& module) {
  return std::ranges::any_of(module.inputs, [](const dut::Port& port) {
    const Hint meaning = Name(port.name).meaning(port.width);
    return meaning == Hint::first || meaning == Hint::last;
  });
}

learn::Refusal why_unlinked(const std::vector<Encoder>& encoders, const dut::Module& encoder,
                            const dut::Module& decoder) {
  for (const dut::Module* module : {&encoder, &decoder}) {
    if (looks_streamed(*module)) return streamed(*module);
  }
  for (const Encoder& each : encoders) {
    const auto narrow = [&](const dut::Port& port) { return port.width <= each.data_bits; };
    if (each.map.input(Role::clock) != nullptr && std::ranges::all_of(decoder.inputs, narrow) &&
        std::ranges::all_of(encoder.outputs, narrow))
      return streamed(decoder);
  }
  return learn::ambiguous(
      fmt::format("no inputs of {} have the widths of what {} gives", decoder.name, encoder.name));
}

class BlockLearner : public learn::Learner<Design> {
public:
  // `screen` may be null.
  BlockLearner(const Modules& modules, const learn::Binding& given, const Screen* screen)
      : modules_(modules), given_(given), settings_(settings_in(given)), screen_(screen) {}

  // After the search.
  [[nodiscard]] const std::vector<Encoder>& encoders() const { return encoders_; }

private:
  learn::Result<std::vector<Link>> list_links() {
    const auto& [encoder, decoder] = modules_;
    if (!encoder) return lone_decoders_of(decoder, given_.table("decoder"));
    const auto encoders = encoders_of(encoder, given_.table("encoder"), encoder == decoder);
    if (!encoders) return encoders.refusal();
    encoders_ = *encoders;
    if (const auto refusal = screen_ != nullptr ? screen_->by_encoders(encoders_) : std::nullopt)
      return *refusal;
    if (!decoder) return lone_encoder_of(encoders_);
    std::vector<Link> links = wirings_of(encoders_, decoder, given_.table("decoder"));
    if (links.empty()) return why_unlinked(encoders_, *encoder, *decoder);
    return links;
  }

  learn::Result<std::vector<int>> list_maps() override {
    auto links = list_links();
    if (!links) return links.refusal();
    links_ = std::move(*links);
    std::vector<int> heeded;
    std::ranges::transform(links_, std::back_inserter(heeded), names_heeded);
    return heeded;
  }

  Attempt attempt(std::size_t index) override {
    if (!modules_.decoder) return try_encoder(links_[index], settings_);
    const auto link = timed(links_[index]);
    return link ? try_decoder(*link, settings_) : std::nullopt;
  }

  learn::Refusal why_none_fits() override { return streamed(*modules_.decoder); }

  const Modules& modules_;
  const learn::Binding& given_;
  Given settings_;
  const Screen* screen_;
  std::vector<Encoder> encoders_;
  std::vector<Link> links_;
};

// A module that fails as both encoder and decoder may be just a decoder, with all its ports.
std::optional<learn::Refusal> only_a_decoder(const learn::Tried<Design>& both,
                                             const learn::Binding& given) {
  if (both.fitness.shortfall == 0) return std::nullopt;
  const auto is_left_over = [](const Pin& pin) {
    return pin.width > 1 && pin.meaning() != Hint::position &&
           (pin.role == Role::tied || pin.role == Role::unchecked);
  };
  try {
    const Learned alone = learn_design({nullptr, both.design.link.decoder.module}, given);
    if (alone && std::ranges::none_of(alone->design.link.decoder.pins, is_left_over))
      return learn::no_code("it is a decoder alone");
  } catch (const Error&) {
    throw_if_interrupted();
  }
  return std::nullopt;
}

// In the jobs that the modules are given. An ambiguous refusal has no tables in its draft yet.
Learned learn_jobs(const Modules& modules, const learn::Binding& given, Unknown unknown) try {
  const Screen screen(modules, given);
  if (const auto refusal = unknown.purpose ? screen.by_ports() : std::nullopt) return *refusal;
  BlockLearner learner(modules, given, unknown.purpose ? &screen : nullptr);
  Learned learned = learner.search();
  if (learned && !learned->fitness.guess.empty() && modules.decoder &&
      looks_streamed(*modules.decoder))
    return streamed(*modules.decoder);
  std::optional<learn::Refusal> refusal;
  if (learned && unknown.jobs && learned->design.link.shared())
    refusal = only_a_decoder(*learned, given);
  if (!refusal && unknown.purpose) refusal = screen.by_outcome(learned, learner.encoders());
  if (refusal) return *refusal;
  return learned;
} catch (const Died& died) {
  return learn::ambiguous(died.finding.message);  // in the screen, so it may be other logic
}

Learned learn_with_draft(const Modules& modules, learn::Binding given, Unknown unknown) {
  const auto& [encoder, decoder] = modules;
  Learned learned = learn_jobs(modules, given, unknown);
  if (!learned.is(learn::Refusal::Kind::ambiguous)) return learned;
  std::vector<learn::PortMap> sides;
  if (encoder) sides.push_back(named_map(encoder, encoder_form(), given.table("encoder")));
  if (decoder) sides.push_back(named_map(decoder, decoder_form(), given.table("decoder")));
  for (const auto& [key, value] : learned.refusal().draft.settings) given.settings[key] = value;
  return learn::ambiguous(learned.refusal().reason, draft_of(given, sides));
}

bool has_port(const dut::Ports& ports, std::initializer_list<Hint> meanings) {
  return std::ranges::any_of(ports, [&](const dut::Port& port) {
    return std::ranges::count(meanings, Name(port.name).meaning(port.width)) > 0;
  });
}

bool may_make_syndromes(const dut::Module& module, const learn::Table& given) {
  const Name name(module.name);
  const auto has_role = [](const Pin& pin) {
    return pin.role != Role::tied && pin.role != Role::open;
  };
  return (name.has(Hint::syndrome) || has_port(module.outputs, {Hint::syndrome})) &&
         !name.has(Hint::encoder) && std::ranges::none_of(given.pins, has_role);
}

// A generator of syndromes looks like an encoder that gives only check bits, and some call check
// bits a syndrome. It is a decoder if it takes check bits, by its ports or else by its matrix.
Learned learn_generator(const dut::ModulePtr& module, const learn::Binding& given,
                        Unknown unknown) {
  learn::Binding swapped = given;
  swapped.tables["decoder"] = given.table("encoder");
  const auto as_decoder = [&] { return learn_with_draft({nullptr, module}, swapped, unknown); };
  const auto is_sound = [](const Learned& learned) {
    return learned && !fails(*learned) && learned->design.distance() > 2;
  };
  if (has_port(module->inputs, {Hint::codeword, Hint::check})) return as_decoder();
  Learned encoder = learn_with_draft({module, nullptr}, given, unknown);
  if (is_sound(encoder)) return encoder;
  Learned decoder = as_decoder();
  if (!is_sound(decoder)) return encoder;
  if (!has_port(module->inputs, {Hint::data}) || !encoder || !fails(*encoder)) return decoder;
  const learn::Table open{module->name};
  learn::Binding draft = given;
  draft.tables["encoder"] = open;
  return learn::ambiguous(
      fmt::format("{0} fails as an encoder, and works as a generator of syndromes; --encoder none "
                  "--decoder {0} takes it for that, and {1} = \"data\" in a binding for an encoder",
                  module->name, encoder->design.link.encoder->map.input(Role::data)->name),
      draft);
}

}  // namespace

Learned learn_design(const Modules& modules, const learn::Binding& given, Unknown unknown) {
  if (!modules.decoder && may_make_syndromes(*modules.encoder, given.table("encoder")))
    return learn_generator(modules.encoder, given, unknown);
  return learn_with_draft(modules, given, unknown);
}

learn::Binding draft_of(learn::Binding given, const std::vector<learn::PortMap>& sides) {
  for (const char* job : {"encoder", "decoder"})
    given.tables[job] = {std::string(learn::kNoModule)};
  for (learn::PortMap side : sides) {
    // The role of an output, and the extent of a slice, were learned under the guess. To pin them
    // would fail a sound design once the user has put that guess right.
    for (Pin& pin : side.pins) {
      if (!pin.given() && (!pin.is_input || pin.bits)) pin.basis = Basis::guessed;
    }
    given.tables[side.form == &encoder_form() ? "encoder" : "decoder"] = learn::draft_of(side);
  }
  return given;
}

}  // namespace eccsim::block
