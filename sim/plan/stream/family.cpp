#include "plan/stream/family.hpp"

#include <fmt/ranges.h>

#include "learn/stream/identify.hpp"
#include "learn/stream/ports.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::stream {
namespace {

using DesignPtr = std::shared_ptr<const Design>;

// `prove` keeps a row of the generator matrix for each bit.
constexpr int kMostBitsProved = 16'384;

std::string symbols_line(const Symbols& symbols, int bits) {
  std::vector<std::string> each;
  each.reserve(symbols.size());
  for (const galois::Element symbol : symbols) each.push_back(hex(symbol, bits));
  return fmt::format("{}", fmt::join(each, bits == 1 ? "" : " "));
}

// For a side that the design lacks, the words come from the reference.
CorePtr reference_core(const ContractPtr& contract, bool decodes) {
  const Code& code = contract->code();
  auto core = std::make_shared<Core>();
  core->interface = {decodes ? "that decodes" : "that encodes",
                     {{"word", decodes ? contract->length() : contract->data_bits()}},
                     {{"result", decodes ? contract->data_bits() : contract->length()}}};
  core->role = decodes ? eccsim::Role::decoder : eccsim::Role::plain;
  core->reference = each_frame([contract, decodes, k = code.k](Frame& frame) {
    if (decodes)
      contract->expect(frame, std::array{Output{Role::data, contract->code().symbol}}, k);
    if (!decodes) frame.expected = contract->codeword_of(frame.input);
  });
  return core;
}

Pair pair_of(const ContractPtr& contract, const CorePtr& encoder, const CorePtr& decoder) {
  const Code code = contract->code();
  Pair pair{.encoder = encoder ? encoder : reference_core(contract, false),
            .decoder = decoder ? decoder : reference_core(contract, true),
            .data_bits = contract->data_bits(),
            .length = contract->length(),
            .radius = contract->codec().t(),
            .symbol_bits = code.symbol};
  pair.decode = [contract, code](const Word& rx) {
    const Decoding decoding = contract->decode(rx);
    return decoding.failed
               ? Received{false, {}}
               : Received{true, word_of(std::span(decoding.corrected).first(code.k), code.symbol)};
  };
  pair.locate = [contract, decode = pair.decode](Frame& frame) {
    const auto [accepted, data] = decode(frame.input);
    frame.sent = data;
    if (accepted) frame.set_flips(frame.input ^ contract->codeword_of(data));
  };
  pair.explain_encoding = [contract, code](const Word& data) {
    return fmt::format(
        "  generator {}\n  parity    {}\n",
        symbols_line(contract->codec().generator(), code.symbol),
        symbols_line(symbols_of(contract->codeword_of(data), code.n - code.k, code.symbol),
                     code.symbol));
  };
  pair.explain_decoding = [contract, code](const Word& rx) {
    const Word unmasked = rx ^ contract->codeword_of({});
    return fmt::format(
        "  syndromes {}\n  found     {}\n",
        symbols_line(contract->codec().syndromes(symbols_of(unmasked, code.n, code.symbol)),
                     static_cast<int>(std::bit_width(code.poly)) - 1),
        damage_text(contract->decode(rx)));
  };
  return pair;
}

learn::Table table_of(const Fit& fit) {
  const Side& side = fit.side;
  learn::Table table = side.map.table();
  table.protocol = Protocol::Kind::stream;
  table.latency.reset();
  if (fit.level != Fit::Level::right) return table;
  if (side.learns_gap() || side.given_gap) table.gap = side.timing.gap;
  for (Pin& pin : table.pins) {
    if (pin.role != Role::valid || !pin.is_input) continue;
    pin.details["pauses"] = side.timing.pauses ? "yes" : "no";
    pin.details["every"] = std::to_string(side.timing.interval);
  }
  return table;
}

// The inputs whose roles or values neither a name nor the user gave.
std::string guessed_inputs(const Side& side, bool with_ties) {
  std::vector<std::string> pins;
  for (const Pin& pin : side.map.inputs()) {
    const bool is_tied = learn::is_tied_by_us(pin);
    const bool is_explained = pin.hints().has_any({Hint::inject, Hint::mode, Hint::sideband,
                                                   Hint::encoder, Hint::decoder}) ||
                              pin.meaning() == Hint::bytes;
    if (is_tied ? with_ties && !is_explained
                : pin.role != Role::tied && pin.basis == Basis::guessed)
      pins.push_back(pin.label() + " is " + pin.role_text());
  }
  return pins.empty()
             ? ""
             : fmt::format("no name in {} says that {}", side.name(), fmt::join(pins, ", "));
}

// Why the failures of one module are no verdict, or else empty.
std::string doubt_about(const Fit& fit, const std::set<std::string>& failed_suites) {
  const auto only = [&](const std::set<std::string>& suites) {
    return std::ranges::includes(suites, failed_suites);
  };
  const Side& side = fit.side;
  if (fit.level == Fit::Level::wrong_frames) return guessed_inputs(side, true);
  if (!only({suite_name::kProtocol, suite_name::kStream})) return {};
  if (fit.level == Fit::Level::right && side.learns_gap() && only({suite_name::kStream}))
    return fmt::format(
        "{} fails only where frames follow at the gap that was learned, of {}; state its gap "
        "in the binding, as in gap = {}",
        side.name(), counted(side.timing.gap, "clock"), side.timing.gap);
  return fit.guess.empty() ? guessed_inputs(side, false) : fit.guess;
}

std::optional<learn::Refusal> doubt_about(const Design& design, const RunResult& run) {
  std::map<std::string, std::set<std::string>> failed;  // the suites, by core
  for (const SuiteResult& suite : run.suites) {
    for (const PartResult& part : suite.parts) {
      if (part.tally.failures > 0) failed[part.design].insert(suite.name);
    }
  }
  if (failed.contains("")) return {};
  std::string why;
  std::vector<const Side*> sides;
  for (const Fit* fit : design.fits()) {
    sides.push_back(&fit->side);
    const auto own = failed.find(fit->side.core_name());
    if (own == failed.end()) continue;
    why =
        fit->side.decodes && !design.guess.empty() ? design.guess : doubt_about(*fit, own->second);
    if (why.empty()) return {};
  }
  return why.empty() ? std::nullopt : std::optional(learn::ambiguous(why, draft_of(sides)));
}

void add_remarks(const Design& design, Plan& plan) {
  const auto fits = design.fits();
  for (std::size_t i = 0; i < fits.size(); ++i) {
    const Side& side = fits[i]->side;
    learn::add_remarks(side.map, side.is_shared ? &fits[1 - i]->side.map : nullptr, plan.notes,
                       plan.unchecked);
    for (const Pin& pin : side.followers()) {
      plan.unchecked.push_back(fmt::format("{} of {} apart from {}", pin.name, side.name(),
                                           side.map.input(pin.role)->name));
    }
    const Pin* erasure = side.map.input(Role::erasure);
    if (erasure != nullptr && erasure->width != side.in.lanes)
      plan.unchecked.push_back(
          fmt::format("{} of {}, which has no bit for each symbol", erasure->name, side.name()));
    if (const Pin* out = side.map.output(Role::valid);
        fits[i]->waits_for_ready && mentions_any(lowercase(out->name), "tvalid"))
      plan.unchecked.push_back(
          fmt::format("a sink that waits for {} of {}, as AXI-Stream allows: the two would stall",
                      out->name, side.name()));
    const Pin* valid = side.map.input(Role::valid);
    if (valid != nullptr && !side.timing.pauses && !side.free_length && !valid->given())
      plan.unchecked.push_back(
          fmt::format("a pause of {} within a frame of {}", valid->name, side.name()));
  }
  if (std::ranges::all_of(fits, [](const Fit* fit) { return fit->side.free_length; }))
    plan.unchecked.push_back(
        fmt::format("frames of any length but {} symbols", design.contract->code().n));
}

void add_claims(const Design& design, const CorePtr& encoder, Plan& plan) {
  if (design.decoder)
    plan.unproved.push_back(design.decoder->side.core_name() +
                            ", a streaming decoder (`check` tries it)");
  if (!design.encoder) return;
  const Side& side = design.encoder->side;
  const int bits = design.contract->data_bits();
  if (bits > kMostBitsProved || !side.followers().empty()) {
    plan.unproved.push_back(fmt::format(
        "{}, as it has {}", side.core_name(),
        bits > kMostBitsProved ? "more than 16,384 bits of data" : "two clocks or resets"));
    return;
  }
  plan.unproved.push_back(
      side.core_name() +
      " with pauses, stalls, back-pressure or frames back to back (`check` tries those)");
  plan.properties = [encoder, name = side.name(),
                     title = side.name() + "  " + title_of(design.contract->code()), bits] {
    return std::vector{prove::affine_property(encoder, name, title, bits)};
  };
}

Finding against_model(const Contract& contract, const Standard& model) {
  const auto own = split(code_text(contract), ' ');
  const auto due = split(code_text(Contract(model.code)), ' ');
  std::array<std::vector<std::string>, 2> differing;
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (own[i] != due[i]) differing[0].push_back(abridged(own[i])), differing[1].push_back(due[i]);
  }
  if (differing[0].empty()) return {};
  return {Cause::code, fmt::format("the design has {}, but {} has {}", fmt::join(differing[0], " "),
                                   model.name, fmt::join(differing[1], " "))};
}

Plan plan_of(const DesignPtr& design, const Standard* model) {
  const ContractPtr& contract = design->contract;
  const auto core_for = [&](const std::optional<Fit>& fit) {
    return fit ? std::make_shared<const Core>(core_of(fit->side, contract)) : nullptr;
  };
  const CorePtr encoder = core_for(design->encoder);
  const CorePtr decoder = core_for(design->decoder);
  Plan plan;
  plan.title =
      block::label_of(encoder ? encoder->module->name : "", decoder ? decoder->module->name : "") +
      ' ' + title_of(contract->code());
  plan.suites = {{kFamily,
                  suite_name::kCode,
                  "the code that was learned",
                  {{.name = "the code", .finding = Finding()}}}};
  if (model != nullptr)
    plan.suites[0].parts.push_back({.name = fmt::format("the code of {}", model->name),
                                    .finding = against_model(*contract, *model)});
  add_suites(*design, encoder, decoder, plan);
  plan.pair = pair_of(contract, encoder, decoder);
  plan.card = [design] { return card_of(*design); };
  plan.study = [contract] { return analysis::analyze_stream(contract->codec()); };
  plan.binding.emplace();
  for (const Fit* fit : design->fits())
    plan.binding->tables[fit->side.decodes ? "decoder" : "encoder"] = table_of(*fit);
  for (const char* job : {"encoder", "decoder"})
    plan.binding->tables.try_emplace(job, learn::Table{std::string(learn::kNoModule)});
  plan.code = code_text(*contract);
  plan.binding->settings[kCardKey] = plan.code;
  plan.doubt = [design](const RunResult& run) { return doubt_about(*design, run); };
  add_remarks(*design, plan);
  add_claims(*design, encoder, plan);
  return plan;
}

std::vector<std::string> model_names() {
  std::vector<std::string> names;
  for (const Standard& standard : standards()) names.emplace_back(standard.name);
  return names;
}

void check_flags(const PlanOptions& options) {
  if (options.flags.contains("--model") && standard_named(options.flag("--model")) == nullptr)
    throw Error("there is no streaming code '{:.40}'; choose from {}", options.flag("--model"),
                fmt::join(model_names(), ", "));
  if (const std::string code = options.binding.setting(kCardKey); !code.empty()) code_from(code);
}

learn::Result<Plan> plan(const PlanOptions& options) {
  const learn::Binding& given = options.binding;
  Request request{.encoder = options.modules(given.table("encoder").module),
                  .decoder = options.modules(given.table("decoder").module),
                  .given = given,
                  .is_meant = !options.on_trial,
                  .is_unlikely = options.unsure && options.one_of_many};
  const Standard* model = standard_named(options.flag("--model"));
  if (model != nullptr) request.expected = model->code;
  if (const std::string code = given.setting(kCardKey); !code.empty())
    request.expected = code_from(code);
  const learn::Result<Design> design = learn_design(request);
  // The module may have just one of the two jobs, and is tried for each alone.
  if (design.is(learn::Refusal::Kind::ambiguous) && options.guessed_jobs)
    return learn::no_code(design.refusal().reason);
  if (!design) return design.refusal();
  return plan_of(std::make_shared<const Design>(*design), model);
}

std::string listing() {
  std::string text = "\nStreaming codes, for --model:\n";
  for (const auto& [name, code] : standards())
    text += fmt::format("  {:<19} {:<12} poly 0x{}, first root {}, spacing {}{}\n", name,
                        shape_of(code), hex(code.poly, 0), code.first_root, code.spacing,
                        code.basis.empty() ? "" : ", dual basis");
  return text;
}

}  // namespace

Family family(const Family& base) {
  std::vector<Flag> flags = {{.name = "--model", .takes = [](const std::string& name) {
                                return standard_named(name) != nullptr;
                              }}};
  std::ranges::copy_if(base.flags, std::back_inserter(flags),
                       [](const Flag& flag) { return !flag.table.empty(); });
  return {
      .name = kFamily,
      .summary = "a Reed-Solomon or BCH code that takes a symbol a clock, in your own RTL (--rtl)",
      .user_plan = plan,
      .unasked = false,
      .refines = base.name,
      .flags = flags,
      .check_flags = check_flags,
      .find = base.find,
      .sought = base.sought,
      .schema =
          {.tables = base.schema.tables,
           .settings = {{kCardKey, "stored frames decode only while this stays the same"}},
           .help =
               R"(# Inputs:  "clock", "reset", "enable", "valid", "ready", "data" or "codeword", "erasure", "length", or a number to tie it to.
# Outputs: "valid", "ready", "data", "codeword", "mask", "raw_data", "raw_codeword", "uncorrectable", "error", "corrected",
#          "count", "done" and "unchecked".
# Marks, in either direction: "first", "last", "last_data", "first_check" and "is_data".
)"},
      .code_key = kCardKey,
      .cards = {{kCardKey, card_from}},
      .listing = listing};
}

}  // namespace eccsim::stream
