// Judges a design on the words that it was learned with, and says which guess may be to blame for
// what is wrong.
#include <fmt/ranges.h>

#include "learn/block/steps.hpp"

namespace eccsim::block {
namespace {

// Clean words come through, so the wiring is right.
bool is_wiring_confirmed(const Design& design, const Samples& samples) {
  const bool has_view = std::ranges::any_of(design.fields, &Field::shows_payload);
  return std::ranges::any_of(design.fields, [&](const Field& field) {
    return field.role != Role::unchecked && samples.reacts(field) &&
           (!has_view || !design.link.drops_checks() || field.shows_payload()) &&
           !mostly(samples.clean(),
                   [&](const Frame& frame) { return is_wrong(*design.contract, field, frame); });
  });
}

// An output whose name claims nothing may be for something that we do not know.
std::string guessed_outputs(const Design& design, const Samples& samples) {
  const bool sole_view = std::ranges::count_if(design.fields, &Field::gives_data) == 1;
  const bool sole_flag = std::ranges::count_if(design.fields, &Field::is_flag) == 1 &&
                         design.link.decoder.input(Role::clock) == nullptr;
  std::vector<std::string> guesses;
  for (const Field& field : design.fields) {
    const auto wrong = [&](const Frame& frame) { return is_wrong(*design.contract, field, frame); };
    const bool stuck = field.role != Role::unchecked && !samples.reacts(field);
    if (!stuck && std::ranges::none_of(samples.all(), wrong)) continue;
    const bool near = !stuck && share_of(samples.clean(), wrong) == 0 && !field.is_flag() &&
                      field.role != Role::syndrome && field.role != Role::mask;
    const bool second_strobe = stuck && field.pin.meaning() == Hint::valid &&
                               design.link.decoder.output(Role::valid) != nullptr;
    // Nobody means a whole word to be constant, nor the one flag of plain logic.
    const bool dead =
        stuck && (field.width > 2 || (sole_flag && !commonest(field, samples.clean()).any()));
    if (!second_strobe &&
        (field.pin.basis != Basis::guessed || near || dead || (sole_view && field.gives_data())))
      return {};
    guesses.push_back(field.label + '=' + field.pin.role_text());
  }
  if (guesses.empty()) return {};
  return fmt::format("no name in {} says that {}", design.link.decoder.module->name,
                     fmt::join(guesses, ", "));
}

// The decoder gets the payload beside a port that holds it already.
bool repeats_payload(const Link& link) {
  if (!link.encoder) return false;
  const int k = link.encoder->data_bits;
  std::vector<int> from_ports = link.encoder->sources;
  const bool has_payload = std::erase_if(from_ports, [&](int source) { return source < k; }) > 0;
  const auto is_guess = [](const Pin& pin) { return pin.basis == Basis::guessed; };
  return has_payload && k > 2 && std::ssize(from_ports) > k &&
         !link.encoder->code_of(from_ports).data_positions().empty() &&
         std::ranges::any_of(word_pins(link.decoder), is_guess);
}

Word wrong_bits(const Design& design, Frame frame) {
  design.contract->expect(frame);
  return frame.wrong_bits();
}

// `wrong` has the bits of the result that are wrong in any sample.
std::string guess_at_fault(const Design& design, const Samples& samples, const Reach& decoder_ties,
                           const Word& wrong) {
  const Link& link = design.link;
  const bool clean_words_pass = std::ranges::none_of(
      samples.clean(), [&](const Frame& frame) { return wrong_bits(design, frame).any(); });
  const bool code_is_sound = !check_distance(design, design.promises).cause;
  std::string guess = guessed_ties(link.decoder, decoder_ties, clean_words_pass ? Word() : wrong);
  if (guess.empty() && link.encoder && (!clean_words_pass || !code_is_sound)) {
    const learn::PortMap& encoder = link.encoder->map;
    guess = guessed_ties(encoder, ties_of(link, encoder, words_of(samples.clean(), &Frame::sent)),
                         Word::ones(width_of(encoder.results)));
  }
  if (guess.empty() && link.encoder && !link.encoder->direct &&
      !is_wiring_confirmed(design, samples))
    guess = fmt::format("no port of {} goes straight to {}, so the order of the bits is a guess",
                        link.encoder->map.module->name, fmt::join(link.decoder.word, " and "));
  return guess.empty() && code_is_sound ? guessed_outputs(design, samples) : guess;
}

}  // namespace

Reach ties_of(const Link& link, const learn::PortMap& side, std::vector<Word> words) {
  Reach reach = reach_of_ties(side, learn::holding(std::move(words)));
  if (!link.shared()) return reach;
  const learn::PortMap& other = side.form == link.decoder.form ? link.encoder->map : link.decoder;
  for (const std::string& label : other.word) reach.erase(label);
  return reach;
}

std::string find_undriven(const Link& link, const contract::Block& contract,
                          const Samples& samples) {
  if (link.encoder) {
    std::string undriven =
        undriven_output(link.encoder->map, learn::holding(words_of(samples.clean(), &Frame::sent)));
    if (!undriven.empty()) return undriven;
  }
  std::vector<Frame> frames(samples.all().begin(), samples.all().end());
  std::erase_if(frames,
                [&](const Frame& frame) { return !contract.within(&Promise::detects, frame); });
  for (Frame& frame : frames) contract.expect(frame);
  // Where any value will do, a design may give x.
  return undriven_output(link.decoder, [&](const learn::PortMap& map, dut::PowerUp state) {
    auto results = learn::Bench(map).hold(words_of(frames, &Frame::input), state);
    for (std::size_t i = 0; i < frames.size(); ++i)
      results[i] ^= (results[i] ^ results[0]) & frames[i].ignored;
    return results;
  });
}

Habits habits_of(const Design& design, const Samples& samples) {
  const auto passes = [&](const Frame& frame) { return !wrong_bits(design, frame).any(); };
  Habits habits{.takes_clean_words = 4 * share_of(samples.clean(), passes) > 1};
  for (const Field& field : design.fields) {
    if (field.gives_data()) {
      const auto is_right = [&](const Frame& frame) {
        return field.data_in(frame.got, frame.input, design.code) == frame.sent;
      };
      if (!mostly(samples.clean(), is_right)) continue;
      habits.passes_data = true;
      // Without any correction, as many flips spoil the data as it has bits.
      const auto missed = std::ranges::count_if(samples.singles(), std::not_fn(is_right));
      habits.corrects = habits.corrects || 2 * missed <= design.code.data_bits();
    } else if (field.is_flag() || field.role == Role::syndrome) {
      const Word usual = commonest(field, samples.clean());
      const auto differs = [&](const Frame& frame) { return field.of(frame.got) != usual; };
      habits.detects = habits.detects || (8 * share_of(samples.clean(), differs) < 1 &&
                                          4 * share_of(samples.singles(), differs) >= 3);
    }
  }
  return habits;
}

learn::Fitness judge(const Design& design, const Samples& samples, const Reach& decoder_ties,
                     const std::string& encoder_guess) {
  Word wrong;
  const double failing = share_of(samples.all(), [&](const Frame& frame) {
    const Word bits = wrong_bits(design, frame);
    wrong |= bits;
    return bits.any();
  });
  const auto found = std::ranges::count_if(
      design.findings, [](const auto& finding) { return finding.second.cause.has_value(); });
  learn::Fitness fitness{design.link.sides(),
                         (failing + static_cast<double>(found) / design.findings.size()) / 2};
  // Such a wiring hides some of a decoder's faults, and must not win by that: the code would no
  // longer be the encoder's.
  if (fitness.shortfall > 0 && repeats_payload(design.link)) {
    fitness.shortfall = 1;
    fitness.guess = fmt::format("no name in {} says that it takes the payload beside the codeword",
                                design.link.decoder.module->name);
    return fitness;
  }
  if (fitness.shortfall == 0 || !design.undriven.empty()) return fitness;
  fitness.guess = guess_at_fault(design, samples, decoder_ties, wrong);
  if (fitness.guess.empty() && !wrong.any()) fitness.guess = encoder_guess;
  fitness.near_miss = fitness.guess.empty() && found == 0 && 4 * failing < 1;
  return fitness;
}

}  // namespace eccsim::block
