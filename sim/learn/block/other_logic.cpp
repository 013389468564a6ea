// Most of a chip is no error-control code, and would fail as one: Gray and 8b/10b coders,
// scramblers, the two ends of a link. But a faulty code must not slip away among those. So the
// question is what the modules are meant to be, and the witnesses are their names, their ports, the
// encoder's matrix, and what the decoder does for most words. A fault rarely silences all four.
#include "learn/block/other_logic.hpp"

#include "learn/block/likeness.hpp"
#include "support/interrupt.hpp"

namespace eccsim::block {
namespace {

// Much logic treats a word and its complement alike, and so shows a code of one or two data bits.
constexpr int kFewestDataBits = 3;

bool means(const dut::Port& port, std::initializer_list<Hint> meanings) {
  return std::ranges::count(meanings, Name(port.name).meaning(port.width)) > 0;
}

bool any_means(const dut::Ports& ports, std::initializer_list<Hint> meanings) {
  return std::ranges::any_of(ports, [&](const dut::Port& port) { return means(port, meanings); });
}

// As `corrected`, `double_err` and `syndrome` do, and as a counter of those does not.
bool tells_of_correction(const dut::Port& port) {
  const Name name(port.name);
  const bool kind_of_error =
      name.has(Hint::error) &&
      (name.errors() > 0 || name.has_any({Hint::corrected, Hint::uncorrectable}));
  return (kind_of_error || name.has_any({Hint::of_correction, Hint::syndrome})) &&
         !means(port, {Hint::log, Hint::count, Hint::inject});
}

bool may_be_word(const dut::Port& port) {
  return port.width > 1 && means(port, {Hint::none, Hint::data, Hint::codeword, Hint::corrected});
}

// Some input has room for check bits beside what an output shows, or is named for them.
bool takes_check_bits(const dut::Module& module) {
  if (std::ranges::none_of(module.inputs, may_be_word)) return false;
  if (any_means(module.inputs, {Hint::check, Hint::codeword, Hint::syndrome})) return true;
  return std::ranges::any_of(module.outputs, [&](const dut::Port& output) {
    int beside = 0;
    for (const dut::Port& input : module.inputs) beside += may_be_word(input) ? input.width : 0;
    return may_be_word(output) && beside > output.width && beside <= 2 * output.width + 1;
  });
}

// It works on what a decoder has found: it sorts a syndrome into flags, or logs those.
bool follows_a_decoder(const dut::Module& module) {
  const auto is_flag = [](const dut::Port& port) {
    return port.width == 1 && tells_of_correction(port) &&
           !means(port, {Hint::syndrome, Hint::mode});
  };
  const auto is_word = [](const dut::Port& port) {
    return port.width > 1 && !means(port, {Hint::syndrome});
  };
  if (std::ranges::none_of(module.inputs, is_word))
    return any_means(module.inputs, {Hint::syndrome});
  // A bank of registers has data, and may log a syndrome, but it corrects nothing.
  const bool addressed =
      any_means(module.inputs, {Hint::clock}) && any_means(module.inputs, {Hint::position});
  return std::ranges::any_of(module.inputs, is_flag) && (addressed || !takes_check_bits(module));
}

bool names_its_job(const dut::Module& module, bool encodes) {
  const Name name(module.name);
  if (name.has(Hint::codec)) return true;
  return encodes ? name.has_any({Hint::encoder, Hint::recomputed})
                 : name.has_any({Hint::decoder, Hint::checker, Hint::corrected});
}

bool names_a_flag(const Design& design) {
  if (Name(design.link.decoder.module->name).has(Hint::syndrome) &&
      has_role(design.fields, Role::syndrome))
    return true;
  return std::ranges::any_of(design.fields, [](const Field& field) {
    return field.is_flag() ? field.pin.basis != Basis::guessed && field.pin.meaning() != Hint::valid
                           : field.pin.meaning() == Hint::syndrome;
  });
}

// The best that any port map of an encoder shows by itself.
CheckBits best_check_bits(const std::vector<Encoder>& encoders) {
  CheckBits best;
  for (const Encoder& encoder : encoders) {
    const auto links = lone_encoder_of({encoder});
    const CheckBits checks = links ? check_bits_of(*links->front().encoder) : CheckBits();
    const auto rank = [](const CheckBits& each) {
      return std::tuple(each.likeness, each.mostly_linear(), each.count > 0);
    };
    if (rank(checks) > rank(best)) best = checks;
  }
  return best;
}

bool has_room_for_checks(const dut::Module& decoder, const Encoder& encoder) {
  int width = 0;
  for (const dut::Port& port : decoder.inputs) {
    const bool controls =
        port.width == 1 &&
        Name(port.name).has_any({Hint::clock, Hint::reset, Hint::clear, Hint::start, Hint::valid,
                                 Hint::enable, Hint::ready});
    width += controls ? 0 : port.width;
  }
  return width > encoder.data_bits;
}

learn::Refusal no_code_in(const CheckBits& checks) {
  if (checks.count > 0 && !checks.mostly_linear())
    return learn::no_code("its encoder is far from linear");
  if (checks.count == 0 || !checks.placed) return learn::no_code("it adds no check bits");
  return learn::no_code("it neither corrects an error nor flags one");
}

// The draft has an open promise, so it settles nothing until the user has edited it.
learn::Refusal may_be_a_code(std::string_view sign) {
  return learn::ambiguous(
      fmt::format("it may be a faulty code, as {}, or else other logic; if it is a code, state its "
                  "promise in a binding, as in expect = \"sec\"",
                  sign),
      {.settings = {{"expect", kOpenPromise}}});
}

}  // namespace

bool speaks_of_a_code(const dut::Module& module) {
  return is_called_a_code(module) || std::ranges::any_of(module.inputs, tells_of_correction) ||
         std::ranges::any_of(module.outputs, tells_of_correction);
}

Screen::Screen(const Modules& modules, const learn::Binding& given)
    : modules_(modules), given_(given) {
  const auto& [encoder, decoder] = modules;
  if (encoder) jobs_named_ = names_its_job(*encoder, true);
  if (decoder) jobs_named_ = jobs_named_ && names_its_job(*decoder, false);
  called_ = (encoder && is_called_a_code(*encoder)) || (decoder && is_called_a_code(*decoder));
  ports_tell_ = decoder && std::ranges::any_of(decoder->outputs, tells_of_correction);
  // What an `ecc_irq_gen` generates is no code.
  declared_ = called_ && jobs_named_ && (decoder || Name(encoder->name).has(Hint::encoder));
}

Screen::Verdict Screen::by_ports() const {
  const auto& [encoder, decoder] = modules_;
  const bool alone = !encoder || !decoder || encoder == decoder;
  if (alone && follows_a_decoder(encoder ? *encoder : *decoder))
    return learn::no_code("it takes what a decoder has found, and no word");
  return std::nullopt;
}

Screen::Verdict Screen::by_encoders(const std::vector<Encoder>& encoders) const {
  const auto& [encoder, decoder] = modules_;
  if (declared_ || !decoder || decoder == encoder) return std::nullopt;
  const auto has_room = [&](const Encoder& each) {
    return has_room_for_checks(*modules_.decoder, each);
  };
  if (std::ranges::none_of(encoders, has_room)) return learn::no_code("it adds no check bits");
  const CheckBits checks = best_check_bits(encoders);
  const bool far_from_linear =
      checks.count > 0 && !checks.mostly_linear() && checks.likeness == Likeness::none;
  if (far_from_linear && !ports_tell_ && !decoder_works_alone()) return no_code_in(checks);
  return std::nullopt;
}

Screen::Verdict Screen::by_outcome(const Learned& learned,
                                   const std::vector<Encoder>& encoders) const {
  using Kind = learn::Refusal::Kind;
  const auto is_clocked = [](const dut::ModulePtr& module) {
    return module && std::ranges::any_of(module->inputs, [](const dut::Port& port) {
             return port.width == 1 && means(port, {Hint::clock, Hint::none});
           });
  };
  const bool streams =
      learned.is(Kind::streamed) && (is_clocked(modules_.encoder) || is_clocked(modules_.decoder));
  if (declared_ || learned.is(Kind::no_code) || streams) return std::nullopt;
  if (learned.is(Kind::broken)) {
    // Other logic may well assert that it is never driven as a code is.
    if (ports_tell_ && takes_check_bits(*modules_.decoder)) return std::nullopt;
    return may_be_a_code(fmt::format("it could not be learned ({})", learned.refusal().reason));
  }
  if (!learned) return of_unlearned(encoders);
  const Link& link = learned->design.link;
  if (!link.has_decoder()) return of_lone_encoder(learned->design);
  if (link.shared() && !learned->design.habits.corrects && best_check_bits(encoders).count == 0)
    return learn::no_code("it adds no check bits");
  // A module that does both jobs on one port is a single map, which agrees with itself.
  const bool one_map =
      link.shared() && link.decoder.word.size() == 1 &&
      link.decoder.pin(link.decoder.word[0]).name == link.encoder->map.input(Role::data)->name &&
      std::ranges::none_of(learned->design.fields, &Field::gives_data);
  return link.encoder && !one_map ? of_pair(*learned) : of_lone_decoder(*learned);
}

Screen::Verdict Screen::of_lone_encoder(const Design& design) const {
  const CheckBits checks = check_bits_of(*design.link.encoder);
  if (checks.likeness >= Likeness::near_miss) return std::nullopt;
  if (called_ && checks.placed && checks.count > 0 &&
      (checks.mostly_linear() || (jobs_named_ && checks.named)))
    return std::nullopt;
  // A register that is named for the code holds copies of data bits, and so may look like this.
  const bool may_be_register =
      checks.count == 0 && design.link.encoder->map.input(Role::clock) != nullptr;
  if (called_ && !may_be_register &&
      (checks.named || (checks.beside_payload && (checks.count > 0 || jobs_named_))))
    return may_be_a_code("its names and ports speak of check bits");
  if (checks.likeness == Likeness::faint) return may_be_a_code("its matrix is like that of one");
  return no_code_in(checks);
}

// Any linear map is the syndrome of some code, so a decoder alone must correct, or name its flag.
Screen::Verdict Screen::of_lone_decoder(const learn::Tried<Design>& tried) const {
  const Design& design = tried.design;
  const bool flagged = names_a_flag(design);
  const learn::Refusal none = learn::no_code("it neither corrects an error nor flags one");
  if (!fails(tried)) {
    const bool corrects = design.distance() > 2 && (design.promise.corrects > 0 || called_);
    return corrects || (design.distance() > 1 && flagged) ? Verdict() : none;
  }
  const bool named = called_ || ports_tell_;
  if (design.habits.corrects && (named || design.code.data_bits() >= kFewestDataBits))
    return std::nullopt;
  if (design.code.data_bits() < kFewestDataBits) return none;
  const bool detects = design.habits.detects && flagged;
  if (takes_check_bits(*modules_.decoder) && (ports_tell_ || detects || (called_ && flagged)))
    return std::nullopt;
  if (detects || ports_tell_ || (called_ && design.distance() > 2))
    return may_be_a_code("its outputs follow a syndrome");
  return none;
}

// Manchester coding has distance 2 as well, so a code that corrects nothing needs a flag.
Screen::Verdict Screen::of_pair(const learn::Tried<Design>& tried) const {
  const Design& design = tried.design;
  if (fails(tried)) return of_failing_pair(design);
  if (design.distance() > 2 || names_a_flag(design) ||
      std::ranges::any_of(design.fields, &Field::is_flag))
    return std::nullopt;
  return no_code_in(check_bits_of(*design.link.encoder));
}

Screen::Verdict Screen::of_failing_pair(const Design& design) const {
  const Habits& habits = design.habits;
  const bool flagged = names_a_flag(design);
  const CheckBits checks = check_bits_of(*design.link.encoder);
  const bool like_a_code = checks.likeness >= Likeness::near_miss;
  const bool parity = checks.placed && checks.mostly_linear();
  const bool detects =
      habits.detects && (like_a_code || (flagged && (parity || design.distance() > 1)));
  if (habits.takes_clean_words && (habits.corrects || detects)) return std::nullopt;

  // What is left fails too much to show that the two modules belong together. Only names can.
  const bool partners = jobs_named_ || (called_ && !design.link.shared());
  const bool adds_bits = checks.count > 0 && checks.placed;
  const bool meant = habits.corrects || detects ||
                     (like_a_code && (partners || habits.passes_data)) ||
                     (ports_tell_ && (adds_bits || jobs_named_)) || (parity && flagged) ||
                     (!design.link.shared() && (partners || adds_bits) && decoder_works_alone());
  if (meant && (partners || (habits.takes_clean_words && (ports_tell_ || decoder_works_alone()))))
    return std::nullopt;
  if (meant) return may_be_a_code("one of its two sides acts as one");
  if (habits.passes_data && (checks.likeness == Likeness::faint || (called_ && adds_bits)))
    return may_be_a_code("it adds bits to the data, and takes them off again");
  return no_code_in(checks);
}

// No port map was found. That stays a question if anything speaks for a code.
Screen::Verdict Screen::of_unlearned(const std::vector<Encoder>& encoders) const {
  const auto& [encoder, decoder] = modules_;
  if (!decoder) return learn::no_code("it adds no check bits");
  const bool checks_a_word = any_means(decoder->inputs, {Hint::check}) &&
                             any_means(decoder->outputs, {Hint::error, Hint::good});
  const bool like_a_decoder =
      takes_check_bits(*decoder) && (called_ || ports_tell_ || checks_a_word);
  if (!encoder) {
    const learn::Refusal none = learn::no_code("it does not act as the decoder of a linear code");
    if (!takes_check_bits(*decoder)) return none;
    if (ports_tell_ || checks_a_word) return std::nullopt;
    const Handling handling = handling_of(decoder, given_.table("decoder"));
    const bool may_decode =
        called_ ? handling != Handling::linear : handling == Handling::single_flips;
    return may_decode ? Verdict() : none;
  }
  const CheckBits checks = best_check_bits(encoders);
  const bool like_an_encoder = checks.likeness >= Likeness::near_miss;
  if (encoder == decoder) {
    if (checks.count > 0 && checks.placed && (like_a_decoder || (like_an_encoder && jobs_named_)))
      return std::nullopt;
    return like_an_encoder ? learn::no_code("it is an encoder alone") : no_code_in(checks);
  }
  if (like_an_encoder || like_a_decoder || (jobs_named_ && decoder_works_alone()))
    return std::nullopt;
  return no_code_in(checks);
}

bool Screen::decoder_works_alone() const {
  if (!takes_check_bits(*modules_.decoder)) return false;
  try {
    const Learned alone = learn_design({nullptr, modules_.decoder}, given_);
    if (!alone || alone->design.code.data_bits() < kFewestDataBits) return false;
    return alone->design.habits.corrects || (!fails(*alone) && names_a_flag(alone->design));
  } catch (const Error&) {
    throw_if_interrupted();
    return false;
  }
}

}  // namespace eccsim::block
