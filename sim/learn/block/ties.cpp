// An input without a role is tied to a value of our choosing, and a sound design may need another:
// a mask that enables the correction, a mode that turns a flag on. So a design that fails is
// learned again under other values. One that merely turns the correction off is no cure, as the
// promise must stay the same.
#include <fmt/ranges.h>

#include <set>

#include "learn/block/learn.hpp"
#include "learn/block/samples.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

struct Tie {
  std::string job;
  Pin pin;
};

using Ties = std::vector<Tie>;

Ties ties_by_us(const Link& link) {
  Ties ties;
  const std::vector<learn::PortMap> sides = link.sides();
  for (const learn::PortMap& side : sides) {
    for (const Pin& pin : side.inputs()) {
      const auto drives = [&](const learn::PortMap& other) {
        return other.module == side.module && std::ranges::count(other.word, pin.name) > 0;
      };
      // An injected error may cancel a fault.
      const bool injects = pin.meaning() == Hint::inject && !pin.hints().active_low();
      if (is_tied_by_us(pin) && !pin.bits && !injects && std::ranges::none_of(sides, drives))
        ties.push_back({side.form == &encoder_form() ? "encoder" : "decoder", pin});
    }
  }
  return ties;
}

// What to XOR into a tie: every value of a narrow one, and else all of its bits, or one.
std::vector<Word> changes_of(int width, bool slow) {
  constexpr int kMostBitsAlone = 64;
  std::vector<Word> changes = {Word::ones(width)};
  if (width <= (slow ? 4 : 8)) {
    for (std::uint64_t change = 1; change < low_bits(width); ++change) changes.emplace_back(change);
  } else {
    for (int i = 0; i < std::min(width, kMostBitsAlone); ++i) changes.push_back(Word::unit(i));
  }
  return changes;
}

// Each tie alone, and with its namesake in the other module; each two inverted; and all inverted.
std::vector<Ties> other_values(const Ties& ties, bool slow) {
  constexpr std::size_t kMostPaired = 12;
  const auto changed = [](Tie tie, const Word& change) {
    tie.pin.value ^= change;
    return tie;
  };
  const auto inverted = [&](const Tie& tie) { return changed(tie, Word::ones(tie.pin.width)); };
  std::vector<Ties> choices;
  Ties all;
  for (std::size_t i = 0; i < ties.size(); ++i) {
    for (const Word& change : changes_of(ties[i].pin.width, slow)) {
      choices.push_back({changed(ties[i], change)});
      for (const Tie& other : std::span(ties).first(i)) {
        if (other.pin.name == ties[i].pin.name && other.pin.width == ties[i].pin.width)
          choices.push_back({changed(other, change), changed(ties[i], change)});
      }
    }
    for (std::size_t j = 0; j < i && i < kMostPaired; ++j)
      choices.push_back({inverted(ties[j]), inverted(ties[i])});
    all.push_back(inverted(ties[i]));
  }
  if (all.size() > 2) choices.push_back(all);
  return choices;
}

// The frames are as they were sent, and get their results anew.
int count_wrong(const Design& design, const Link& link, std::vector<Frame>& frames) {
  int wrong = 0;
  for (Frame& frame : frames) design.send(frame, Word(frame.sent), Word(frame.flips));
  if (link.has_decoder()) ask_decoder(link.decoder, frames);
  std::vector<Word> encoded(frames.size());
  if (link.encoder) encoded = learn::Bench(link.encoder->map).hold(words_of(frames, &Frame::sent));
  for (std::size_t i = 0; i < frames.size(); ++i) {
    Frame& frame = frames[i];
    if (link.has_decoder()) design.contract->expect(frame);
    Word word = design.code.encode(frame.sent);
    const Word meant = word;
    if (link.encoder)
      word = (frame.sent | encoded[i] << design.code.data_bits()).gather(link.encoder->sources);
    wrong += word != meant || (link.has_decoder() && frame.wrong_bits().any()) ? 1 : 0;
    frame.expected = word;
  }
  return wrong;
}

class TieSearch {
public:
  TieSearch(const learn::Tried<Design>& tried, const learn::Binding& given)
      : design_(tried.design), given_(given), ties_(ties_by_us(design_.link)) {}

  [[nodiscard]] bool has_ties() const { return !ties_.empty(); }

  // Keeps the failures of a run that held words show too. False if some failure is of another kind.
  bool add_witnesses(const RunResult& run) {
    for (const SuiteResult& suite : run.suites) {
      for (const PartResult* part : suite.first_failures()) {
        const Failure& failure = *part->first_failure;
        const Link& link = design_.link;
        const bool decodes = link.has_decoder() &&
                             failure.interface.inputs == link.decoder.interface().inputs &&
                             failure.interface.module == link.decoder.module->name;
        if (is_timing(failure.cause) ||
            (!decodes && failure.input_word.bit_width() > design_.code.data_bits()))
          return false;
        std::vector<Frame> frame = {{.sent = failure.input_word}};
        if (decodes)
          frame = {{.sent = design_.code.data_of(failure.input_word ^ failure.flips),
                    .flips = failure.flips}};
        if (count_wrong(design_, link, frame) == 0) return false;
        witnesses_.push_back(frame[0]);
      }
    }
    return !witnesses_.empty();
  }

  [[nodiscard]] std::string run() const {
    constexpr std::size_t kMostLearned = 16;
    std::size_t learned = 0;
    for (const auto& [wrong, ties] : ranked_choices()) {
      if (++learned > kMostLearned) break;
      if (!cures(ties)) continue;
      std::vector<std::string> held;
      std::vector<std::string> flags;
      for (const auto& [job, pin] : ties) {
        const learn::PortMap& side =
            job == "encoder" ? design_.link.encoder->map : design_.link.decoder;
        held.push_back(fmt::format("{} of {} is tied to {}", pin.name, side.module->name,
                                   side.pin(pin.name).role_text()));
        flags.push_back(fmt::format("--tie {}.{}=0x{}", job, pin.name, pin.role_text()));
      }
      return fmt::format("it fails as {}, and works with {}", fmt::join(held, " and "),
                         fmt::join(flags, " "));
    }
    return {};
  }

private:
  // Those that change any result, each way of doing so once, and the nearest to the contract first.
  [[nodiscard]] std::multimap<int, Ties> ranked_choices() const {
    constexpr int kProbes = 128;
    std::vector<Frame> frames = witnesses_;
    Rng rng(17, 0);
    const auto add = [&](const Word& flips) {
      frames.push_back({.sent = rng.word(design_.code.data_bits()), .flips = flips});
    };
    for (int i = 0; i < kProbes; ++i) add(design_.patterns.random(i % 4, rng));
    for (const int position : design_.live.positions()) add(Word::unit(position));
    std::set<std::pair<std::vector<Word>, std::vector<Word>>> seen;
    const auto is_new = [&] {
      return seen.emplace(words_of(frames, &Frame::got), words_of(frames, &Frame::expected)).second;
    };
    count_wrong(design_, design_.link, frames);
    is_new();
    std::multimap<int, Ties> ranked;
    for (const Ties& ties : other_values(ties_, design_.link.sides()[0].module->has_unknowns)) {
      Link link = design_.link;
      for (const auto& [job, pin] : ties)
        (job == "encoder" ? link.encoder->map : link.decoder).pin(pin.name).value = pin.value;
      try {
        const int wrong = count_wrong(design_, link, frames);
        if (is_new()) ranked.emplace(wrong, ties);
      } catch (const Died&) {
        continue;  // no value was promised to work there
      }
    }
    return ranked;
  }

  [[nodiscard]] bool cures(const Ties& ties) const try {
    learn::Binding given = given_;
    for (const auto& [job, pin] : ties) {
      std::vector<Pin>& pins = given.tables[job].pins;
      std::erase_if(pins, [&name = pin.name](const Pin& open) { return open.name == name; });
      pins.push_back({.name = pin.name, .role = Role::tied, .value = pin.value});
    }
    const Link& link = design_.link;
    const Learned other = learn_design(
        {link.encoder ? link.encoder->map.module : nullptr, link.decoder.module}, given);
    if (!other || fails(*other) || !does_as_much(other->design)) return false;
    std::vector<Frame> frames = witnesses_;
    return count_wrong(other->design, other->design.link, frames) == 0;
  } catch (const Died&) {
    return false;
  } catch (const Error&) {
    throw_if_interrupted();
    return false;
  }

  [[nodiscard]] bool does_as_much(const Design& other) const {
    const auto judged = [](const Design& design) {
      int bits = 0;
      for (const Field& field : design.fields)
        bits += field.role == Role::unchecked ? 0 : field.width;
      return bits;
    };
    return other.code.data_bits() == design_.code.data_bits() &&
           other.code.length() == design_.code.length() && judged(other) >= judged(design_) &&
           other.promise.corrects >= design_.promise.corrects &&
           other.promise.detects >= design_.promise.detects &&
           other.runs.longest >= design_.runs.longest && other.symbol_bits >= design_.symbol_bits;
  }

  const Design& design_;
  const learn::Binding& given_;
  Ties ties_;
  std::vector<Frame> witnesses_;  // what failed in the run
};

}  // namespace

std::string cure_by_ties(const learn::Tried<Design>& tried, const learn::Binding& given,
                         const RunResult& run) try {
  TieSearch search(tried, given);
  if (!search.has_ties()) return {};
  return search.add_witnesses(run) || fails(tried) ? search.run() : "";
} catch (const Died&) {
  return {};
}

}  // namespace eccsim::block
