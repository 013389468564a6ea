// Tries the neighbours of a failing frame, each held until it has settled.
#include "check/probe.hpp"
#include "learn/block/samples.hpp"
#include "plan/block/family.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

constexpr int kTries = 32;

class Inquiry {
public:
  explicit Inquiry(const Design& design) : design_(design) {}

  // Those of `patterns` that fail, each on `data` or else on another payload.
  std::vector<Word> failing(const std::vector<Word>& patterns,
                            const std::optional<Word>& data = {}) {
    std::vector<Frame> frames(patterns.size());
    for (std::size_t i = 0; i < frames.size(); ++i) {
      design_.send(frames[i], data ? *data : rng_.word(design_.code.data_bits()), patterns[i]);
      design_.contract->expect(frames[i]);
    }
    ask_decoder(design_.link.decoder, frames);
    std::vector<Word> failed;
    for (const Frame& frame : frames) {
      if (frame.wrong_bits().any()) failed.push_back(frame.flips);
    }
    return failed;
  }

  template <class Make>
  std::size_t count_failing(Make make) {
    std::vector<Word> patterns;
    patterns.reserve(kTries);
    for (int i = 0; i < kTries; ++i) patterns.push_back(make());
    return failing(patterns).size();
  }

  [[nodiscard]] std::string in_a_stream() const {
    const learn::PortMap& side = design_.link.decoder;
    for (const Field& field : design_.fields) {
      const auto change = side.changes.find(field.pin.name);
      if (field.role == Role::unchecked || field.early || change == side.changes.end()) continue;
      const auto [first, last] = change->second;
      if (first == side.latency && last == side.latency) continue;
      return fmt::format("{} to the {} word: {} changes at latency {}, and the result is due at {}",
                         field.is_flag() ? "the flags belong" : "an output belongs",
                         first < side.latency ? "next" : "previous", field.label,
                         first < side.latency ? first : last, side.latency);
    }
    return "the word is decoded rightly when it is held; it fails by what came before or after it, "
           "or by the power-up state";
  }

  std::string of_singles(const Word& flips) {
    constexpr int kMostListed = 16;
    std::vector<Word> singles;
    for (const int position : design_.live.positions()) singles.push_back(Word::unit(position));
    const auto twice = failing(failing(singles));
    Word failed;
    for (const Word& single : twice) failed |= single;
    if (!(failed & flips).any() ||
        count_failing([&] { return Word::unit((failed & flips).bit_width() - 1); }) < kTries)
      return {};
    const std::vector<int>& data = design_.code.data_positions();
    if (twice.size() == singles.size()) return "every single flip fails";
    if (failed.weight() == std::ssize(data) && failed.gather(data).weight() == failed.weight())
      return "every flip of a data bit fails";
    if (failed.weight() > kMostListed)
      return fmt::format("every flip of {} of the {} bits fails", failed.weight(), singles.size());
    return fmt::format("every flip of {} fails", bit_list(failed));
  }

  std::string of_pattern(const Word& flips) {
    const int bits = design_.symbol_bits;
    const int weight = linear::symbol_weight(flips, bits);
    const std::string errors = counted(weight, design_.error_noun());
    const std::size_t anywhere =
        count_failing([&] { return design_.patterns.random(weight, rng_); });
    if (anywhere == kTries)
      return fmt::format("each of {} random patterns of {} fails", kTries, errors);
    for (int at = 0; at < flips.bit_width() && weight > 1; at += bits) {
      const Word one = flips & Word::ones(bits) << at;
      const auto with_it = [&] {
        Word others;
        do others = design_.patterns.random(weight - 1, rng_);
        while (others.slice(at, bits).any());
        return others | one;
      };
      if (one.any() && count_failing(with_it) == kTries)
        return fmt::format("each of {} patterns of {} with {} fails", kTries, errors,
                           bit_list(one));
    }
    return fmt::format(
        "this pattern fails on {} of {} payloads, and {} of {} random patterns of {} fail",
        count_failing([&] { return flips; }), kTries, anywhere, kTries, errors);
  }

private:
  const Design& design_;
  Rng rng_{6, 0};
};

}  // namespace

std::string generalize(const Design& design, const Word& rx, const Word& flips) {
  if (!design.undriven.empty()) return design.undriven;
  try {
    Inquiry inquiry(design);
    if (inquiry.failing({flips}, design.code.data_of(rx ^ flips)).empty())
      return inquiry.in_a_stream();
    if (const std::size_t clean = inquiry.count_failing([] { return Word(); }); clean > 0) {
      return fmt::format(
          "{} of {} clean codewords fail: the decoder may have another matrix, or other "
          "inversions, than the encoder",
          clean, kTries);
    }
    if (!flips.any()) return fmt::format("{} other clean codewords pass", kTries);
    const std::string singles = inquiry.of_singles(flips);
    return singles.empty() ? inquiry.of_pattern(flips) : singles;
  } catch (const Died&) {
    return {};
  }
}

}  // namespace eccsim::block
