#include "learn/block/learn.hpp"

#include <fmt/ranges.h>

#include "learn/block/lone.hpp"
#include "learn/block/other_logic.hpp"
#include "learn/block/outputs.hpp"
#include "learn/verdict.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

Given settings_in(const learn::Binding& given) {
  Given settings;
  if (!given.setting("expect").empty()) settings.expect = parse_promise(given.setting("expect"));
  if (!given.setting("symbol").empty()) settings.symbol = std::stoi(given.setting("symbol"));
  if (!given.setting("lanes").empty()) settings.lanes = std::stoi(given.setting("lanes"));
  return settings;
}

Samples samples_of(const Design& design, const Given& settings) {
  constexpr int kHeaviestTried = 33;
  int heaviest = settings.expect ? settings.expect->detects : 0;
  for (const Lane& lane : design.lanes) {
    // No code has a distance above its check symbols plus one.
    heaviest =
        std::max(heaviest, lane.distance.exact ? lane.distance.value - 1
                                               : design.code.check_bits() / design.symbol_bits);
  }
  return {design, std::clamp(heaviest, 2, kHeaviestTried)};
}

// Where the decoder does less than the code could, nobody can tell a choice from a fault.
void note_weak_promise(Design& design) {
  const Name name(design.link.decoder.module->name);
  for (const Lane& lane : design.lanes) {
    const auto& [corrects, detects, source] = lane.promise;
    std::string left_out;
    if (corrects == 0 && lane.distance.value > 2 && !name.has(Hint::checker) &&
        std::ranges::any_of(design.fields, &Field::gives_data)) {
      left_out =
          "correction, which the code allows and the decoder never does (--expect settles it)";
    } else if (lane.distance.exact && corrects + detects + 1 < lane.distance.value &&
               corrects > 0 && std::ranges::any_of(design.fields, &Field::is_flag)) {
      left_out = fmt::format("{}, which the code could flag and no flag does (--expect settles it)",
                             counted(detects + 1, design.error_noun()));
    }
    if (!left_out.empty() && std::ranges::count(design.unchecked, left_out) == 0)
      design.unchecked.push_back(left_out);
  }
}

// One wiring, held to its duties on a sample of words.
class Attempt {
public:
  Attempt(const Link& link, const Given& settings)
      : settings_(settings), design_(design_of(link, settings.symbol.value_or(1))) {}

  // Empty if the wiring is no such design at all.
  std::optional<learn::Outcome> run() {
    const Finding lanes = find_lanes(design_, settings_.lanes);
    add_finding("the encoder's outputs", name_encoder_outputs(design_));
    Samples samples = samples_of(design_, settings_);
    for (const Frame& frame : samples.all()) words_.push_back(frame.input);
    words_.resize(std::min(words_.size(), kWordsForTies));
    reach_ = ties_of(design_.link.decoder, design_.link.encoder, words_);
    Word by_ties;
    for (const auto& [label, bits] : reach_) by_ties |= bits;
    name_decoder_outputs(design_, samples, by_ties);
    const auto judged = [](const Field& field) { return field.role != Role::unchecked; };
    if (design_.live.any() && std::ranges::none_of(design_.fields, judged))
      throw learn::Unclear(fmt::format("no output of {} looks like data, a syndrome or a flag",
                                       design_.link.decoder.module->name));
    // Most wrong decoders are right for something, if they are given another input.
    const Pin* syndrome = design_.link.decoder.input(Role::syndrome);
    if (syndrome != nullptr && syndrome->basis == Basis::guessed && !corrects_singles(samples))
      return std::nullopt;
    if (const int bits = settings_.symbol ? 1 : find_symbols(design_); bits > 1) {
      design_.symbol_bits = bits;
      design_.patterns = {design_.live, bits};
      find_lanes(design_, {});
      samples = samples_of(design_, settings_);
    }
    set_promise(samples);
    if (lanes.cause) add_finding("the lanes", lanes);
    add_finding("the minimum distance", check_distance(design_));
    add_finding("the flags", set_flag_rules(design_, samples));
    if (design_.has(Role::syndrome)) add_finding("the syndrome", check_syndromes(design_));
    contract_ = design_.contract();
    judge_early_outputs(samples);
    record_roles();
    find_undriven(samples);
    return outcome(samples);
  }

  [[nodiscard]] const Design& design() const { return design_; }

private:
  static constexpr std::size_t kWordsForTies = 128;

  static learn::Observe observer(const std::vector<Word>& words) {
    return [&words](const learn::PortMap& map, dut::PowerUp state) {
      return learn::Bench(map).hold(words, state);
    };
  }

  // A port of the module's other job is no guess.
  static std::map<std::string, Word> ties_of(const learn::PortMap& side,
                                             const learn::PortMap& other,
                                             const std::vector<Word>& words) {
    auto reach = reach_of_ties(side, observer(words));
    for (const std::string& label : other.word) {
      if (side.module == other.module) reach.erase(label);
    }
    return reach;
  }

  void add_finding(const std::string& name, const Finding& finding) {
    design_.findings.emplace_back(name, finding);
  }

  [[nodiscard]] bool corrects_singles(const Samples& samples) const {
    return std::ranges::any_of(design_.fields, [&](const Field& field) {
      return field.gives_data() &&
             8 * share_of(samples.singles(), [&](const Frame& frame) {
               return field.data_in(frame.got, frame.input, design_.code) != frame.sent;
             }) < 1;
    });
  }

  void set_promise(const Samples& samples) {
    scope_flags(design_, samples);
    if (settings_.expect) {
      for (Lane& lane : design_.lanes) lane.promise = *settings_.expect;
    } else {
      infer_promises(design_, samples);
      note_weak_promise(design_);
    }
    set_whole_promise(design_);
    if (design_.promise.corrects > 0 && std::ranges::none_of(design_.fields, &Field::is_corrected))
      design_.notes.emplace_back(
          "the decoder gives no data, so only its flags and syndrome are judged");
  }

  [[nodiscard]] bool is_wrong(const Field& field, const Frame& frame) const {
    const auto [value, mask] = contract_->demand(field, frame);
    return ((field.of(frame.got) ^ value) & mask).any();
  }

  void judge_early_outputs(const Samples& samples) {
    for (const Field& field : design_.fields) {
      if (!field.early) continue;
      const Frames frames = samples.all();
      const auto wrong =
          std::ranges::find_if(frames, [&](const Frame& frame) { return is_wrong(field, frame); });
      add_finding(field.label + ", on held words",
                  wrong == frames.end()
                      ? Finding()
                      : Finding{Cause::data, contract_->complaint(field, *wrong)});
      design_.unchecked.push_back(field.label + " in a stream, as it comes before the result");
    }
  }

  void record_roles() {
    learn::PortMap& decoder = design_.link.decoder;
    for (const Pin& pin : decoder.outputs()) {
      std::vector<Pin> parts;
      for (const Field& field : design_.fields) {
        if ((decoder.mask_of(pin) >> field.lowest).test(0)) parts.push_back(field.pin);
      }
      if (!parts.empty()) decoder.replace(pin.label(), parts);
    }
  }

  void find_undriven(const Samples& samples) {
    std::vector<Word> payloads;
    for (const Frame& frame : samples.clean()) payloads.push_back(frame.sent);
    if (design_.link.has_encoder())
      design_.undriven = undriven_output(design_.link.encoder, observer(payloads));
    std::vector<Frame> frames(samples.all().begin(), samples.all().end());
    std::erase_if(frames,
                  [&](const Frame& frame) { return !contract_->within(&Promise::detects, frame); });
    std::vector<Word> words;
    for (Frame& frame : frames) {
      contract_->expect(frame);
      words.push_back(frame.input);
    }
    // Where any value will do, a design may give x.
    const auto judged_bits = [&](const learn::PortMap& map, dut::PowerUp state) {
      auto results = learn::Bench(map).hold(words, state);
      for (std::size_t i = 0; i < frames.size(); ++i)
        results[i] ^= (results[i] ^ results[0]) & frames[i].ignored;
      return results;
    };
    if (design_.undriven.empty())
      design_.undriven = undriven_output(design_.link.decoder, judged_bits);
    if (!design_.undriven.empty())
      design_.findings.insert(design_.findings.begin(),
                              {"the outputs", {Cause::undriven, design_.undriven}});
  }

  // Clean words come through, so the wiring is right.
  [[nodiscard]] bool is_wiring_confirmed(const Samples& samples) const {
    const bool has_view = std::ranges::any_of(design_.fields, &Field::shows_payload);
    return std::ranges::any_of(design_.fields, [&](const Field& field) {
      return field.role != Role::unchecked && samples.reacts(field) &&
             (!has_view || !design_.link.drops_checks || field.shows_payload()) &&
             !mostly(samples.clean(), [&](const Frame& frame) { return is_wrong(field, frame); });
    });
  }

  // An output whose name claims nothing may be for something that we do not know.
  [[nodiscard]] std::string guessed_outputs(const Samples& samples) const {
    const bool sole_view = std::ranges::count_if(design_.fields, &Field::gives_data) == 1;
    const bool sole_flag = std::ranges::count_if(design_.fields, &Field::is_flag) == 1 &&
                           design_.link.decoder.input(Role::clock) == nullptr;
    std::vector<std::string> guesses;
    for (const Field& field : design_.fields) {
      const auto wrong = [&](const Frame& frame) { return is_wrong(field, frame); };
      const bool stuck = field.role != Role::unchecked && !samples.reacts(field);
      if (!stuck && std::ranges::none_of(samples.all(), wrong)) continue;
      const bool near = !stuck && share_of(samples.clean(), wrong) == 0 && !field.is_flag() &&
                        field.role != Role::syndrome && field.role != Role::mask;
      const bool second_strobe = stuck && field.pin.meaning() == Hint::valid &&
                                 design_.link.decoder.output(Role::valid) != nullptr;
      // Nobody means a whole word to be constant, nor the one flag of plain logic.
      const bool dead =
          stuck && (field.width > 2 || (sole_flag && !commonest(field, samples.clean()).any()));
      if (!second_strobe &&
          (field.pin.basis != Basis::guessed || near || dead || (sole_view && field.gives_data())))
        return {};
      guesses.push_back(field.label + '=' + field.pin.role_text());
    }
    if (guesses.empty()) return {};
    return fmt::format("no name in {} says that {}", design_.link.decoder.module->name,
                       fmt::join(guesses, ", "));
  }

  [[nodiscard]] std::string guess_at_fault(const Samples& samples, const Word& wrong) const {
    const Link& link = design_.link;
    if (!design_.undriven.empty()) return {};
    std::vector<Word> payloads;
    for (const Frame& frame : samples.clean()) payloads.push_back(frame.sent);
    const bool clean_words_pass = std::ranges::none_of(samples.clean(), [&](Frame frame) {
      contract_->expect(frame);
      return frame.wrong_bits().any();
    });
    const bool code_is_sound = !check_distance(design_).cause;
    std::string guess = guessed_ties(link.decoder, reach_, clean_words_pass ? Word() : wrong);
    if (guess.empty() && (!clean_words_pass || !code_is_sound))
      guess = guessed_ties(link.encoder, ties_of(link.encoder, link.decoder, payloads),
                           Word::ones(width_of(link.encoder.results)));
    if (guess.empty() && !link.direct && !is_wiring_confirmed(samples))
      guess = fmt::format("no port of {} goes straight to {}, so the order of the bits is a guess",
                          link.encoder.module->name, fmt::join(link.decoder.word, " and "));
    if (guess.empty() && code_is_sound) guess = guessed_outputs(samples);
    return guess.empty() && !wrong.any() ? design_.guess : guess;
  }

  learn::Outcome outcome(const Samples& samples) {
    Word wrong;
    const double failing = share_of(samples.all(), [&](Frame frame) {
      contract_->expect(frame);
      wrong |= frame.wrong_bits();
      return frame.wrong_bits().any();
    });
    const auto found = std::ranges::count_if(
        design_.findings, [](const auto& finding) { return finding.second.cause.has_value(); });
    learn::Outcome outcome{{design_.link.encoder, design_.link.decoder},
                           (failing + static_cast<double>(found) / design_.findings.size()) / 2};
    design_.sound = outcome.shortfall == 0;
    if (design_.sound) return outcome;
    outcome.guess = guess_at_fault(samples, wrong);
    outcome.near_miss = outcome.guess.empty() && found == 0 && 4 * failing < 1;
    return outcome;
  }

  const Given& settings_;
  Design design_;
  std::optional<contract::Block> contract_;
  std::vector<Word> words_;
  std::map<std::string, Word> reach_;
};

bool looks_streamed(const dut::Module& module) {
  return std::ranges::any_of(module.inputs, [](const dut::Port& port) {
    const Hint meaning = Name(port.name).meaning(port.width);
    return meaning == Hint::first || meaning == Hint::last;
  });
}

[[noreturn]] void refuse_unlinked(const std::vector<Link>& encoders, const dut::Module& encoder,
                                  const dut::Module& decoder) {
  for (const dut::Module* module : {&encoder, &decoder}) {
    if (looks_streamed(*module)) refuse_stream(*module);
  }
  for (const Link& link : encoders) {
    const auto narrow = [&](const dut::Port& port) { return port.width <= link.data_bits; };
    if (link.encoder.input(Role::clock) != nullptr && std::ranges::all_of(decoder.inputs, narrow) &&
        std::ranges::all_of(encoder.outputs, narrow))
      refuse_stream(decoder);
  }
  throw learn::Unclear(
      fmt::format("no inputs of {} have the widths of what {} gives", decoder.name, encoder.name));
}

}  // namespace

Design learn_design(const dut::ModulePtr& encoder, const dut::ModulePtr& decoder,
                    const learn::Binding& given, bool unsure) {
  const Given settings = settings_in(given);
  const auto encoders = encoder ? encoders_of(encoder, given.table("encoder"), encoder == decoder)
                                : std::vector<Link>();
  if (unsure && encoder && encoder != decoder) refuse_other_encoder(encoders, decoder.get());
  if (!decoder) return lone_encoder_of(encoders, settings);
  std::vector<Link> wirings = encoder ? wirings_of(encoders, decoder, given.table("decoder"))
                                      : lone_decoders_of(decoder, given.table("decoder"));
  if (wirings.empty()) refuse_unlinked(encoders, *encoder, *decoder);
  std::vector<int> heeded;
  heeded.reserve(wirings.size());
  for (const Link& link : wirings) heeded.push_back(names_heeded(link));
  std::map<std::size_t, Attempt> attempts;
  std::exception_ptr unclear;
  const auto choice = learn::choose(heeded, [&](std::size_t i) -> std::optional<learn::Outcome> {
    if (!time_decoder(wirings[i])) return std::nullopt;
    try {
      return attempts.try_emplace(i, wirings[i], settings).first->second.run();
    } catch (const learn::Unclear&) {
      if (!unclear) unclear = std::current_exception();
      return std::nullopt;
    }
  });
  if (!choice && unclear) std::rethrow_exception(unclear);
  if (!choice) refuse_stream(*decoder);
  Design design = attempts.at(choice->index).design();
  design.guess = choice->guess;
  if (!design.guess.empty() && looks_streamed(*decoder)) refuse_stream(*decoder);
  return design;
}

}  // namespace eccsim::block
